namespace RailGrid.Core;

/// <summary>
/// Finds the settings under which the model, run on the recorded timetable, is as late as the records. Reading them off
/// the records would count twice what the model adds itself: holds behind the train ahead, and late trainsets.
/// </summary>
internal sealed class DelayFit
{
    /// <summary>Each figure grows about in proportion to its setting, so a few corrections settle both.</summary>
    private const int Rounds = 8;

    /// <summary>So many simulated trips steady a mean to about a hundredth.</summary>
    private const int TripsWanted = 10_000;

    /// <summary>Where knock-on changes the correlation by less, the layovers hide whether there is any.</summary>
    private const double LeastTelling = 0.05;

    /// <summary>
    /// Of the recorded changes. Slack before a terminus brings trains in on time, however they drift on the way.
    /// </summary>
    private const double LeastDriftShare = 0.5;

    private readonly RecordedDay[] days;
    private readonly int safetyHeadway;

    /// <param name="before">What the scenario assumes, which stays where the records do not tell.</param>
    public DelayFit(RecordedDay[] days, Disturbance before, int safetyHeadway)
    {
        this.days = days;
        this.safetyHeadway = safetyHeadway;
        Records = new Punctuality(days);
        var samples = Math.Clamp(TripsWanted / days.Sum(day => day.Trips.Length), 1, 100);
        before = before with { Samples = samples };
        Before = Simulate(before);

        var with = Fit(before with { KnocksOn = true });
        var without = Fit(before with { KnocksOn = false });
        var passing = Simulate(with).PassedOn();
        var absorbing = Simulate(without).PassedOn();
        ShowsKnockOn = Records.PassedOn() is not null && passing - absorbing >= LeastTelling;
        var knocksOn = ShowsKnockOn ? Records.PassedOn() > (passing + absorbing) / 2 : before.KnocksOn;
        Fitted = knocksOn ? with : without;
        After = Simulate(Fitted);
    }

    public Disturbance Fitted { get; }

    /// <summary>The records tell whether lateness is passed on at termini.</summary>
    public bool ShowsKnockOn { get; }

    public Punctuality Records { get; }

    public Punctuality Before { get; }

    public Punctuality After { get; }

    private static double Ratio(double? wanted, double? found) => found > 0 ? wanted / found ?? 1 : 1;

    private Disturbance Fit(Disturbance guess)
    {
        var start = Records.AtAFreeStart;
        var drift = Records.Drift();
        guess = guess with { StartDelay = start ?? guess.StartDelay, Drift = drift ?? guess.Drift };
        for (var round = 0; round < Rounds; round++)
        {
            var found = Simulate(guess);

            // Real trains make up time, which the model's do only in dwells. So a drift that matches the changes over
            // sections alone would leave them far too late by the end, and the two figures count alike.
            var growth = Math.Sqrt(Ratio(drift, found.Drift()) * Ratio(Records.AtEnd, found.AtEnd));
            guess = guess with
            {
                StartDelay = Math.Min(
                    ReliabilitySettings.MostStartDelay,
                    guess.StartDelay * Ratio(start, found.AtAFreeStart)
                ),
                Drift = Math.Clamp(guess.Drift * growth, LeastDriftShare * drift ?? 0, ReliabilitySettings.MostDrift),
            };
        }
        return guess with { StartDelay = Math.Round(guess.StartDelay, 1), Drift = Math.Round(guess.Drift, 1) };
    }

    private Punctuality Simulate(Disturbance disturbance) =>
        new([.. days.SelectMany(day => day.Simulated(disturbance, safetyHeadway))]);
}
