namespace RailGrid.Planners.Day;

/// <summary>What a day, or a change to one, comes to.</summary>
internal record struct Tally
{
    /// <summary>In money.</summary>
    public double Cost;

    /// <summary>
    /// Money that only the search counts, such as the smooth count of trainsets that draws it to save one.
    /// </summary>
    public double Pull;

    /// <summary>Of passenger time.</summary>
    public double Seconds;

    /// <summary>How badly rules are broken. A plan that can be run has none.</summary>
    public double Faults;

    /// <summary>The sum of each step of headway less the most roughness. Above 0, the plan is too rough.</summary>
    public double Roughness;

    /// <summary>Trips, against the timetable that the search stays near.</summary>
    public int Changes;

    /// <summary>Trips' worth of departures that do not repeat an hour later, where they are meant to.</summary>
    public double Breaks;

    /// <summary>What any miss of a limit counts for.</summary>
    public const double LeastMiss = 0.3;

    public static Tally operator +(in Tally a, in Tally b) =>
        new()
        {
            Cost = a.Cost + b.Cost,
            Pull = a.Pull + b.Pull,
            Seconds = a.Seconds + b.Seconds,
            Faults = a.Faults + b.Faults,
            Roughness = a.Roughness + b.Roughness,
            Changes = a.Changes + b.Changes,
            Breaks = a.Breaks + b.Breaks,
        };

    public static Tally operator -(in Tally a, in Tally b) =>
        new()
        {
            Cost = a.Cost - b.Cost,
            Pull = a.Pull - b.Pull,
            Seconds = a.Seconds - b.Seconds,
            Faults = a.Faults - b.Faults,
            Roughness = a.Roughness - b.Roughness,
            Changes = a.Changes - b.Changes,
            Breaks = a.Breaks - b.Breaks,
        };

    /// <summary>
    /// The fault of missing a limit by some seconds. Any miss counts for something, so that a search finishes mending
    /// it, and a larger one for more, so that it can mend it in steps.
    /// </summary>
    public static double Miss(int seconds) => seconds > 0 ? LeastMiss + seconds / 120.0 : 0;
}
