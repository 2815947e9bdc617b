using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Refuses, by name, limits of <c>[day]</c> that no plan could keep.</summary>
internal static class DayLimits
{
    /// <summary>
    /// As set, or else the last slot of the period. A period of a whole day or more ends with a gap before the next
    /// day's first train.
    /// </summary>
    public static int LastDeparture(Scenario scenario)
    {
        if (scenario.Get(DaySettings.LastDeparture) is { } last)
            return last;
        var first = scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        var step = scenario.Get(DaySettings.Step);
        var isRoundTheClock = scenario.End - first > Clock.Day - scenario.Get(ScenarioSettings.SafetyHeadway);
        var end = isRoundTheClock ? first + Clock.Day - scenario.Get(DaySettings.MaxHeadway) + step - 1 : scenario.End;
        return end - step + 1;
    }

    public static void RefuseMissingBaseline(Scenario scenario)
    {
        var settings = scenario.Settings;
        foreach (var setting in DaySettings.OfTimetables)
        {
            if (settings.Get(setting) is { } name && scenario.Named[name].On(scenario).Trips.Length == 0)
            {
                throw new InputException(
                    settings.Where(setting),
                    $"'{name}' has no trip on {scenario.Day}",
                    "Name another timetable, or plan another day"
                );
            }
        }

        if (
            Array.Find<Setting>([DaySettings.MaxChangedTrips, DaySettings.ChangePrice], settings.Has) is { } asking
            && scenario.Baseline().Trips.Length == 0
        )
        {
            throw new InputException(
                settings.Where(asking),
                $"{asking.Named} counts changes against today's timetable, and the scenario has none",
                $"Add {Scenario.TimetableFile}, or set {DaySettings.StartFrom.Named}"
            );
        }
    }

    public static void RefuseMuddledLines(Scenario scenario, string[] main, string[] extra)
    {
        var settings = scenario.Settings;
        if (main.Length == 0)
        {
            throw new InputException(
                settings.Where(DaySettings.Lines),
                $"{DaySettings.Lines.Named} is empty",
                "Name at least one line that runs all day"
            );
        }
        if (main.Intersect(extra).FirstOrDefault() is { } twice)
        {
            throw new InputException(
                settings.Where(DaySettings.ExtraLines),
                $"'{twice}' is in both {DaySettings.Lines.Named} and {DaySettings.ExtraLines.Named}",
                "Keep it in one"
            );
        }
    }

    /// <summary>
    /// A line's own limits may clash with the grid, or with those of <c>[day]</c> that it does not replace.
    /// </summary>
    public static void RefuseContradictionsOfLines(DayRules rules)
    {
        foreach (var (service, limits) in rules.Services.Zip(rules.Limits))
        {
            void Refuse(Phrase cause, Phrase fix) =>
                throw new InputException(
                    service.Where ?? new(Settings.File),
                    $"line '{service.Pattern.Line}' {cause}",
                    fix
                );

            if (limits.MinGap > limits.MaxGap)
            {
                Refuse(
                    $"has no multiple of {DaySettings.Step.Named} ({rules.Step}) between its least headway "
                        + $"({limits.MinGap} s) "
                        + $"and its longest ({service.MaxHeadway} s)",
                    $"Widen the range, or lower {DaySettings.Step.Named}"
                );
            }
            if (limits.First < rules.Earliest || limits.Last > rules.Latest)
            {
                Refuse(
                    $"has a first or last departure that the grid of {DaySettings.Step.Named} puts outside the period",
                    "Lengthen the period"
                );
            }
            if (service.First > service.Last)
                Refuse("has its first departure after its last", "Give it both a first_departure and a last_departure");
        }
    }

    public static void RefuseContradictions(Scenario scenario, DayRules rules)
    {
        var settings = scenario.Settings;
        void Refuse(bool wrong, Setting setting, Phrase cause, Phrase fix)
        {
            if (wrong)
                throw new InputException(settings.Where(setting), cause, fix);
        }

        settings.RequireOrder(DaySettings.MinHeadway, DaySettings.MaxHeadway);
        settings.RequireOrder(ScenarioSettings.SafetyHeadway, DaySettings.MaxHeadway);
        Refuse(
            rules.MinGap > rules.MaxGap,
            DaySettings.Step,
            $"no multiple of {DaySettings.Step.Named} ({rules.Step}) lies between {DaySettings.MinHeadway.Named} "
                + $"or the safety headway, "
                + $"and {DaySettings.MaxHeadway.Named}",
            $"Lower {DaySettings.Step.Named}, or widen the range"
        );

        var first = Clock.Short(rules.First);
        var last = Clock.Short(rules.Last);
        Refuse(
            rules.First < scenario.Start,
            DaySettings.FirstDeparture,
            $"{DaySettings.FirstDeparture.Named} ({first}) is before {ScenarioSettings.Start.Named} "
                + $"({Clock.Short(scenario.Start)})",
            "Make it later, or start the period sooner"
        );
        Refuse(
            rules.Last > rules.Latest,
            DaySettings.LastDeparture,
            $"{DaySettings.LastDeparture.Named} ({last} on the grid of {DaySettings.Step.Named}) is after "
                + $"{ScenarioSettings.End.Named} ({Clock.Short(scenario.End)})",
            "Make it earlier, or end the period later"
        );
        Refuse(
            rules.First > rules.Last,
            DaySettings.FirstDeparture,
            $"{DaySettings.FirstDeparture.Named} ({first}) is after {DaySettings.LastDeparture.Named} ({last})",
            "Correct one; a time after midnight is written 24:30"
        );
    }
}
