using RailGrid.Core;

namespace RailGrid.Planners.Energy;

internal enum Rule
{
    ShortestRun,
    LongestRun,
    ShortestDwell,
    LongestDwell,
    PlatformHeadway,
    SafetyHeadway,
    LongestHeadway,
    Turnaround,
}

/// <summary>
/// plan[To] − plan[From] ≥ Least. An upper limit is the same backwards, with a negative <paramref name="Least"/>.
/// </summary>
internal readonly record struct Gap(int From, int To, int Least, Rule Rule)
{
    public bool IsUpperLimit => Rule is Rule.LongestRun or Rule.LongestDwell or Rule.LongestHeadway;
}

/// <summary>
/// Constraints (46) to (48), (50) and (51), and the safety rule. Each bounds the difference of two times.
/// </summary>
internal static class Rules
{
    /// <summary>What happened before the period cannot be mended, so no rule ends there.</summary>
    public static IEnumerable<Gap> Of(Railway railway) =>
        Runs(railway)
            .Concat(Headways(railway))
            .Concat(Turnarounds(railway))
            .Where(gap => railway.Initial[gap.IsUpperLimit ? gap.From : gap.To] >= railway.Start);

    public static Setting SettingOf(Rule rule) =>
        rule switch
        {
            Rule.ShortestRun => EnergySettings.MaxSpeed,
            Rule.LongestRun => EnergySettings.RunStretch,
            Rule.ShortestDwell => EnergySettings.MinDwell,
            Rule.LongestDwell => EnergySettings.MaxDwell,
            Rule.PlatformHeadway => EnergySettings.MinHeadway,
            Rule.SafetyHeadway => ScenarioSettings.SafetyHeadway,
            Rule.LongestHeadway => EnergySettings.MaxHeadway,
            _ => ScenarioSettings.Turnaround,
        };

    private static IEnumerable<Gap> Runs(Railway railway)
    {
        foreach (var run in railway.Runs.Where(run => run.Stretch is not null))
        {
            yield return new(run.Departure, run.Arrival, run.Seconds.Least, Rule.ShortestRun);
            yield return new(run.Arrival, run.Departure, -run.Seconds.Most, Rule.LongestRun);
            if (run.IsFirst)
                continue;
            yield return new(run.DrawsUp, run.Departure, run.Dwell.Least, Rule.ShortestDwell);
            yield return new(run.Departure, run.DrawsUp, -run.Dwell.Most, Rule.LongestDwell);
        }
    }

    private static IEnumerable<Gap> Headways(Railway railway)
    {
        var scenario = railway.Scenario;
        var clear = scenario.Get(EnergySettings.MinHeadway);
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        var longest = scenario.Get(EnergySettings.MaxHeadway);
        foreach (var run in railway.Runs)
        {
            if (railway.Ahead[run.Index] is not { } ahead)
                continue;
            yield return new(ahead.Departure, run.DrawsUp, clear, Rule.PlatformHeadway);
            yield return new(ahead.Departure, run.Departure, Math.Max(1, safety), Rule.SafetyHeadway);
            yield return new(ahead.Arrival, run.Arrival, safety, Rule.SafetyHeadway);
            if (longest is { } most)
                yield return new(run.Departure, ahead.Departure, -most, Rule.LongestHeadway);
        }
    }

    private static IEnumerable<Gap> Turnarounds(Railway railway)
    {
        var turnaround = railway.Scenario.Get(ScenarioSettings.Turnaround);
        return railway
            .Runs.GroupBy(run => railway.Workings[run.Working].Trainset)
            .SelectMany(duty => duty.Zip(duty.Skip(1)))
            .Where(pair => pair.Second.IsFirst)
            .Select(pair => new Gap(pair.First.Arrival, pair.Second.Departure, turnaround, Rule.Turnaround));
    }
}
