using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// When each line's first train leaves, and how often the next ones follow (Chai, Tian and Niu, 2022).
/// </summary>
internal sealed class FirstTrainPlanner : IPlanner
{
    public string Name => "first-train";

    public string Summary => "Synchronise the start of service: change from today against travel time.";

    public string Question => "When should the first trains leave, so that they connect?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Start,
            ScenarioSettings.End,
            ScenarioSettings.Day,
            FirstTrainSettings.Window,
            FirstTrainSettings.Fixed,
            ReliabilitySettings.PlanForDelays,
        ];

    public IReadOnlyList<Setting> Settings =>
        [.. FirstTrainSettings.All, DaySettings.ExtraLines, .. SearchSettings.All, .. ReliabilitySettings.All];

    public string[] Axes => ["change from today (min)", "travel time (min)"];

    public Settings Essentials(Settings settings) =>
        settings.Without(ScenarioSettings.PerTrainMinute, ScenarioSettings.PerTrainset);

    public void CheckTables(Scenario scenario)
    {
        if (scenario.Tables.TryGetValue(PlannerTables.FirstTrains.File, out var table))
            TodaysFirstTrains.Read(table, scenario.Network);
    }

    public IProblem Pose(Scenario scenario) => new FirstTrainProblem(scenario);
}
