using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>The service standards, as far as they fall within the hours that are planned.</summary>
internal sealed class PeriodStandards(Scenario scenario)
{
    private readonly GapLimit[] gaps = [.. GapLimit.Of(scenario).SelectMany(limit => Within(limit, scenario.Period))];

    /// <summary>
    /// Of a line that alone serves some section, and so must keep the gap there by itself. Null for any other.
    /// </summary>
    public int? LongestHeadway(string line)
    {
        var running = scenario.Network.Patterns.Where(pattern => scenario.Operating.LineLimits.Runs(pattern.Line));
        var sections = running.ToLookup(pattern => pattern.Line == line, pattern => pattern.Sections());
        var alone = sections[true].SelectMany(own => own).Except(sections[false].SelectMany(own => own)).ToHashSet();
        return gaps.Where(limit => alone.Contains(limit.Section)).Min(limit => (int?)limit.MaxGap);
    }

    /// <summary>In words. Null if the timetable keeps them all.</summary>
    public string? FirstBreach(Judgement judged)
    {
        var operation = new Operation(scenario.Network, judged.Trips, Recurrence.Once) { Loading = judged.Loading };
        var overloads = new LoadRule(scenario)
            .Check(operation)
            .Where(overload => overload.Time >= scenario.Start && overload.Time < scenario.End);
        return new GapRule(gaps).Check(operation).Concat(overloads).FirstOrDefault()?.Description;
    }

    private static IEnumerable<GapLimit> Within(GapLimit limit, TimeRange period)
    {
        var start = Math.Max(limit.Standard.Start, period.From);
        var end = Math.Min(limit.Standard.End, period.To);
        if (start >= end)
            yield break;
        var open = new TimeRange(Math.Max(limit.Open.From, start), Math.Min(limit.Open.To, end));
        yield return limit with
        {
            Standard = limit.Standard with { Start = start, End = end },
            Open = open,
        };
    }
}
