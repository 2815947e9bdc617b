using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads stations, lines and transfers.</summary>
internal static class NetworkReader
{
    public static readonly TableShape Stations = new(
        "stations.csv",
        ["station"],
        ["name", "turnback", "walk_s", "lat", "lon", "min_dwell_s", "max_dwell_s", "overtaking"]
    );
    public static readonly TableShape Lines = new(
        Pattern.File,
        ["line", "direction", "station", "run_s", "dwell_s"],
        ["km"]
    );
    public static readonly TableShape Transfers = new(
        "transfers.csv",
        ["station", "from_line", "to_line", "walk_s"],
        []
    );

    public static Station[] ReadStations(TableCursor row)
    {
        Column id = row.Column("station");
        Column name = row.Column("name");
        Column walk = row.Column("walk_s");
        Column lat = row.Column("lat");
        Column lon = row.Column("lon");
        Column turnback = row.Column("turnback");
        Column minDwell = row.Column("min_dwell_s");
        Column maxDwell = row.Column("max_dwell_s");
        Column overtaking = row.Column("overtaking");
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
            };
            if (station.MinDwell > station.MaxDwell)
                throw row.Invalid(minDwell, "is above max_dwell_s", "Swap them, or correct one");
            stations.Add(station);
        });
        return stations.Count > 0
            ? [.. stations]
            : throw new InputException(new(Stations.File), "there are no stations", "Add one row a station");
    }

    public static Pattern[] ReadLines(TableCursor row, Network stations, Action<string> warn)
    {
        Column line = row.Column("line");
        Column direction = row.Column("direction");
        Column station = row.Column("station");
        Column run = row.Column("run_s");
        Column dwell = row.Column("dwell_s");
        Column km = row.Column("km");
        var rowsOf = new OrderedDictionary<(string Line, int Direction), List<LineRow>>();
        row.ForEachRow(() =>
        {
            var key = (row.Text(line), row.Direction(direction));
            rowsOf.TryAdd(key, []);
            rowsOf[key]
                .Add(
                    new LineRow(
                        row.Line,
                        row.Station(station, stations),
                        row.IsBlank(run) ? 0 : row.Whole(run),
                        row.IsBlank(dwell) ? 0 : row.Whole(dwell),
                        row.IsBlank(km) ? null : row.Number(km)
                    )
                );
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
        Column station = row.Column("station");
        Column from = row.Column("from_line");
        Column to = row.Column("to_line");
        Column walk = row.Column("walk_s");
        var transfers = new OrderedDictionary<(int, string, string), Transfer>();
        var lines = network.Lines();
        string Line(Column column) =>
            lines.Contains(row.Text(column))
                ? row.Text(column)
                : throw row.Invalid(column, "is not in lines.csv", Spelling.Suggest(row.Text(column), lines));
        row.ForEachRow(() =>
        {
            var transfer = new Transfer(row.Station(station, network), Line(from), Line(to), row.Whole(walk));
            var key = (transfer.Station, transfer.FromLine, transfer.ToLine);
            if (!transfers.TryAdd(key, transfer) && transfers[key] != transfer)
            {
                throw row.Fault(
                    $"this change already takes {transfers[key].Walk} s in an earlier row",
                    "Keep one of the two"
                );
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
            calls.Add(new Call(row.Station, arrival, calls.Count + 1 == rows.Count ? arrival : arrival + row.Dwell));
        }
        return new Pattern(
            line,
            direction,
            [.. calls],
            [.. rows.Select(row => row.Km)],
            [.. rows.Select(row => row.Line)]
        );
    }

    /// <summary>
    /// Real lines sometimes arrive at one terminus and leave from another, so one loose end is only a warning.
    /// </summary>
    private static void CheckEnds(Pattern outward, Pattern back, Network network, Action<string> warn)
    {
        Section there = new(outward.Calls[0].Station, outward.Calls[^1].Station);
        Section home = new(back.Calls[0].Station, back.Calls[^1].Station);
        if ((there.To == home.From && home.To == there.From) || (there.From == there.To && home.From == home.To))
            return;
        var fault = new Fault(
            back.Where(there.To == home.From ? back.Calls.Length - 1 : 0),
            $"line '{back.Line}' does not join up: direction {outward.Direction} runs from {network.Describe(there)}, "
                + $"but direction {back.Direction} from {network.Describe(home)}",
            "List the way back in running order, or make the two directions separate lines"
        );
        if (there.To != home.From && home.To != there.From)
            throw new InputException([fault]);
        warn(fault.ToString());
    }

    private sealed record LineRow(int Line, int Station, int Run, int Dwell, double? Km);
}
