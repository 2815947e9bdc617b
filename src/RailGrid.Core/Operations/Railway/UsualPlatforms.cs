namespace RailGrid.Core;

/// <summary>What platforms are called, and which each line likes best: <c>usual_platforms.csv</c>.</summary>
internal sealed class UsualPlatforms(Network network)
{
    public static readonly TableShape Shape = new(
        "usual_platforms.csv",
        ["line", "direction", "station", "platform"],
        []
    );

    private readonly Dictionary<int, List<(LineWay Way, string Platform)>> rowsAt = [];

    public UsualPlatforms(TableCursor row, Network network)
        : this(network) =>
        row.ForEachRow(() =>
        {
            var pattern = row.Pattern(row.Column("line"), row.Column("direction"), network);
            var station = row.Station(row.Column("station"), network);
            rowsAt.TryAdd(station, []);
            rowsAt[station].Add((LineWay.Of(pattern), row.Text(row.Column("platform"))));
        });

    /// <summary>Those that the file names, and numbers for the rest.</summary>
    public string[] NamesAt(int station, int count)
    {
        var named = rowsAt.GetValueOrDefault(station, []).Select(own => own.Platform);
        var names = named.Union(Enumerable.Range(1, count).Select(number => $"{number}")).Take(count);
        return [.. names.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];
    }

    /// <summary>
    /// All of a station's platforms, the best for a line first. Without rows, each way out has one of its own.
    /// </summary>
    public string[] Ranked(StationPlatforms station, LineWay way)
    {
        var rows = rowsAt.GetValueOrDefault(station.Station) ?? ByWayOut(station);
        var own = rows.Where(row => row.Way == way).Select(row => row.Platform).Intersect(station.Names);
        var spareFirst = station.Names.OrderBy(name =>
            (
                rows.Exists(row => row.Platform == name),
                !rows.Exists(row => row.Platform == name && row.Way.Line == way.Line)
            )
        );
        return [.. own.Union(spareFirst)];
    }

    private List<(LineWay Way, string Platform)> ByWayOut(StationPlatforms station)
    {
        var leaving =
            from pattern in network.Patterns
            from passage in network.Track.PassagesOf(pattern.TripAt(0))
            where passage.Section.From == station.Station
            group LineWay.Of(pattern) by passage.Track;
        return
        [
            .. leaving.SelectMany((ways, index) => ways.Select(way => (way, station.Names[index % station.Count]))),
        ];
    }
}
