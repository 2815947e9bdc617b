namespace RailGrid.Core;

/// <summary>A scenario's tables, with each row about a line that is cut made into one for each part of it.</summary>
internal sealed class ClosedTables(Scenario open, ClosedTrack track)
{
    private static readonly TableShape[] OfAMoment =
    [
        PlannerTables.StatedTrains,
        PlannerTables.StatedOnBoard,
        PlannerTables.StatedWaiting,
    ];
    private readonly SortedDictionary<string, Table> tables = new(open.Tables.ToDictionary(), StringComparer.Ordinal);

    /// <param name="turning">Trainsets that are cut off from their depot spend the night at these platforms.</param>
    public SortedDictionary<string, Table> With(int[] turning)
    {
        if (Array.Find(OfAMoment, shape => tables.ContainsKey(shape.File)) is { } stated)
        {
            throw new InputException(
                new(stated.File),
                "a stated state cannot be combined with a closure",
                "Leave out one of them"
            );
        }

        Rewrite(Standard.Shape, EachLine);
        Rewrite(LineLimits.Shape, Limits);
        Rewrite(RunningTimes.Shape, Run);
        Rewrite(FleetReader.Shape, Fleet);
        Rewrite(PlannerTables.FirstTrains, FirstTrain);
        Rewrite(PlannerTables.LinePlan(open.Settings), PlannedTrain);
        Rewrite(UsualPlatforms.Shape, UsualPlatform);
        Rewrite(ThroughReader.Shape, Link);
        Rewrite(Portions.Shape, Portion);
        Rewrite(SingleTrack.Shape, SingleSections);
        CutLockedTrips();
        if (open.Operating.Stabling is { } stabling)
        {
            var added = turning.Where(station => !stabling.IsPlace(station));
            var table = tables[Stabling.Shape.File];
            Table.Row Place(int station) =>
                new Cells(table, table.Rows[^1])
                    .With("station", open.Network.Stations[station].Id)
                    .With("trainsets", $"{stabling.RoomAt(station)}")
                    .Row;
            tables[Stabling.Shape.File] = table with { Rows = [.. table.Rows, .. added.Select(Place)] };
        }
        return tables;
    }

    private static Cells Later(Cells row, string column, int seconds) =>
        Clock.TryParse(row[column], out var time) ? row.With(column, Clock.Format(time + seconds)) : row;

    private void Rewrite(TableShape shape, Func<Cells, IEnumerable<Cells>> change)
    {
        if (tables.TryGetValue(shape.File, out var table))
        {
            tables[shape.File] = table with
            {
                Rows = [.. table.Rows.SelectMany(row => change(new Cells(table, row))).Select(cells => cells.Row)],
            };
        }
    }

    private IEnumerable<Cells> EachLine(Cells row) =>
        track.Parts.ContainsKey(row["line"])
            ? track.LinesOf(row["line"]).Select(line => row.With("line", line))
            : [row];

    /// <summary>A part need not open before today's first train reaches it.</summary>
    private IEnumerable<Cells> Limits(Cells row)
    {
        var parts = track.Parts.GetValueOrDefault(row["line"], []);
        int Offset(Cells own) => parts.Where(part => part.Part.Line == own["line"]).Max(part => part.Offset);
        return parts.Length == 0
            ? EachLine(row)
            : EachLine(row).Select(own => Later(own, "first_departure", Offset(own)));
    }

    private IEnumerable<Cells> Fleet(Cells row)
    {
        var fleet = open.Operating.Fleets.All.FirstOrDefault(fleet => fleet.Name == row["fleet"]);
        var lines = fleet?.Patterns.Select(pattern => pattern.Line).Distinct().SelectMany(track.LinesOf).ToList();
        if (lines is null)
            return [row];
        return lines.Count == 0 ? [] : [row.With("lines", string.Join(' ', lines))];
    }

    /// <summary>Null for a line that is not cut.</summary>
    private IEnumerable<LinePart>? PartsOf(Cells row) =>
        track
            .Parts.GetValueOrDefault(row["line"])
            ?.Where(part => row["direction"].StartsWith($"{part.Part.Direction}", StringComparison.Ordinal));

    /// <summary>For the part that still makes the run, if one does.</summary>
    private IEnumerable<Cells> Run(Cells row)
    {
        bool Reaches(LinePart part) =>
            open.Network.TryFindStation(row["station"], out var station)
            && part.Part.Sections().Any(section => section.To == station);
        return PartsOf(row)?.Where(Reaches).Select(part => row.With("line", part.Part.Line)) ?? [row];
    }

    /// <summary>Each part's first train leaves when the whole line's would have got there.</summary>
    private IEnumerable<Cells> FirstTrain(Cells row)
    {
        string[] times = ["departure", "earliest", "latest"];
        Cells OfPart(LinePart part) =>
            times.Aggregate(row.With("line", part.Part.Line), (cells, column) => Later(cells, column, part.Offset));
        return PartsOf(row)?.Select(OfPart) ?? [row];
    }

