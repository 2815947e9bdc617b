using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The quickest walks between platforms, by <c>pathways.txt</c>.</summary>
internal sealed class Pathways
{
    /// <summary>For a way with neither a time nor a length, such as a gate.</summary>
    private const int Unmeasured = 15;

    private readonly Dictionary<FeedStop, List<(FeedStop To, double Seconds)>> ways = [];
    private readonly Dictionary<FeedStop, Dictionary<FeedStop, double>> reached = [];

    public Pathways(FeedFiles feed, Dictionary<string, FeedStop> stops, StationGrouping grouping)
    {
        if (!feed.Has("pathways.txt"))
            return;

        using var row = feed.Open("pathways.txt", "from_stop_id", "to_stop_id");
        var numbered = NumberedIds.Index(stops.Values, stop => stop.Id);
        FeedStop? Stop(string column) =>
            stops.GetValueOrDefault(row[row.Column(column)].ToString())
            ?? (numbered.Matching(row[row.Column(column)]) is [var same] ? same : null);
        FeedStop Known(string column) =>
            Stop(column) ?? throw row.Invalid(row.Column(column), "is not in stops.txt", "Correct it, or add the stop");
        double? Number(string column) =>
            row.IsBlank(row.Column(column)) ? null : row.Number(row.Column(column), most: Clock.Day);
        bool IsServed(string column) => Stop(column) is { } stop && grouping[stop] >= 0;
        void ReadRow()
        {
            var seconds = Number("traversal_time") ?? Number("length") / Walks.MetresPerSecond ?? Unmeasured;
            Add(
                Known("from_stop_id"),
                Known("to_stop_id"),
                seconds,
                row.Flag(row.Column("is_bidirectional"), blank: true)
            );
        }
        feed.ReadRows(row, ReadRow, () => !IsServed("from_stop_id") && !IsServed("to_stop_id"));

        // Where a platform has boarding areas, the pathways end at those.
        foreach (var area in stops.Values.Where(stop => stop.Parent?.Parent is not null))
            Add(area, area.Parent!, seconds: 0, bothWays: true);
    }

    /// <summary>Null on one platform, and where no pathways lead.</summary>
    public int? Between(FeedStop from, FeedStop to)
    {
        if (from == to)
            return null;
        if (!reached.ContainsKey(from))
            reached[from] = From(from);
        return reached[from].TryGetValue(to, out var seconds) ? (int)Math.Min(Clock.Day, Math.Ceiling(seconds)) : null;
    }

    private void Add(FeedStop from, FeedStop to, double seconds, bool bothWays)
    {
        ways.TryAdd(from, []);
        ways[from].Add((to, seconds));
        if (bothWays)
            Add(to, from, seconds, bothWays: false);
    }

    private Dictionary<FeedStop, double> From(FeedStop start)
    {
        var found = new Dictionary<FeedStop, double>();
        var open = new PriorityQueue<FeedStop, double>([(start, 0)]);
        while (open.TryDequeue(out var stop, out var seconds))
        {
            if (found.TryAdd(stop, seconds))
                open.EnqueueRange(ways.GetValueOrDefault(stop, []).Select(way => (way.To, seconds + way.Seconds)));
        }
        return found;
    }
}
