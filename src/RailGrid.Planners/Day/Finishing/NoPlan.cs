using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Says why a search found no day that can be run.</summary>
internal static class NoPlan
{
    /// <summary>The rule and the place at which the nearest miss failed.</summary>
    public static InfeasibleException Because(Violation broken, DayProblem problem) =>
        problem.Scenario.Settings.Has(DaySettings.Given)
            ? new(
                problem.Scenario.Settings.Where(DaySettings.Given),
                $"the timetable breaks the {broken.Rule} rule: {broken.Description}",
                $"Mend it, or have it planned around with {DaySettings.StartFrom.Named}"
            )
        : broken.Rule == HeadwayRule.RuleName && problem.Rules.Given.All.Count == 0 ? OnTrack(problem, proved: false)
        : new(
            broken.Where ?? new Location(Settings.File),
            $"the search found no day that keeps the {broken.Rule} rule. In the nearest, {broken.Description}",
            "Relax that limit, or give the search more evaluations"
        );

    public static InfeasibleException OverCap(DayProblem problem, int cap, int excess) =>
        new(
            problem.Scenario.Settings.Where(DaySettings.MaxTrainsets),
            $"there is no day within {DaySettings.MaxTrainsets.Named} = {cap}; the smallest fleet was {cap + excess}",
            $"Raise it, or raise {DaySettings.MaxHeadway.Named}"
        );

    public static InfeasibleException OnTrack(DayProblem problem, bool proved)
    {
        var settings = problem.Scenario.Settings;
        return new(
            settings.Where(DaySettings.MaxHeadway),
            $"{(proved ? "there is no" : "the search found no")} day in which all of {DaySettings.Lines.Named} "
                + $"run every "
                + $"{DaySettings.MaxHeadway.Named} ({problem.Rules.MaxGap}) "
                + $"and keep {ScenarioSettings.SafetyHeadway.Named} ({settings.Get(ScenarioSettings.SafetyHeadway)})",
            $"Raise {DaySettings.MaxHeadway.Named}, start the period earlier than {DaySettings.FirstDeparture.Named}, "
                + $"or move a line to {DaySettings.ExtraLines.Named}"
        );
    }
}
