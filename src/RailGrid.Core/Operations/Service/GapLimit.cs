namespace RailGrid.Core;

/// <summary>
/// What a standard asks of one section: no gap that reaches into its hours is longer than <see cref="MaxGap"/>.
/// </summary>
/// <param name="Open">
/// The part of those hours in which the line is meant to be running here. The wait for a first train after its start,
/// and the time from a last train to its end, count as gaps too, so that the standard cannot be met by running nothing.
/// </param>
internal sealed record GapLimit(Standard Standard, Section Section, TimeRange Open)
{
    public int MaxGap => Standard.MaxGap ?? int.MaxValue;

    public static IEnumerable<GapLimit> Of(Scenario scenario)
    {
        var standards = scenario.Operating.Standards.Where(standard => standard.MaxGap is not null);
        return standards
            .SelectMany(standard =>
                standard.PatternsIn(scenario).SelectMany(pattern => Of(standard, pattern, HoursOf(scenario, pattern)))
            )
            .Distinct();
    }

    /// <param name="departures">From the pattern's first departure to its last.</param>
    public static IEnumerable<GapLimit> Of(Standard standard, Pattern pattern, TimeRange departures)
    {
        foreach (var (section, call) in pattern.Sections().Zip(pattern.Calls))
        {
            var here = departures.Shifted(call.Departure);
            yield return new GapLimit(
                standard,
                section,
                new TimeRange(Math.Max(standard.Start, here.From), Math.Min(standard.End, here.To))
            );
        }
    }

    /// <summary>The longest of the gaps that count, given when trains enter the section, in order.</summary>
    public TimeRange LongestGap(ReadOnlySpan<int> times)
    {
        TimeRange longest = default;
        var found = times.BinarySearch(Standard.Start);
        var first = found < 0 ? ~found : found;
        for (var next = first; next <= times.Length && (next == 0 || times[next - 1] < Standard.End); next++)
        {
            var gap = Counted(next > 0 ? times[next - 1] : null, next < times.Length ? times[next] : null);
            if (gap.Seconds > longest.Seconds)
                longest = gap;
        }
        return longest;
    }

    /// <summary>
    /// What counts of the time between two successive trains, or before the first, or after the last.
    /// </summary>
    public TimeRange Counted(int? previous, int? next)
    {
        if (previous is { } earlier && next is { } later)
            return earlier < Standard.End && later > Standard.Start ? new TimeRange(earlier, later) : default;
        return new TimeRange(Math.Max(previous ?? Open.From, Open.From), Math.Min(next ?? Open.To, Open.To));
    }

    private static TimeRange HoursOf(Scenario scenario, Pattern pattern)
    {
        var own = scenario.Operating.LineLimits.For(pattern.Line);
        var first = own.FirstDeparture ?? scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        var last = own.LastDeparture ?? scenario.Get(DaySettings.LastDeparture) ?? scenario.End;
        return new TimeRange(Math.Max(first, scenario.Start), Math.Min(last, scenario.End));
    }
}
