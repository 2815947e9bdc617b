using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads stations, lines and transfers.</summary>
internal static class NetworkReader
{
    public static readonly TableShape Stations = new(
        "stations.csv",
        ["station"],
        [
            "name",
            "turnback",
            "walk_s",
            "lat",
            "lon",
            "min_dwell_s",
            "max_dwell_s",
            "overtaking",
            "departure_headway_s",
            "arrival_headway_s",
        ]
    );
    public static readonly TableShape Lines = new(
        Pattern.File,
        ["line", "direction", "station", "run_s", "dwell_s"],
        ["km", "track"]
    );
    public static readonly TableShape Transfers = new(
        "transfers.csv",
        ["station", "from_line", "to_line"],
        ["walk_s", "allowed"]
    );

    public static Station[] ReadStations(TableCursor row)
    {
        var id = row.Column("station");
        var name = row.Column("name");
        var walk = row.Column("walk_s");
        var lat = row.Column("lat");
        var lon = row.Column("lon");
        var turnback = row.Column("turnback");
        var minDwell = row.Column("min_dwell_s");
        var maxDwell = row.Column("max_dwell_s");
        var overtaking = row.Column("overtaking");
        var departureHeadway = row.Column("departure_headway_s");
        var arrivalHeadway = row.Column("arrival_headway_s");
        var stations = new List<Station>();
        var firstSeen = new Dictionary<string, int>();
        row.ForEachRow(() =>
        {
            if (stations.Count == Limits.Stations)
            {
                throw row.Fault(
                    $"there are more than {Limits.Stations:N0} stations",
                    "Plan one part of the network at a time"
                );
            }
            if (!firstSeen.TryAdd(row.Text(id), row.Line))
                throw row.Invalid(id, $"is already on line {firstSeen[row.Text(id)]}", "Keep one row a station");
            var station = new Station(
                row.Text(id),
                row.Text(row.IsBlank(name) ? id : name),
                row.IsBlank(walk) ? 0 : row.Whole(walk)
            )
            {
                WalkIsDefault = row.IsBlank(walk),
                Turnback = row.Flag(turnback, blank: false),
                Latitude = row.IsBlank(lat) ? null : row.Number(lat, -90, 90),
                Longitude = row.IsBlank(lon) ? null : row.Number(lon, -180, 180),
                MinDwell = row.IsBlank(minDwell) ? null : row.Whole(minDwell),
                MaxDwell = row.IsBlank(maxDwell) ? null : row.Whole(maxDwell),
                Overtaking = row.Flag(overtaking, blank: false),
                DepartureHeadway = row.IsBlank(departureHeadway) ? null : row.Whole(departureHeadway, least: 1),
                ArrivalHeadway = row.IsBlank(arrivalHeadway) ? null : row.Whole(arrivalHeadway, least: 1),
            };
            if (station.MinDwell > station.MaxDwell)
                throw row.Invalid(minDwell, "is above max_dwell_s", "Swap them, or correct one");
            stations.Add(station);
        });
        if (stations.Count == 0)
            throw new InputException(new(Stations.File), "there are no stations", "Add one row a station");
        return [.. stations];
    }

    public static Pattern[] ReadLines(TableCursor row, Network stations, Action<Phrase> warn)
    {
        var line = row.Column("line");
        var direction = row.Column("direction");
        var station = row.Column("station");
        var run = row.Column("run_s");
        var dwell = row.Column("dwell_s");
        var km = row.Column("km");
        var track = row.Column("track");
        var rowsOf = new OrderedDictionary<(string Line, int Direction), List<LineRow>>();
        row.ForEachRow(() =>
        {
            var key = (row.Text(line), row.Direction(direction));
            var call = new LineRow(
                row.Line,
                row.Station(station, stations),
                Run: row.IsBlank(run) ? 0 : row.Whole(run),
                Dwell: row.IsBlank(dwell) ? 0 : row.Whole(dwell),
                Km: row.IsBlank(km) ? null : row.Number(km),
                Track: row.TextOrNull(track) ?? ""
            );
            rowsOf.TryAdd(key, []);
            rowsOf[key].Add(call);
        });
        if (rowsOf.Count == 0)
            throw new InputException(new(Lines.File), "there are no lines", "Add one row for each call of each line");

        Pattern[] patterns =
        [
            .. rowsOf.Select(pair => ToPattern(pair.Key.Line, pair.Key.Direction, pair.Value, stations)),
        ];
        foreach (var both in patterns.GroupBy(pattern => pattern.Line).Where(both => both.Count() == 2))
            CheckEnds(both.First(), both.Last(), stations, warn);
        return patterns;
    }

