using RailGrid.Core;
using RailGrid.Planners.ClockFace;
using RailGrid.Planners.Crews;
using RailGrid.Planners.Day;
using RailGrid.Planners.Energy;
using RailGrid.Planners.FirstTrain;
using RailGrid.Planners.Routes;
using RailGrid.Planners.Weekly;

namespace RailGrid.Planners;

/// <summary>Where planners are registered.</summary>
internal static class PlannerCatalogue
{
    public static readonly IPlanner[] All =
    [
        new RoutesPlanner(),
        new FirstTrainPlanner(),
        new DayPlanner(),
        new WeekPlanner(),
        new EnergyPlanner(),
        new ClockFacePlanner(),
        new CrewsPlanner(),
    ];

    /// <summary>As <see cref="IPlanner.Pose"/>, once it is sure that the planner has something to work on.</summary>
    public static IProblem Take(this IPlanner planner, Scenario scenario)
    {
        if (scenario.Network.Patterns.Length > 0 || planner.CanDoWithoutLines(scenario))
            return planner.Pose(scenario);
        var suited = All.Where(other => other.CanDoWithoutLines(scenario))
            .Select(other => $", or use solve {other.Name}");
        throw new InputException(
            new(Pattern.File),
            $"the scenario has no lines, and the {planner.Name} planner needs them",
            $"Add them{suited.FirstOrDefault()}"
        );
    }

    public static IPlanner Named(string name) =>
        Array.Find(All, planner => planner.Name == name)
        ?? throw new InputException(
            new("problem"),
            $"'{name}' is not a planner",
            Spelling.Suggest(name, All.Select(planner => planner.Name))
        );
}
