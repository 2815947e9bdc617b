using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Refuses, by name, limits of <c>[day]</c> that no plan could keep.</summary>
internal static class DayLimits
{
    /// <summary>Below this many gaps of steady service, the bound on the fleet does not hold.</summary>
    private const int SteadyGaps = 4;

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

    public static void RefuseContradictions(Scenario scenario, DayRules rules, string[] main, string[] extra)
    {
        var settings = scenario.Settings;
        void Refuse(bool wrong, Setting setting, string cause, string fix)
        {
            if (wrong)
                throw new InputException(settings.Where(setting), cause, fix);
        }

        Refuse(main.Length == 0, DaySettings.Lines, "day.lines is empty", "Name at least one line that runs all day");
        var twice = main.Intersect(extra).FirstOrDefault();
        Refuse(
            twice is not null,
            DaySettings.ExtraLines,
            $"'{twice}' is in both day.lines and day.extra_lines",
            "Keep it in one"
        );
        settings.RequireOrder(DaySettings.MinHeadway, DaySettings.MaxHeadway);
        settings.RequireOrder(ScenarioSettings.SafetyHeadway, DaySettings.MaxHeadway);
        Refuse(
            rules.MinGap > rules.MaxGap,
            DaySettings.Step,
            $"no multiple of day.step_s ({rules.Step}) lies between day.min_headway_s or the safety headway, "
                + "and day.max_headway_s",
            "Lower day.step_s, or widen the range"
        );

        var first = Clock.Short(rules.First);
        var last = Clock.Short(rules.Last);
        Refuse(
            rules.First < scenario.Start,
            DaySettings.FirstDeparture,
            $"day.first_departure ({first}) is before period.start ({Clock.Short(scenario.Start)})",
            "Make it later, or start the period sooner"
        );
        Refuse(
            rules.Last > rules.Latest,
            DaySettings.LastDeparture,
            $"day.last_departure ({last} on the grid of day.step_s) is after period.end ({Clock.Short(scenario.End)})",
            "Make it earlier, or end the period later"
        );
        Refuse(
            rules.First > rules.Last,
            DaySettings.FirstDeparture,
            $"day.first_departure ({first}) is after day.last_departure ({last})",
            "Correct one; a time after midnight is written 24:30"
        );
    }

    /// <summary>What the longest headway alone already rules out.</summary>
    public static void RefuseImpossible(Scenario scenario, DayRules rules)
    {
        var mains = rules.Patterns[..rules.Mains];

        // For this long, every main line runs over all of its sections.
        var steady = rules.Last - rules.First - mains.Max(pattern => pattern.Duration());
        if (steady > 0)
            RefuseCrowdedTrack(scenario, rules, mains, steady);
        if (steady > rules.Turnaround + SteadyGaps * rules.MaxGap)
            RefuseSmallFleet(scenario, rules, mains);
    }

    private static void RefuseCrowdedTrack(Scenario scenario, DayRules rules, Pattern[] mains, int steady)
    {
        var uses = mains.SelectMany(pattern => pattern.Sections().Select(section => (section, pattern.Line)));
        var busiest = uses.GroupBy(use => use.section, use => use.Line).MaxBy(lines => lines.Count())!;
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        var trains = (long)busiest.Count() * (steady / rules.MaxGap);
        if (trains * safety <= steady + safety)
            return;
        throw new InfeasibleException(
            scenario.Settings.Where(DaySettings.MaxHeadway),
            $"{string.Join(", ", busiest)} all run from {scenario.Network.Describe(busiest.Key)}, "
                + $"and cannot each have a train every day.max_headway_s ({rules.MaxGap}) "
                + $"while keeping trains.safety_headway_s ({safety})",
            "Raise day.max_headway_s, or move a line to day.extra_lines"
        );
    }

    private static void RefuseSmallFleet(Scenario scenario, DayRules rules, Pattern[] mains)
    {
        // Every trip that is under way, or turning, needs a set.
        double Trainsets(Pattern pattern) =>
            (double)Math.Min(pattern.Duration() + rules.Turnaround, rules.Last - rules.First) / rules.MaxGap;
        var fewest = Math.Floor(mains.Sum(Trainsets));
        if (scenario.Get(DaySettings.MaxTrainsets) is not { } cap || cap >= fewest)
            return;
        throw new InfeasibleException(
            scenario.Settings.Where(DaySettings.MaxTrainsets),
            $"day.max_trainsets ({cap}) is too few: "
                + $"a train every day.max_headway_s ({rules.MaxGap}) takes at least {fewest}",
            "Raise one of the two"
        );
    }
}
