using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>Which lines to run, how often and when (Zhang, Li, Wang and Wang, 2025).</summary>
internal sealed class RoutesPlanner : IPlanner
{
    public string Name => "routes";

    public string Summary =>
        "Choose routings, headways and first departures: running cost against passengers' time lost.";

    public string Question => "Which lines should run in the peak, and how often?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Start,
            ScenarioSettings.End,
            ScenarioSettings.Day,
            ScenarioSettings.Capacity,
            RoutesSettings.MaxRoutings,
            RoutesSettings.MinHeadway,
            RoutesSettings.MaxHeadway,
            RoutesSettings.Generate,
        ];

    public bool StartsMidService => true;

    public IReadOnlyList<Setting> Settings =>
        [.. RoutesSettings.All, .. SearchSettings.All, .. ReliabilitySettings.All];

    /// <summary>
    /// Prices and weights cannot change a front, but they steer the methods that minimise one weighted sum.
    /// </summary>
    public Settings Essentials(Settings settings) =>
        settings.Get(RoutesSettings.Method) is "milp" or "staged"
            ? settings.Without(ScenarioSettings.PerTrainset)
            : settings.Without(ScenarioSettings.PerTrainMinute, ScenarioSettings.PerTrainset, RoutesSettings.Weights);

    public IProblem Pose(Scenario scenario) => new RoutesProblem(scenario);
}
