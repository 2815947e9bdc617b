using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>What the search needs of a scenario, beyond a line plan that can be read.</summary>
internal static class WeekRequirements
{
    /// <summary>Periods and slots lie on the grid of steps, and a period is at least a headway.</summary>
    public static void RequireGrid(Scenario scenario)
    {
        var settings = scenario.Settings;
        var step = scenario.Get(WeekSettings.Step);
        var period = scenario.Get(WeekSettings.Period);
        if (period % step != 0)
        {
            throw new InputException(
                settings.Where(WeekSettings.Step),
                $"{WeekSettings.Step.Named} ({step}) does not divide {WeekSettings.Period.Named} ({period})",
                "Choose a step that does"
            );
        }
        settings.RequireOrder(WeekSettings.DepartureHeadway, WeekSettings.Period);
        settings.RequireOrder(WeekSettings.ArrivalHeadway, WeekSettings.Period);
        var slow = Array.Find(scenario.Network.Stations, own =>
            own.DepartureHeadway > period || own.ArrivalHeadway > period
        );
        if (slow is not null)
        {
            throw new InputException(
                new("stations.csv"),
                $"station '{slow.Id}' has a headway longer than {WeekSettings.Period.Named} ({period})",
                "Give headways in seconds, or lengthen the period"
            );
        }

        foreach (var slot in scenario.Get(WeekSettings.MandatorySlots) ?? [])
        {
            if ((slot - scenario.Start) % step != 0)
            {
                throw new InputException(
                    settings.Where(WeekSettings.MandatorySlots),
                    $"the slot {Clock.Short(slot)} is not a whole number of steps after {ScenarioSettings.Start.Named}",
                    $"Move it, or lower {WeekSettings.Step.Named}"
                );
            }
        }
    }

    public static void RequirePassengers(Scenario scenario)
    {
        if (Week.Each.Any(day => scenario.OnDay(day).Flows().Any(flow => flow.Passengers != 0)))
            return;
        throw new InputException(
            new(Demand.File),
            $"nobody travels between {Clock.Short(scenario.Start)} and {Clock.Short(scenario.End)} on any day",
            $"Add the demand, or check {ScenarioSettings.Start.Named} and {ScenarioSettings.End.Named} against it"
        );
    }

    /// <summary>
    /// All the runs of a train move together, so no timing can part a late one from its first run of a later day.
    /// </summary>
    public static void RequireClearOfOwnRuns(Scenario scenario, LinePlan plan)
    {
        var headways = new WeekHeadways(scenario);
        foreach (var train in plan.Trains)
        {
            var longestHeadway = train
                .Sections()
                .Max(section => headways.On(section).Shortfall(entryGap: 0, exitGap: 0));
            foreach (var (run, name) in train.Trips.Index())
            {
                var afterFirstRun = run * plan.Periods.Length;
                for (var daysLater = 1; daysLater * Clock.Day < afterFirstRun + longestHeadway; daysLater++)
                {
                    var gap = Math.Abs(daysLater * Clock.Day - afterFirstRun);
                    if (gap < longestHeadway && train.IsFollowedBy(train, daysLater))
                        throw MeetsItself(scenario, name, train.Trips[0], daysLater, gap);
                }
            }
        }
    }

    private static InputException MeetsItself(Scenario scenario, string trip, string firstTrip, int daysLater, int gap)
    {
        var laterTrip = daysLater == 1 ? $"the next day's {firstTrip}" : $"{firstTrip} of {daysLater} days later";
        return new InputException(
            scenario.Settings.Where(ScenarioSettings.End),
            $"{trip} and {laterTrip} would run {gap} s apart however they are timed, which breaks the headways",
            $"Move {ScenarioSettings.End.Named} earlier, or change {WeekSettings.Period.Named}"
        );
    }
}
