using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads and writes <c>timetable.csv</c>, the same for today's timetable and for a plan's.</summary>
internal static class TimetableFile
{
    public static readonly TableShape Shape = new(
        Scenario.TimetableFile,
        ["trip", "line", "direction", "station", "arrival", "departure"],
        ["days", "stops"]
    );

    public static Trip[] Read(TableCursor row, Network network)
    {
        Column name = row.Column("trip");
        Column line = row.Column("line");
        Column direction = row.Column("direction");
        Column station = row.Column("station");
        Column arrival = row.Column("arrival");
        Column departure = row.Column("departure");
        Column days = row.Column("days");
        Column stops = row.Column("stops");
        var drafts = new OrderedDictionary<(string, Days), Draft>();
        var daysOf = new Dictionary<string, Days>();
        row.ForEachRow(() =>
        {
            var trip = row.Text(name);
            var runs = row.Days(days);
            if (!drafts.TryGetValue((trip, runs), out var draft))
            {
                if ((daysOf.GetValueOrDefault(trip) & runs) != 0)
                {
                    throw row.Invalid(
                        name,
                        "has other days in an earlier row",
                        "Give all rows of a trip the same days"
                    );
                }
                daysOf[trip] = daysOf.GetValueOrDefault(trip) | runs;
                drafts[(trip, runs)] = draft = new Draft(
                    new Trip(trip, row.Text(line), row.Direction(direction), [], runs),
                    row.Where,
                    []
                );
            }
            if (!row[line].SequenceEqual(draft.Trip.Line) || row.Direction(direction) != draft.Trip.Direction)
            {
                throw row.Invalid(
                    name,
                    $"is on another line or direction than on line {draft.Where.Line}",
                    "Give each trip a name of its own"
                );
            }

            var call = new Call(
                row.Station(station, network),
                row.Time(row.IsBlank(arrival) ? departure : arrival),
                row.Time(row.IsBlank(departure) ? arrival : departure),
                row.Flag(stops, blank: true)
            );
            if (call.Departure < call.Arrival || (draft.Calls is [.., var last] && call.Arrival < last.Departure))
            {
                throw row.Invalid(
                    name,
                    "runs backwards in time here",
                    "List its calls in running order; a time after midnight is written 24:30"
                );
            }
            if (draft.Calls is [.., var previous] && previous.Station == call.Station)
                throw row.Invalid(name, $"calls at {row[station]} twice in a row", "Remove the repeated row");
            draft.Calls.Add(call);
        });
        return
        [
            .. drafts.Values.Select(draft =>
                draft.Calls.Count(call => call.Stops) > 1
                    ? draft.Trip with
                    {
                        Calls = [.. draft.Calls],
                    }
                    : throw new InputException(
                        draft.Where,
                        $"trip '{draft.Trip.Name}' has fewer than two stops",
                        "Add its other calls, or remove it"
                    )
            ),
        ];
    }

    public static Sheet ToSheet(IReadOnlyList<Trip> trips, Network network, bool weekly = false)
    {
        weekly |= trips.Any(trip => trip.Days != Days.All || !Array.TrueForAll(trip.Calls, call => call.Stops));
        string[] header = weekly ? [.. Shape.Required, .. Shape.Optional] : Shape.Required;
        return new Sheet(
            Shape.File,
            header,
            from trip in trips
            let days = Week.Format(trip.Days)
            from call in trip.Calls
            select new object?[]
            {
                trip.Name,
                trip.Line,
                trip.Direction,
                network.Stations[call.Station].Id,
                Clock.Format(call.Arrival),
                Clock.Format(call.Departure),
                days,
                call.Stops ? 1 : 0,
            }[..header.Length]
        );
    }

    private sealed record Draft(Trip Trip, Location Where, List<Call> Calls);
}
