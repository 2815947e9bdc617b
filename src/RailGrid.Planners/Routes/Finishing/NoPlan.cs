using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Why a search that ran its course found nothing.</summary>
internal static class NoPlan
{
    public static InfeasibleException For(RoutesProblem problem, bool fleetBinds, bool proved)
    {
        var settings = problem.Scenario.Settings;
        var none = proved ? "there is no" : "the search found no";
        var hasOwnHeadways = problem.Rules.Offered.Any(line => problem.Rules.Grid.HasOwnLimits(line.Parent));
        Phrase longest =
            $"{RoutesSettings.MaxHeadway.Named}{(hasOwnHeadways ? " or a line's own longest headway" : "")}";
        if (fleetBinds && CapsOf(problem) is [var first, ..] caps)
        {
            return new InfeasibleException(
                first.Where,
                $"{none} conflict-free timetable within {Phrase.Join(" and ", caps.Select(cap => cap.Words))}",
                $"Raise {(caps.Count == 1 ? "it" : "them")}, or raise {longest}"
            );
        }
        var single = problem.Scenario.Operating.SingleSections.Length > 0 ? "and the single track " : "";
        return new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{none} timetable that keeps {ScenarioSettings.SafetyHeadway.Named} = "
                + $"{settings.Get(ScenarioSettings.SafetyHeadway)} "
                + $"{single}with headways up to {problem.Rules.LongestHeadway} s",
            $"Raise {longest}, or lower {RoutesSettings.Step.Named} or the safety headway"
        );
    }

    private static List<(Location Where, Phrase Words)> CapsOf(RoutesProblem problem)
    {
        var caps = new List<(Location, Phrase)>();
        foreach (var fleet in problem.Rules.FleetOf.Distinct().Where(fleet => fleet.Trainsets is not null))
            caps.Add((fleet.Where, $"trainsets = {fleet.Trainsets} for fleet '{fleet.Name}'"));
        var settings = problem.Scenario.Settings;
        if (settings.Get(RoutesSettings.MaxTrainsets) is { } most)
            caps.Add((settings.Where(RoutesSettings.MaxTrainsets), $"{RoutesSettings.MaxTrainsets.Named} = {most}"));
        if (problem.Scenario.Operating.Platforms.All.FirstOrDefault() is { } station)
            caps.Add((station.Where with { Line = 0 }, "the stations' platforms"));
        return caps;
    }
}
