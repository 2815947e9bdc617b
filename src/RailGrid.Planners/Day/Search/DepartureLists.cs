using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Every list of departures that one pattern may have, with no regard to the others.</summary>
internal sealed class DepartureLists(DayRules rules, int pattern)
{
    private readonly PatternLimits limits = rules.Limits[pattern];

    /// <summary>Infinity once it is clear that there are more than <paramref name="most"/>.</summary>
    public double Count(int most)
    {
        var waysOnFrom = new Dictionary<int, double>();
        for (var time = rules.Latest; time >= rules.Earliest; time -= rules.Step)
        {
            waysOnFrom[time] = (MayEndAt(time) ? 1 : 0) + Following(time).Sum(next => waysOnFrom[next]);
            if (waysOnFrom[time] > most)
                return double.PositiveInfinity;
        }

        return Starts().Sum(start => waysOnFrom[start]) + (limits.IsOptional ? 1 : 0);
    }

    public int[][] All()
    {
        var lists = Starts().SelectMany(start => Continuing([start]));
        return limits.IsOptional ? [.. lists, []] : [.. lists];
    }

    private IEnumerable<int[]> Continuing(int[] times)
    {
        var longer = Following(times[^1]).SelectMany(next => Continuing([.. times, next]));
        return MayEndAt(times[^1]) ? longer.Append(times) : longer;
    }

    private IEnumerable<int> Starts() =>
        Departures.Until(rules.Earliest, rules.Step, Math.Min(limits.First, rules.Latest)).Times();

    private bool MayEndAt(int time) => time >= limits.Last;

    private IEnumerable<int> Following(int time)
    {
        var latest = Math.Min(rules.Latest, time + limits.MaxGap);
        return Departures.Until(time + limits.MinGap, rules.Step, latest).Times();
    }
}
