using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Reads <c>line_plan.csv</c>, and refuses what no timetable could follow.</summary>
internal static class LinePlanReader
{
    private const int MostTripsADay = 3000;

    public static bool Exists(Scenario scenario) =>
        scenario.Tables.ContainsKey(PlannerTables.LinePlan(scenario.Settings).File);

    public static LinePlan Read(Scenario scenario)
    {
        var shape = PlannerTables.LinePlan(scenario.Settings);
        if (!scenario.Tables.TryGetValue(shape.File, out var table))
        {
            var columns = string.Join(",", [.. shape.Required, .. shape.Optional]);
            throw new InputException(
                new(shape.File),
                "the file is missing",
                $"Add it, with the columns {columns}, or write it with import gtfs --line-plan"
            );
        }

        var periods = new Periods(scenario.Start, scenario.End, scenario.Get(WeekSettings.Period));
        var trains = new List<PlannedTrain>();
        using var row = table.Open();
        var reader = new TrainRowReader(scenario, periods, row);
        row.ForEachRow(() => trains.Add(reader.Read()));
        RequireWorkableSize(trains, shape.File);

        if (scenario.Settings.Has(WeekSettings.NearToday) && scenario.Timetable.Length == 0)
        {
            throw new InputException(
                scenario.Settings.Where(WeekSettings.NearToday),
                $"{WeekSettings.NearToday.Named} is set, but there is no {Scenario.TimetableFile}",
                "Add today's timetable, or remove the setting"
            );
        }

        var slots = scenario.Get(WeekSettings.MandatorySlots) ?? [];
        var plan = new LinePlan(
            TodaysMinutes.Added(trains, periods, scenario.Timetable),
            periods,
            [.. slots.Distinct().Order()]
        );
        var faults = UnfillableSlots(plan, scenario.Settings.Where(WeekSettings.MandatorySlots), shape.File).ToList();
        if (faults.Count > 0)
            throw new InputException(faults);
        return plan;
    }

    private static void RequireWorkableSize(List<PlannedTrain> trains, string file)
    {
        if (trains.Count == 0)
            throw new InputException(new(file), "there are no trains", "Add one row a train");
        var mostTrips = trains.GroupBy(train => train.Line).Max(line => line.Sum(train => train.Trips.Length));
        if (mostTrips > MostTripsADay)
        {
            throw new InputException(
                new(file),
                $"a line has more than {MostTripsADay:N0} trips one way",
                "Plan a part of the day at a time"
            );
        }
    }

    /// <summary>Each line and direction that has mandatory trains must fill every slot on every day.</summary>
    private static IEnumerable<Fault> UnfillableSlots(LinePlan plan, Location where, string file)
    {
        if (plan.Slots.Length > 0 && !plan.MandatoryLines.Any())
        {
            yield return new Fault(
                where,
                $"there are mandatory slots, but no mandatory train in {file}",
                "Set mandatory to 1 for the trains that may fill them"
            );
        }
        foreach (var slot in plan.Slots)
        {
            foreach (var line in plan.MandatoryLines)
            {
                var open = DaysWithoutCandidate(plan, line, slot);
                if (open == Days.None)
                    continue;
                var onDays = open == Days.All ? "" : $" on {Week.Format(open)}";
                yield return new Fault(
                    where,
                    $"no mandatory train of line '{line.Line}' direction {line.Direction} "
                        + $"can leave at the slot {Clock.Short(slot)}{onDays}",
                    $"Add one to {file} in that period or the next to it, or remove the slot"
                );
            }
        }
    }

    private static Days DaysWithoutCandidate(LinePlan plan, Pattern line, int slot)
    {
        var open = Days.All;
        foreach (var train in plan.Trains.Where(train => train.Mandatory && train.Line == line))
        {
            if (CanLeaveAt(train, slot, plan.Periods))
                open &= ~train.Days;
        }
        return open;
    }

    private static bool CanLeaveAt(PlannedTrain train, int time, Periods periods)
    {
        var period = periods.At(time);
        if (period < 0 || period >= periods.Count)
            return false;
        if (train.Period is not { } own || own == period)
            return true;
        return Math.Abs(own - period) == 1 && time < periods.End;
    }
}
