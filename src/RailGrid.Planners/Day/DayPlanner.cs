using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Every departure of a day, and the trainsets that work them (Han, Li, Han and Gao, 2022).</summary>
internal sealed class DayPlanner : IPlanner
{
    private static readonly Setting[] LooserWhenHigher =
    [
        ScenarioSettings.Capacity,
        ScenarioSettings.Seats,
        ScenarioSettings.TurnbackBerths,
        ScenarioSettings.KeepSpan,
        ScenarioSettings.MaxLoss,
        DaySettings.MaxHeadway,
        DaySettings.MaxTrainsets,
        DaySettings.MaxHeadwayChanges,
        DaySettings.MaxRoughness,
        DaySettings.MaxHold,
        DaySettings.MaxChangedTrips,
    ];

    private static readonly Setting[] LooserWhenLower =
    [
        ScenarioSettings.SafetyHeadway,
        ScenarioSettings.Turnaround,
        ScenarioSettings.Walk,
        ScenarioSettings.PerTrainMinute,
        ScenarioSettings.PerTrainset,
        DaySettings.MinHeadway,
        DaySettings.CostToSave,
        DaySettings.TimeToSave,
        WhatIfSettings.Growth,
    ];

    public string Name => "day";

    public string Summary => "Plan every departure of a day, and its fleet: cost against passengers' time lost.";

    public string Question => "How many trains should run through the day, and with how many trainsets?";

    public Setting[] MainSettings =>
        [
            ScenarioSettings.Day,
            ScenarioSettings.Capacity,
            ScenarioSettings.PerTrainMinute,
            ScenarioSettings.PerTrainset,
            ScenarioSettings.KeepSpan,
            DaySettings.MaxHeadwayChanges,
            DaySettings.MaxTrainsets,
            DaySettings.ClockFace,
            ReliabilitySettings.PlanForDelays,
            DaySettings.MaxChangedTrips,
        ];

    public IReadOnlyList<Setting> Settings =>
        [.. DaySettings.All, .. SearchSettings.All, .. ReliabilitySettings.All, .. CrewSettings.OfStaffing];

    public string[] WholeWeek => [$"{DaySettings.Days.Key}=all"];

    public bool StartsFromAPlan => true;

    public int Looser(string key) =>
        LooserWhenHigher.Count(setting => setting.Key == key) - LooserWhenLower.Count(setting => setting.Key == key);

    public IEnumerable<Days> DemandDays(Scenario scenario) => DayGroups.EachDayOf(scenario).Select(day => day.Day);

    public IEnumerable<Settings> DayByDay(Settings settings) =>
        DayGroups.Of(settings).Select(group => DayGroups.JobFor(group, settings));

    public JoinedDays Join(IReadOnlyList<(Scenario Day, Trip[] Trips)> days)
    {
        var each = days.SelectMany(group => DayGroups.EachDayOf(group.Day), (group, day) => (day, group.Trips));
        return new WeekOfDays([.. each.OrderBy(plan => plan.day.Day)]).Join();
    }

    public IProblem Pose(Scenario scenario) => new DayProblem(scenario);
}
