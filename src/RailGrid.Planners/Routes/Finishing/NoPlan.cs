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
        var longest = hasOwnHeadways ? $"max_headway_s in [routes] or {LineLimits.Shape.File}" : "routes.max_headway_s";
        if (fleetBinds && CapsOf(problem) is [var first, ..] caps)
        {
            return new InfeasibleException(
                first.Where,
                $"{none} conflict-free timetable within {string.Join(" and ", caps.Select(cap => cap.Words))}",
                $"Raise {(caps.Count == 1 ? "it" : "them")}, or raise {longest}"
            );
        }
        return new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{none} timetable that keeps trains.safety_headway_s = {settings.Get(ScenarioSettings.SafetyHeadway)} "
                + (problem.Scenario.Operating.SingleSections.Length > 0 ? "and the single track " : "")
                + $"with headways up to {problem.Rules.LongestHeadway} s",
            $"Raise {longest}, or lower routes.step_s or the safety headway"
        );
    }

    private static List<(Location Where, string Words)> CapsOf(RoutesProblem problem)
    {
        var caps = new List<(Location, string)>();
        foreach (var fleet in problem.Rules.FleetOf.Distinct().Where(fleet => fleet.Trainsets is not null))
            caps.Add((fleet.Where, $"trainsets = {fleet.Trainsets} for fleet '{fleet.Name}'"));
        var settings = problem.Scenario.Settings;
        if (settings.Get(RoutesSettings.MaxTrainsets) is { } most)
            caps.Add((settings.Where(RoutesSettings.MaxTrainsets), $"routes.max_trainsets = {most}"));
        if (problem.Scenario.Operating.Platforms.All.FirstOrDefault() is { } station)
            caps.Add((station.Where with { Line = 0 }, "the stations' platforms"));
        return caps;
    }
}
