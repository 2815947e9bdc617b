using RailGrid.Core;
using static RailGrid.Planners.Energy.TimeConstraint;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The searches' form of <see cref="EnergyRules"/>: (46) to (48), (50), (51) and the safety headway. With the order of
/// trains fixed, each bounds the difference of two times.
/// </summary>
internal static class TimeConstraints
{
    /// <summary>What happened before the period cannot be mended, so no constraint ends there.</summary>
    public static IEnumerable<TimeConstraint> Of(Railway railway)
    {
        TimeConstraint[] all = [.. OnRunsAndDwells(railway), .. OnHeadways(railway), .. OnTurnarounds(railway)];
        return all.Where(constraint => railway.Initial[constraint.Later] >= railway.Start);
    }

    private static IEnumerable<TimeConstraint> OnRunsAndDwells(Railway railway)
    {
        foreach (var run in railway.PlannedRuns)
        {
            yield return AtLeast(run.Departure, run.Arrival, run.Seconds.Least, ConstraintKind.ShortestRun);
            yield return AtMost(run.Departure, run.Arrival, run.Seconds.Most, ConstraintKind.LongestRun);
            if (run.IsFirst)
                continue;
            yield return AtLeast(run.DrawsUp, run.Departure, run.Dwell.Least, ConstraintKind.ShortestDwell);
            yield return AtMost(run.DrawsUp, run.Departure, run.Dwell.Most, ConstraintKind.LongestDwell);
        }
    }

    private static IEnumerable<TimeConstraint> OnHeadways(Railway railway)
    {
        var atPlatform = railway.Scenario.Get(EnergySettings.MinHeadway);
        var longest = railway.Scenario.Get(EnergySettings.MaxHeadway);
        var safety = Headways.Safety(railway.Scenario);

        // Even with no safety headway two trains leave a second apart, so that their order is never in doubt.
        var entering = Math.Max(1, safety.Entering);
        foreach (var run in railway.Runs)
        {
            if (railway.Ahead[run.Index] is not { } ahead)
                continue;
            yield return AtLeast(ahead.Departure, run.DrawsUp, atPlatform, ConstraintKind.PlatformHeadway);
            yield return AtLeast(ahead.Departure, run.Departure, entering, ConstraintKind.SafetyHeadway);
            yield return AtLeast(ahead.Arrival, run.Arrival, safety.Leaving, ConstraintKind.SafetyHeadway);
            if (longest is { } most)
                yield return AtMost(ahead.Departure, run.Departure, most, ConstraintKind.LongestHeadway);
        }
    }

    private static IEnumerable<TimeConstraint> OnTurnarounds(Railway railway)
    {
        foreach (var duty in railway.Runs.GroupBy(run => railway.WorkingOf(run).Trainset))
        {
            foreach (var (earlier, later) in duty.Zip(duty.Skip(1)))
            {
                var turnaround = railway.WorkingOf(earlier).TurnaroundAfter(railway.Scenario);
                if (later.IsFirst)
                    yield return AtLeast(earlier.Arrival, later.Departure, turnaround, ConstraintKind.Turnaround);
            }
        }
    }
}
