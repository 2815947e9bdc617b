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
            throw new InputException(
                new(shape.File),
                "the file is missing",
                $"Add it, with the columns {string.Join(",", [.. shape.Required, .. shape.Optional])}, or write it with import gtfs --line-plan"
            );
        }

        var periods = new Periods(scenario.Start, scenario.End, scenario.Get(WeekSettings.Period));
        var trains = new List<PlannedTrain>();
        var firstSeen = new Dictionary<string, int>();
        using var row = table.Open();
        Column name = row.Column("train");
        Column seats = row.Column("seats");
        row.ForEachRow(() =>
        {
            var line = row.Pattern(row.Column("line"), row.Column("direction"), scenario.Network);
            var (period, days) = When(row, periods);
            string[] trips = period is null
                ? [.. Enumerable.Range(1, periods.Count).Select(run => $"{row.Text(name)}@{run}")]
                : [row.Text(name)];
            foreach (var taken in trips.Union([row.Text(name)]).Where(trip => !firstSeen.TryAdd(trip, row.Line)))
            {
                throw row.Fault(
                    $"the name '{taken}' is already used on line {firstSeen[taken]}",
                    "Give each train a name of its own"
                );
            }
            trains.Add(
                new PlannedTrain(
                    row.Text(name),
                    line,
                    period,
                    days,
                    Way(row, line, scenario.Network),
                    row.IsBlank(seats) ? scenario.Get(ScenarioSettings.Capacity) : row.Number(seats, 1, 1e6),
                    row.Flag(row.Column("mandatory"), blank: false),
                    trips
                )
            );
        });
        if (trains.Count == 0)
            throw new InputException(new(shape.File), "there are no trains", "Add one row a train");
        if (trains.GroupBy(train => train.Line).Any(line => line.Sum(train => train.Trips.Length) > MostTripsADay))
        {
            throw new InputException(
                new(shape.File),
                $"a line has more than {MostTripsADay:N0} trips one way",
                "Plan a part of the day at a time"
            );
        }

        var plan = new LinePlan(
            [.. trains],
            periods,
            [.. (scenario.Get(WeekSettings.MandatorySlots) ?? []).Distinct().Order()]
        );
        return
            Unfillable(plan, scenario.Settings.Where(WeekSettings.MandatorySlots), shape.File).ToList()
                is [_, ..] faults
            ? throw new InputException(faults)
            : plan;
    }

    private static (int? Period, Days Days) When(TableCursor row, Periods periods)
    {
        Column mode = row.Column("mode");
        Column period = row.Column("period");
        Column days = row.Column("days");
        var word = row.Text(mode).ToLowerInvariant();
        if (word is not ("periodic" or "daily" or "weekly"))
            throw row.Invalid(mode, "is not a mode", "Write periodic, daily or weekly");
        if (word == "daily" && row.Days(days) != Days.All)
            throw row.Invalid(days, "are not all the days of a daily train", "Leave days blank, or make it weekly");
        if (word == "periodic")
        {
            return row.IsBlank(period)
                ? (null, row.Days(days))
                : throw row.Invalid(period, "is given, but a periodic train runs in every period", "Leave it blank");
        }

        var index = periods.At(row.Time(period));
        var starts = Enumerable.Range(0, periods.Count).Select(other => Clock.Short(periods.StartOf(other)));
        return index >= 0 && index < periods.Count && periods.StartOf(index) == row.Time(period)
            ? (index, row.Days(days))
            : throw row.Invalid(
                period,
                "is not the start of a period",
                $"Write one of {Names.Some(starts, 12)}, or change week.period_s"
            );
    }

    private static Waypoint[] Way(TableCursor row, Pattern line, Network network)
    {
        var stops = Stops(
            row,
            [.. line.Calls.Select(call => network.Stations[call.Station].Id)],
            $"line '{line.Line}' direction {line.Direction}"
        );
        Waypoint At(int index)
        {
            var call = line.Calls[index];
            var station = network.Stations[line.Calls[index].Station];
            var starts = index == stops[0];
            var dwells = !starts && index != stops[^1] && stops.Contains(index);
            var least = station.MinDwell ?? Math.Min(call.Departure - call.Arrival, station.MaxDwell ?? int.MaxValue);
            return new Waypoint(
                call.Station,
                stops.Contains(index),
                starts ? 0 : call.Arrival - line.Calls[index - 1].Departure,
                starts ? 0
                    : (line.Km?[index] - line.Km?[index - 1]) is { } km ? Math.Abs(km)
                    : null,
                dwells ? least : 0,
                dwells ? station.MaxDwell ?? least : 0
            );
        }
        Waypoint[] way = [.. Enumerable.Range(stops[0], stops[^1] - stops[0] + 1).Select(At)];
        return way.Zip(way.Skip(1), (from, to) => (from.Station, to.Station)).Distinct().Count() == way.Length - 1
            ? way
            : throw row.Fault("the train runs over one section twice", "Split it into two trains");
    }

    /// <summary>Places in the line. A station's id may itself have spaces, so the longest match is taken.</summary>
    private static List<int> Stops(TableCursor row, string[] stations, string line)
    {
        var words = row.Text(row.Column("stops")).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var stops = new List<int>();
        var spelt = Array.ConvertAll(stations, id => id.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        for (var word = 0; word < words.Length; word += spelt[stops[^1]].Length)
        {
            var matches = Enumerable
                .Range(0, stations.Length)
                .Where(index => words.Skip(word).Take(spelt[index].Length).SequenceEqual(spelt[index]))
                .ToList();
            if (matches.Count == 0)
                throw row.Fault($"stop '{words[word]}' is not on {line}", Spelling.Suggest(words[word], stations));
            matches.RemoveAll(index => stops.Count > 0 && index <= stops[^1]);
            if (matches.Count == 0)
            {
                throw row.Fault(
                    $"stop '{words[word]}' does not come after '{stations[stops[^1]]}' on {line}",
                    "List the stops in running order"
                );
            }
            stops.Add(matches.MaxBy(index => spelt[index].Length));
        }
        return stops.Count > 1
            ? stops
            : throw row.Fault("the train has only one stop", "List its stops, separated by spaces");
    }

    /// <summary>Each line and direction that has mandatory trains must fill every slot on every day.</summary>
    private static IEnumerable<Fault> Unfillable(LinePlan plan, Location where, string file)
    {
        var periods = plan.Periods;
        var lines = plan.Trains.Where(train => train.Mandatory).GroupBy(train => train.Line).ToList();
        if (plan.Slots.Length > 0 && lines.Count == 0)
        {
            yield return new(
                where,
                $"there are mandatory slots, but no mandatory train in {file}",
                "Set mandatory to 1 for the trains that may fill them"
            );
        }
        foreach (var (slot, line) in plan.Slots.SelectMany(slot => lines.Select(line => (slot, line))))
        {
            var period = periods.At(slot);
            var open = line.Where(train =>
                    period >= 0
                    && period < periods.Count
                    && (
                        train.IsPeriodic
                        || train.Period == period
                        || (Math.Abs(train.Period!.Value - period) == 1 && slot < periods.End)
                    )
                )
                .Aggregate(Days.All, (days, train) => days & ~train.Days);
            if (open == Days.None)
                continue;
            yield return new(
                where,
                $"no mandatory train of line '{line.Key.Line}' direction {line.Key.Direction} can leave at the slot {Clock.Short(slot)}"
                    + (open == Days.All ? "" : $" on {Week.Format(open)}"),
                $"Add one to {file} in that period or the next to it, or remove the slot"
            );
        }
    }
}
