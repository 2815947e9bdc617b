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
    public static readonly IPlanner[] All = [new RoutesPlanner(), new FirstTrainPlanner(), new DayPlanner(), new WeekPlanner(), new EnergyPlanner()];

    /// <summary>Every key that a scenario may set, beside those that say how its files are saved.</summary>
    public static readonly Setting[] Settings = [.. ScenarioSettings.All, .. All.SelectMany(planner => planner.Settings).Distinct()];

    public static IPlanner Named(string name) => Array.Find(All, planner => planner.Name == name)
        ?? throw new InputException(new("problem"), $"'{name}' is not a planner", Spelling.Suggest(name, All.Select(planner => planner.Name)));
}