    public static Transfer[] ReadTransfers(TableCursor row, Network network)
    {
        var station = row.Column("station");
        var from = row.Column("from_line");
        var to = row.Column("to_line");
        var walk = row.Column("walk_s");
        var transfers = new OrderedDictionary<(int, string, string), Transfer>();
        string Line(Column column) => row.KnownLine(row.Text(column), column, network);
        row.ForEachRow(() =>
        {
            var seconds = row.Flag(row.Column("allowed"), blank: true) ? row.Whole(walk) : Transfer.Forbidden;
            var transfer = new Transfer(row.Station(station, network), Line(from), Line(to), seconds);
            var key = (transfer.Station, transfer.FromLine, transfer.ToLine);
            if (!transfers.TryAdd(key, transfer) && transfers[key] != transfer)
            {
                var earlier =
                    transfers[key].Walk == Transfer.Forbidden
                        ? "is already forbidden"
                        : $"already takes {transfers[key].Walk} s";
                throw row.Fault($"this change {earlier} in an earlier row", "Keep one of the two");
            }
        });
        return [.. transfers.Values];
    }

    private static Pattern ToPattern(string line, int direction, List<LineRow> rows, Network network)
    {
        InputException Broken(LineRow at, string cause, string fix) =>
            new(new(Lines.File, at.Line), $"line '{line}' direction {direction} does not join up: {cause}", fix);
        if (rows.Count == 1)
        {
            throw Broken(
                rows[0],
                "it has only one station",
                "Add its other stations, or correct the line's name or direction"
            );
        }
        if (rows[0].Run > 0)
        {
            throw Broken(
                rows[0],
                $"its first call has run_s = {rows[0].Run}, but no station before it",
                "Add the missing station, or write 0: run_s counts from the previous call"
            );
        }

        var calls = new List<Call> { new(rows[0].Station, 0, 0) };
        foreach (var row in rows.Skip(1))
        {
            var section = network.Describe(new(calls[^1].Station, row.Station));
            if (row.Station == calls[^1].Station)
                throw Broken(row, $"it runs from {section}", "Remove the repeated row, or correct the station");
            if (row.Run == 0)
            {
                throw Broken(
                    row,
                    $"there is no running time from {section}",
                    "Fill in run_s, or give a line that starts here a name of its own"
                );
            }
            var arrival = calls[^1].Departure + row.Run;
            if (arrival > Clock.Day)
                throw Broken(row, "a trip takes more than 24 hours", "Give run_s and dwell_s in seconds");
            var isLast = calls.Count + 1 == rows.Count;
            calls.Add(new Call(row.Station, arrival, isLast ? arrival : arrival + row.Dwell));
        }
        return new Pattern(
            line,
            direction,
            [.. calls],
            [.. rows.Select(row => row.Km)],
            [.. rows.Select(row => row.Line)]
        )
        {
            Tracks = rows.Exists(row => row.Track.Length > 0) ? [.. rows.Select(row => row.Track)] : null,
        };
    }

    /// <summary>
    /// Real lines sometimes arrive at one terminus and leave from another, so one loose end is only a warning.
    /// </summary>
    private static void CheckEnds(Pattern outward, Pattern back, Network network, Action<Phrase> warn)
    {
        Section there = new(outward.Calls[0].Station, outward.Calls[^1].Station);
        Section home = new(back.Calls[0].Station, back.Calls[^1].Station);
        var joinsFarEnd = there.To == home.From;
        var joinsNearEnd = home.To == there.From;
        var areLoops = there.From == there.To && home.From == home.To;
        if ((joinsFarEnd && joinsNearEnd) || areLoops)
            return;
        var fault = new Fault(
            back.Where(joinsFarEnd ? back.Calls.Length - 1 : 0),
            $"line '{back.Line}' does not join up: direction {outward.Direction} runs from {network.Describe(there)}, "
                + $"but direction {back.Direction} from {network.Describe(home)}",
            "List the way back in running order, or make the two directions separate lines"
        );
        if (!joinsFarEnd && !joinsNearEnd)
            throw new InputException([fault]);
        warn(fault.ToString());
    }

    private sealed record LineRow(int Line, int Station, int Run, int Dwell, double? Km, string Track);
}
