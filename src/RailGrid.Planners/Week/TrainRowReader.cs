using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Turns the row of the line plan at which a cursor stands into a train.</summary>
internal sealed class TrainRowReader(Scenario scenario, Periods periods, TableCursor row)
{
    private const double MostSeats = 1e6;
    private const int MostPeriodsNamed = 12;

    private readonly Network network = scenario.Network;
    private readonly Column nameColumn = row.Column("train");
    private readonly Column seatsColumn = row.Column("seats");

    /// <summary>The line of the file that took each name of a train or a trip.</summary>
    private readonly Dictionary<string, int> takenNames = [];

    public PlannedTrain Read()
    {
        var line = row.Pattern(row.Column("line"), row.Column("direction"), network);
        var period = ReadPeriod();
        var days = row.Days(row.Column("days"));
        var name = row.Text(nameColumn);
        string[] trips = period is null
            ? [.. Enumerable.Range(1, periods.Count).Select(run => $"{name}@{run}")]
            : [name];
        TakeNames(trips.Union([name]));

        var way = ReadWay(line);
        var seats = row.IsBlank(seatsColumn)
            ? scenario.Get(ScenarioSettings.Capacity)
            : row.Number(seatsColumn, 1, MostSeats);
        var isMandatory = row.Flag(row.Column("mandatory"), blank: false);
        return new PlannedTrain(name, line, period, days, way, seats, isMandatory, trips);
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private void TakeNames(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            if (!takenNames.TryAdd(name, row.Line))
            {
                throw row.Fault(
                    $"the name '{name}' is already used on line {takenNames[name]}",
                    "Give each train a name of its own"
                );
            }
        }
    }

    /// <summary>Null for a periodic train. The period and the days must suit the mode.</summary>
    private int? ReadPeriod()
    {
        var modeColumn = row.Column("mode");
        var periodColumn = row.Column("period");
        var daysColumn = row.Column("days");
        var mode = row.Text(modeColumn).ToLowerInvariant();
        if (mode is not ("periodic" or "daily" or "weekly"))
            throw row.Invalid(modeColumn, "is not a mode", "Write periodic, daily or weekly");
        if (mode == "daily" && row.Days(daysColumn) != Days.All)
        {
            throw row.Invalid(
                daysColumn,
                "are not all the days of a daily train",
                "Leave days blank, or make it weekly"
            );
        }
        if (mode != "periodic")
            return PeriodStartingAt(periodColumn);
        if (!row.IsBlank(periodColumn))
            throw row.Invalid(periodColumn, "is given, but a periodic train runs in every period", "Leave it blank");
        return null;
    }

    private int PeriodStartingAt(Column column)
    {
        var time = row.Time(column);
        var period = periods.At(time);
        if (period >= 0 && period < periods.Count && periods.StartOf(period) == time)
            return period;
        var starts = Enumerable.Range(0, periods.Count).Select(other => Clock.Short(periods.StartOf(other)));
        throw row.Invalid(
            column,
            "is not the start of a period",
            $"Write one of {Names.Some(starts, MostPeriodsNamed)}, or change {WeekSettings.Period.Named}"
        );
    }

    private Waypoint[] ReadWay(Pattern line)
    {
        var stops = ReadStops(line);
        var calls = Enumerable.Range(stops[0], stops[^1] - stops[0] + 1);
        Waypoint[] way = [.. calls.Select(call => WaypointAt(line, call, stops))];
        var sections = way.Zip(way.Skip(1), (from, to) => new Section(from.Station, to.Station));
        if (sections.Distinct().Count() < way.Length - 1)
            throw row.Fault("the train runs over one section twice", "Split it into two trains");
        return way;
    }

    private Waypoint WaypointAt(Pattern line, int index, List<int> stops)
    {
        var call = line.Calls[index];
        if (index == stops[0])
            return new Waypoint(call.Station, Stops: true, Run: 0, Km: 0, MinDwell: 0, MaxDwell: 0);

        var isStop = stops.Contains(index);
        var run = line.RunningTimeFrom(index - 1);
        var kmChange = line.Km?[index] - line.Km?[index - 1];
        double? km = kmChange is null ? null : Math.Abs(kmChange.Value);
        if (!isStop || index == stops[^1])
            return new Waypoint(call.Station, isStop, run, km, MinDwell: 0, MaxDwell: 0);

        var station = network.Stations[call.Station];
        var lineDwell = call.Departure - call.Arrival;
        var minDwell = station.MinDwell ?? Math.Min(lineDwell, station.MaxDwell ?? lineDwell);
        return new Waypoint(call.Station, Stops: true, run, km, minDwell, station.MaxDwell ?? minDwell);
    }

    /// <summary>As indices into the line's calls.</summary>
    private List<int> ReadStops(Pattern line)
    {
        var ids = Array.ConvertAll(line.Calls, call => network.Stations[call.Station].Id);
        var words = Words(row.Text(row.Column("stops")));
        var stops = new List<int>();
        while (words.Length > 0)
        {
            var stop = NextStop(line, ids, words, after: stops.LastOrDefault(-1));
            stops.Add(stop);
            words = words[Words(ids[stop]).Length..];
        }
        if (stops.Count < 2)
            throw row.Fault("the train has only one stop", "List its stops, separated by spaces");
        return stops;
    }

    /// <summary>A station's id may itself have spaces, so the longest that the words begin with is taken.</summary>
    private int NextStop(Pattern line, string[] ids, string[] words, int after)
    {
        var lineName = $"line '{line.Line}' direction {line.Direction}";
        var matches = Enumerable
            .Range(0, ids.Length)
            .Where(call => words.AsSpan().StartsWith(Words(ids[call])))
            .ToList();
        if (matches.Count == 0)
            throw row.Fault($"stop '{words[0]}' is not on {lineName}", Spelling.Suggest(words[0], ids));

        matches.RemoveAll(call => call <= after);
        if (matches.Count == 0)
        {
            throw row.Fault(
                $"stop '{words[0]}' does not come after '{ids[after]}' on {lineName}",
                "List the stops in running order"
            );
        }
        return matches.MaxBy(call => Words(ids[call]).Length);
    }
}
