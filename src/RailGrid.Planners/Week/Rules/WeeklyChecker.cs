using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// What a week's timetable is held to, by the planner and by <c>railgrid check</c>. The rules work on clock times and
/// use nothing of the search, so they can catch its mistakes.
/// </summary>
internal static class WeeklyChecker
{
    public static TimetableChecker For(Scenario scenario, LinePlan plan) =>
        new(
            new LinePlanRule(plan),
            new DeparturePeriodRule(plan),
            new PeriodicRepeatRule(plan),
            new DwellRangeRule(plan),
            new SectionTimeRule(scenario, plan),
            new WeekHeadways(scenario).Rule(),
            new OvertakingRule(scenario.Operating.PassingPlaces) { AtJunctions = true },
            new SingleTrackRule(scenario.Operating.SingleSections),
            new MandatorySlotRule(plan),
            new NearTodayRule(plan, scenario.Get(WeekSettings.NearToday), scenario.Get(WeekSettings.Step))
        );
}
