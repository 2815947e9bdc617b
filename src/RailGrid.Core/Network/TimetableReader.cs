namespace RailGrid.Core;

/// <summary>
/// Gathers the rows of <c>timetable.csv</c> into trips. One name may serve different trips on different days.
/// </summary>
internal sealed class TimetableReader(TableCursor row, Network network)
{
    private readonly Column name = row.Column("trip");
    private readonly Column line = row.Column("line");
    private readonly Column direction = row.Column("direction");
    private readonly Column station = row.Column("station");
    private readonly Column arrival = row.Column("arrival");
    private readonly Column departure = row.Column("departure");
    private readonly Column days = row.Column("days");
    private readonly Column stops = row.Column("stops");
    private readonly OrderedDictionary<(string Name, Days Days), TripSoFar> trips = [];
    private readonly Dictionary<string, Days> daysTaken = [];

    public static TableShape Shape(string file) =>
        new(file, ["trip", "line", "direction", "station", "arrival", "departure"], ["days", "stops"]);

    public Trip[] Read()
    {
        row.ForEachRow(ReadCall);
        return [.. trips.Values.Select(Finished)];
    }

    /// <summary>Adds the current row to its trip.</summary>
    private void ReadCall()
    {
        var (trip, firstRow, calls) = TripOfRow();
        if (!row[line].SequenceEqual(trip.Line) || row.Direction(direction) != trip.Direction)
        {
            throw row.Invalid(
                name,
                $"is on another line or direction than on line {firstRow.Line}",
                "Give each trip a name of its own"
            );
        }

        var call = new Call(
            row.Station(station, network),
            row.Time(row.IsBlank(arrival) ? departure : arrival),
            row.Time(row.IsBlank(departure) ? arrival : departure),
            row.Flag(stops, blank: true)
        );
        Call? previous = calls.Count > 0 ? calls[^1] : null;
        if (call.Departure < call.Arrival || call.Arrival < previous?.Departure)
        {
            throw row.Invalid(
                name,
                "runs backwards in time here",
                "List its calls in running order; a time after midnight is written 24:30"
            );
        }
        if (call.Station == previous?.Station)
            throw row.Invalid(name, $"calls at {row[station]} twice in a row", "Remove the repeated row");
        calls.Add(call);
    }

    private static Trip Finished(TripSoFar read)
    {
        if (read.Calls.Count(call => call.Stops) < 2)
        {
            throw new InputException(
                read.FirstRow,
                $"trip '{read.Trip.Name}' has fewer than two stops",
                "Add its other calls, or remove it"
            );
        }
        return read.Trip with { Calls = [.. read.Calls] };
    }

    private TripSoFar TripOfRow()
    {
        var key = (Name: row.Text(name), Days: row.Days(days));
        if (trips.TryGetValue(key, out var known))
            return known;
        var taken = daysTaken.GetValueOrDefault(key.Name);
        if ((taken & key.Days) != 0)
            throw row.Invalid(name, "has other days in an earlier row", "Give all rows of a trip the same days");
        daysTaken[key.Name] = taken | key.Days;
        var trip = new Trip(key.Name, row.Text(line), row.Direction(direction), [], key.Days);
        trips[key] = new TripSoFar(trip, row.Where, []);
        return trips[key];
    }

    private sealed record TripSoFar(Trip Trip, Location FirstRow, List<Call> Calls);
}
