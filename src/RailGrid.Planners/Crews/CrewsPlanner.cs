using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>Drivers' duties for a day's work.</summary>
internal sealed class CrewsPlanner : IPlanner
{
    public string Name => "crews";

    public string Summary => "Cover a day's work with legal duties for drivers: their number against paid time.";

    public string Question => "How many drivers does a timetable need, and who drives what?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Day,
            CrewSettings.ReliefPlaces,
            CrewSettings.LongestDuty,
            CrewSettings.LongestSpell,
            CrewSettings.MealBreak,
            CrewSettings.PerDuty,
            CrewSettings.PerPaidMinute,
        ];

    public IReadOnlyList<Setting> Settings => [.. CrewSettings.All, SearchSettings.Effort];

    public string[] Axes => ["duties", "paid time (min)"];

    public bool CanDoWithoutLines(Scenario scenario) => scenario.Tables.ContainsKey(Workload.Shape.File);

    public void CheckTables(Scenario scenario)
    {
        scenario.Tables.Read(Workload.Shape, row => Workload.Read(row, scenario.Network));
        _ = new CrewPlaces(scenario.Network, scenario.Settings);
    }

    public IProblem Pose(Scenario scenario)
    {
        CheckTables(scenario);
        return new CrewsProblem(scenario);
    }
}
