using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Undoes <see cref="LinePages"/> for one sheet.</summary>
/// <param name="where">What messages call the sheet.</param>
internal sealed class LinePageReader(string where, List<Table.Row> rows, Network network)
{
    /// <summary>The first two columns have the labels.</summary>
    private const int FirstTrain = 2;

    private static readonly string[] Labels =
    [
        LinePages.Trip,
        LinePages.Days,
        LinePages.Trainset,
        LinePages.GoesOnAs,
        LinePages.RunsAs,
        LinePages.PassingNote,
        "",
    ];

    public static bool IsOne(List<Table.Row> first) => first is [_, { Cells: [LinePages.Trip, ..] }];

    public List<(Trip Run, string Trainset)> Runs()
    {
        var places = Places();
        var stations = Stations(places);
        var (line, direction) = LineOf(places, stations);
        var columns = Enumerable
            .Range(FirstTrain, Math.Max(0, rows.Max(row => row.Cells.Length) - FirstTrain))
            .Where(column =>
                places.Exists(place => Cell(place.Arrivals, column) + Cell(place.Departures, column) != "")
            )
            .ToList();
        var calls = columns.SelectMany(
            column => Calls(column, places, stations),
            (column, call) =>
                call with
                {
                    Cells =
                    [
                        NameOf(column),
                        line,
                        $"{direction}",
                        .. call.Cells[..3],
                        Cell(Row(LinePages.Days), column),
                        call.Cells[3],
                    ],
                }
        );
        RequireOwnNames(columns);
        var layout = new TableLayout(
            where,
            TimetableFile.Shape.Header,
            HeaderLine: 1,
            DecimalMark.Point,
            DecimalMark.Point
        );
        using var table = new Table(layout, [.. calls]).Open();
        return
        [
            .. TimetableFile
                .Read(table, network)
                .Zip(columns, (trip, column) =>
                    (trip with { IsEmptyRun = IsEmpty(column) }, Cell(Row(LinePages.Trainset), column))
                ),
        ];
    }

    private static string Cell(Table.Row? row, int column) => row?.Cells.ElementAtOrDefault(column) ?? "";

    private Table.Row? Row(string label) => rows.Find(row => Cell(row, 0) == label && Cell(row, 1) == "");

    private bool IsEmpty(int column) =>
        Cell(Row(LinePages.RunsAs), column).Equals(LinePages.Empty, StringComparison.OrdinalIgnoreCase);

    private string NameOf(int column) => Cell(rows[1], column);

    private void RequireOwnNames(List<int> columns)
    {
        var twins = columns
            .GroupBy(column => (NameOf(column), Cell(Row(LinePages.Days), column)))
            .FirstOrDefault(alike => alike.Count() > 1 || NameOf(alike.First()) == "");
        if (twins is not null)
        {
            var cause =
                twins.Key.Item1 == ""
                    ? $"the train in column {twins.First() + 1} has no name"
                    : $"two trains are called '{twins.Key.Item1}'";
            throw new InputException(new(where, rows[1].Line), cause, "Give each trip a name of its own");
        }
    }

    private List<Place> Places()
    {
        if (Row(LinePages.PassingNote) is { } note && Cell(rows[0], 1) != LinePages.Number)
        {
            throw new InputException(
                new(where, note.Line),
                "only italics tell this workbook's stops from the stations that trains pass",
                "Export it again"
            );
        }

        var places = new List<Place>();
        foreach (var row in rows.Skip(1))
        {
            var name = Cell(row, 0);
            var kind = Cell(row, 1).ToLowerInvariant();
            if (kind == LinePages.Arrivals && name != "")
            {
                places.Add(new Place(name, row, null));
            }
            else if (kind == LinePages.Departures && name != "")
            {
                places.Add(new Place(name, null, row));
            }
            else if (kind == LinePages.Departures && places is [.., { Departures: null } last])
            {
                places[^1] = last with { Departures = row };
            }
            else if (
                kind != LinePages.Platforms
                && !(kind == "" && Labels.Contains(name) && (name != "" || row.Cells.All(cell => cell == "")))
            )
            {
                throw new InputException(
                    new(where, row.Line),
                    "this row is neither a station's arrivals nor its departures",
                    $"Write the station in the first column and {LinePages.Arrivals} or {LinePages.Departures} in "
                        + "the second, or remove the row"
                );
            }
        }

        return places;
    }