    /// <summary>
    /// Each part keeps the train's period, and stops where it now turns. The first alone fills slots.
    /// </summary>
    private IEnumerable<Cells> PlannedTrain(Cells row)
    {
        if (PartsOf(row) is not { } parts)
            return [row];
        var stops = row["stops"].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var trains = new List<Cells>();
        foreach (var (whole, part, offset) in parts)
        {
            string[] Ids(Pattern pattern) =>
                [.. pattern.Stations().Select(station => open.Network.Stations[station].Id)];
            var way = Ids(whole)
                .SkipWhile(id => id != stops.FirstOrDefault())
                .Reverse()
                .SkipWhile(id => id != stops.LastOrDefault());
            var own = Ids(part).Intersect(way).ToList();
            var calls = own.FindAll(id => stops.Contains(id) || id == own[0] || id == own[^1]);
            if (calls.Count < 2)
                continue;
            var train = row.With("line", part.Line).With("stops", string.Join(' ', calls));
            train = trains.Count == 0 ? train : train.With("train", $"{row["train"]}~{trains.Count + 1}");
            trains.Add(offset > 0 ? train.With("mandatory", "0") : train);
        }
        return trains;
    }

    /// <summary>What is left of a line, cut or not.</summary>
    private IEnumerable<Pattern> Left(string line) =>
        track.Parts.GetValueOrDefault(line)?.Select(part => part.Part)
        ?? open.Network.Patterns.Where(pattern => pattern.Line == line);

    private IEnumerable<Pattern> Left(string line, string direction) =>
        Left(line).Where(pattern => direction.StartsWith($"{pattern.Direction}", StringComparison.Ordinal));

    private int StationOf(string id) => open.Network.TryFindStation(id, out var station) ? station : -1;

    private IEnumerable<Cells> UsualPlatform(Cells row) =>
        Left(row["line"], row["direction"]).Select(part => row.With("line", part.Line));

    /// <summary>A link stays if both its lines still reach the station.</summary>
    private IEnumerable<Cells> Link(Cells row)
    {
        var station = StationOf(row["station"]);
        return from arriving in Left(row["from_line"], row["from_direction"])
            from leaving in Left(row["to_line"], row["to_direction"])
            where arriving.Reaches(station) && leaving.Leaves(station)
            select row.With("from_line", arriving.Line).With("to_line", leaving.Line);
    }

    /// <summary>Two parts stay coupled over what they both have of the stretch.</summary>
    private IEnumerable<Cells> Portion(Cells row)
    {
        var stretch = open.Network.StationsBetween(StationOf(row["from"]), StationOf(row["to"]), row["line"]) ?? [];
        return from one in Left(row["line"]).DistinctBy(part => part.Line)
            from other in Left(row["with_line"]).DistinctBy(part => part.Line)
            let shared = stretch.Intersect(one.Stations()).Intersect(other.Stations()).ToList()
            where shared.Count > 1
            select Between(row.With("line", one.Line).With("with_line", other.Line), shared[0], shared[^1]);
    }

    /// <summary>One row for each section that a line still runs over.</summary>
    private IEnumerable<Cells> SingleSections(Cells row)
    {
        var stations = open.Network.StationsBetween(StationOf(row["from"]), StationOf(row["to"])) ?? [];
        var served = Fleets.BothWays(open.Network.Lines().SelectMany(line => Left(line)));
        return stations
            .Zip(stations.Skip(1), (from, to) => new Section(from, to))
            .Where(served.Contains)
            .Select(section => Between(row, section.From, section.To));
    }

    private Cells Between(Cells row, int from, int to) =>
        row.With("from", open.Network.Stations[from].Id).With("to", open.Network.Stations[to].Id);

    private void CutLockedTrips()
    {
        var file = OperatingRules.LockedTripsShape.File;
        if (!tables.TryGetValue(file, out var table))
            return;
        using var cursor = table.Open();
        var trips = new TimetableReader(cursor, open.Network).Read().SelectMany(track.Cut);
        var sheet = TimetableSheet.Of([.. trips], open.Network, weekly: true);
        tables[file] = (sheet with { File = file }).ToTable();
    }

    /// <summary>
    /// A row, by the names of its columns. It keeps its line, so that a fault still names the user's own.
    /// </summary>
    private sealed record Cells(Table Table, Table.Row Row)
    {
        public string this[string column] =>
            FormulaGuard.Remove(Row.Cells.ElementAtOrDefault(IndexOf(column)).AsSpan().Trim()).ToString();

        public Cells With(string column, string text)
        {
            var cells = Table.Layout.Header.Select(
                (_, index) => index == IndexOf(column) ? text : Row.Cells.ElementAtOrDefault(index) ?? ""
            );
            return this with { Row = Row with { Cells = [.. cells] } };
        }

        private int IndexOf(string column) => Array.IndexOf(Table.Layout.Header, column);
    }
}
