using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="LineServiceRule"/>: lines run from their first departure to their last, with no long
/// gap.
/// </summary>
internal sealed class AllDayService(DayRules rules) : IDraftConstraint
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Survives(Draft draft)
    {
        foreach (var (pattern, time, _) in draft.Edits)
        {
            var limits = rules.Limits[pattern];
            var times = draft.Times[pattern];
            if (FirstOf(times) > limits.First || LastOf(times) < limits.Last)
                return false;
            var at = times.From(time);
            if (at > 0 && at < times.Count && times[at] - times[at - 1] > limits.MaxGap)
                return false;
            if (at + 1 < times.Count && times[at + 1] - times[at] > limits.MaxGap)
                return false;
        }
        return true;
    }

    public IEnumerable<WantedTrain> Wanted(Draft draft)
    {
        foreach (var (pattern, limits) in rules.Limits.Index())
        {
            var times = draft.Times[pattern];
            if (FirstOf(times) > limits.First)
                yield return new WantedTrain(pattern, new TimeRange(rules.Earliest, limits.First), limits.First);
            if (LastOf(times) < limits.Last)
                yield return new WantedTrain(pattern, new TimeRange(limits.Last, rules.Latest), limits.Last);
            for (var next = 1; next < times.Count; next++)
            {
                var gap = new TimeRange(times[next - 1], times[next]);
                if (gap.Seconds > limits.MaxGap)
                    yield return new WantedTrain(pattern, gap, gap.From + Math.Min(limits.MaxGap, gap.Seconds / 2));
            }
        }
    }

    private static int FirstOf(TimeList times) => times.Count == 0 ? PatternLimits.None : times[0];

    private static int LastOf(TimeList times) => times.Count == 0 ? -PatternLimits.None : times[times.Count - 1];
}
