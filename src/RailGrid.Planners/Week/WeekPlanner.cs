using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// A week's timetable for a high-speed line, by estimation, generation and evaluation (Nie et al., 2025).
/// </summary>
internal sealed class WeekPlanner : IPlanner
{
    public string Name => "week";

    public string Summary => "Time a weekly line plan: cancellations, shifts and dwells against passengers' waiting.";

    public string Question => "When should each train of a weekly line plan leave?";

    public Setting[] MainSettings =>
        [
            WeekSettings.DepartureHeadway,
            WeekSettings.ArrivalHeadway,
            WeekSettings.NearToday,
            WeekSettings.MandatorySlots,
            ScenarioSettings.Turnaround,
        ];

    public IReadOnlyList<Setting> Settings => [.. WeekSettings.All, SearchSettings.Effort];

    public string[] Axes => ["penalty", "waiting (min)"];

    public string[] WholeWeek => [];

    public IEnumerable<Days> DemandDays(Scenario scenario) => Week.Each;

    public IProblem Pose(Scenario scenario) => new WeekProblem(scenario);
}
