using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>stops.txt</c>: a platform, or a station above platforms.</summary>
internal sealed class FeedStop(string id, string name, Place? place)
{
    public string Id => id;

    public string Name => name;

    public Place? Place { get; private set; } = place;

    /// <summary>What is wrong with its row, which matters only if an imported train calls there.</summary>
    public Fault? Fault { get; private set; }

    public FeedStop? Parent { get; private set; }

    /// <summary>Null unless the feed says that it is one platform of a station.</summary>
    public string? PlatformCode { get; private init; }

    /// <summary>A boarding area is under a platform, and a platform under a station.</summary>
    public FeedStop Top => Parent?.Parent ?? Parent ?? this;

    public static Dictionary<string, FeedStop> ReadAll(FeedFiles feed)
    {
        using var row = feed.Open("stops.txt", "stop_id");
        var id = row.Column("stop_id");
        var name = row.Column("stop_name");
        var lat = row.Column("stop_lat");
        var lon = row.Column("stop_lon");
        var parent = row.Column("parent_station");
        var stops = new Dictionary<string, FeedStop>();
        var parents = new List<(FeedStop Stop, string Parent)>();
        void ReadRow()
        {
            Place? place = row.IsBlank(lat) || row.IsBlank(lon) ? null : Core.Place.Read(row, lat, lon);
            // 0, 0 is in the ocean, and stands for a place that is not known.
            if (place == default(Place))
                place = null;
            var stop = new FeedStop(row.Text(id), row.TextOrNull(name) ?? row.Text(id), place)
            {
                PlatformCode = row.TextOrNull(row.Column("platform_code")),
            };
            if (stops.TryAdd(stop.Id, stop))
            {
                if (!row.IsBlank(parent))
                    parents.Add((stop, row.Text(parent)));
            }
            else if (stops[stop.Id].Name != stop.Name || stops[stop.Id].Place != stop.Place)
            {
                throw row.Invalid(id, "is there twice", "Keep one row a stop");
            }
        }
        bool KeepFault(Fault fault)
        {
            var key = row[id].ToString();
            stops.TryAdd(key, new FeedStop(key, key, null));
            stops[key].Fault ??= fault;
            return true;
        }
        row.ForEachRow(ReadRow, KeepFault);

        var numbered = NumberedIds.Index(stops.Keys, key => key);
        foreach (var (stop, written) in parents)
        {
            // A column with blanks is saved by data frames as decimals.
            var parentId = !stops.ContainsKey(written) && numbered.Matching(written) is [var same] ? same : written;

            // A parent that the feed names but does not list still says which platforms belong together.
            stops.TryAdd(parentId, new FeedStop(parentId, Names.WithoutPlatform(stop.Name), stop.Place));
            stop.Parent = stops[parentId];
            stop.Place ??= stop.Parent.Place;
            stop.Parent.Place ??= stop.Place;
        }
        return stops;
    }

    /// <summary>Null if either lacks coordinates.</summary>
    public double? MetresTo(FeedStop other) =>
        Place is { } here && other.Place is { } there ? here.MetresTo(there) : null;
}