    /// <summary>Of several stations with one name, that which a line joins to the one above or below.</summary>
    private int[] Stations(List<Place> places)
    {
        var byName = network.Stations.Index().ToLookup(station => station.Item.Name, station => station.Index);
        var named = places.ConvertAll(place =>
            network.TryFindStation(place.Name, out var own) && !byName.Contains(place.Name)
                ? [own]
                : byName[place.Name].ToList()
        );
        var title = Cell(rows[0], 0);
        var served = network
            .Patterns.Where(pattern => title.StartsWith($"{pattern.Line}: ", StringComparison.Ordinal))
            .SelectMany(pattern => pattern.Stations())
            .ToHashSet();
        (int Links, bool IsServed) Fit(int station, int place)
        {
            var above =
                named.ElementAtOrDefault(place - 1)?.Exists(other => network.Track.Has(new Section(other, station)))
                == true;
            var below =
                named.ElementAtOrDefault(place + 1)?.Exists(other => network.Track.Has(new Section(station, other)))
                == true;
            return ((above ? 1 : 0) + (below ? 1 : 0), served.Contains(station));
        }

        int StationOf(Place place, int at)
        {
            if (
                named[at]
                    .GroupBy(station => Fit(station, at))
                    .MaxBy(alike => (alike.Key.IsServed, alike.Key.Links))
                    ?.ToList()
                is [var only]
            )
            {
                return only;
            }

            var isUnknown = named[at].Count == 0;
            var fix = isUnknown
                ? Spelling.Suggest(place.Name, network.Stations.Select(station => station.Name))
                : "Write the station's id in its place";
            throw new InputException(
                new(where, (place.Arrivals ?? place.Departures)!.Line),
                $"'{place.Name}' is the name of {(isUnknown ? "no" : "more than one")} station",
                fix
            );
        }

        return [.. places.Select(StationOf)];
    }

    /// <summary>The title has the line before its ends.</summary>
    private (string Line, int Direction) LineOf(List<Place> places, int[] stations)
    {
        var title = Cell(rows[0], 0);
        var known = network
            .Lines()
            .Where(line => title.StartsWith($"{line}: ", StringComparison.Ordinal))
            .MaxBy(line => line.Length);
        var end = places.Count == 0 ? -1 : title.LastIndexOf($": {places[0].Name}", StringComparison.Ordinal);
        var line =
            end > 0
                ? title[..end]
                : known
                    ?? throw new InputException(
                        new(where, rows[0].Line),
                        "the title names no line",
                        "Write it as Line: first station to last station"
                    );
        return (line, stations.Length < 2 ? 0 : network.PatternLike(stations, own => own == line)?.Direction ?? 0);
    }

    /// <summary>
    /// Station, arrival, departure, and whether it stops. A train passes where it lacks an arrival that others have.
    /// </summary>
    private IEnumerable<Table.Row> Calls(int column, List<Place> places, int[] stations)
    {
        var own = places
            .Index()
            .Where(place => Cell(place.Item.Arrivals, column) + Cell(place.Item.Departures, column) != "")
            .ToList();
        foreach (var (at, place) in own)
        {
            var arrival = Cell(place.Arrivals, column);
            var stops = at == own[0].Index || at == own[^1].Index || arrival != "" || place.Arrivals is null;
            yield return new Table.Row(
                (place.Departures ?? place.Arrivals)!.Line,
                [network.Stations[stations[at]].Id, arrival, Cell(place.Departures, column), stops ? "1" : "0"]
            );
        }
    }

    private sealed record Place(string Name, Table.Row? Arrivals, Table.Row? Departures);
}
