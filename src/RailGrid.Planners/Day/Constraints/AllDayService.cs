using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Day;

/// <summary>The main lines run from their first departure to their last, with no long gap.</summary>
internal sealed class AllDayService(DayRules rules) : IDraftConstraint
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Survives(Draft draft)
    {
        foreach (var (pattern, time, _) in draft.Edits)
        {
            if (pattern >= rules.Mains)
                continue;
            var times = draft.Times[pattern];
            if (times.Count == 0 || times[0] > rules.First || times[times.Count - 1] < rules.Last)
                return false;
            var at = times.From(time);
            if (at > 0 && at < times.Count && times[at] - times[at - 1] > rules.MaxGap)
                return false;
            if (at + 1 < times.Count && times[at + 1] - times[at] > rules.MaxGap)
                return false;
        }
        return true;
    }
}
