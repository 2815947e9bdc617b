using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>One period's timetable, with passengers choosing their routes under it.</summary>
internal sealed class ClockFacePlanner : IPlanner
{
    public string Name => "clock-face";

    public string Summary => "Time a repeating hour: trainsets against passengers' travel time.";

    public string Question => "At which minutes should the trains leave, hour after hour?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Start,
            ScenarioSettings.End,
            ScenarioSettings.Day,
            ClockFaceSettings.Trains,
            DaySettings.MaxHold,
            ReliabilitySettings.PlanForDelays,
        ];

    public IReadOnlyList<Setting> Settings =>
        [
            .. ClockFaceSettings.All,
            DaySettings.MaxHold,
            DaySettings.ExtraLines,
            SearchSettings.Effort,
            SearchSettings.Evaluations,
            SearchSettings.Islands,
            .. ReliabilitySettings.All,
        ];

    public bool StartsMidService => true;

    public string[] Axes => ["trainsets", "travel time (min)"];

    public bool CanDoWithoutLines(Scenario scenario) =>
        scenario.Tables.ContainsKey(PeriodicInstance.ActivitiesShape.File);

    public void CheckTables(Scenario scenario) => PeriodicInstance.Of(scenario);

    public IProblem Pose(Scenario scenario)
    {
        scenario.RequirePassengers();
        return new ClockFaceProblem(
            PeriodicInstance.Of(scenario) is { } instance
                ? new InstanceModel(scenario, instance)
                : new LinesModel(scenario)
        );
    }
}
