using RailGrid.Core;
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
    ];

    public static IPlanner Named(string name) =>
        Array.Find(All, planner => planner.Name == name)
        ?? throw new InputException(
            new("problem"),
            $"'{name}' is not a planner",
            Spelling.Suggest(name, All.Select(planner => planner.Name))
        );
}
