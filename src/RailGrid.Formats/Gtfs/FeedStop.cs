using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A point on the earth, in degrees.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    private const double MetresPerDegree = 111_195;

    /// <summary>Metres east and north of here, on a flat map: close enough between neighbouring stations.</summary>
    public (double East, double North) OffsetOf(Place other) =>
        (
            Math.IEEERemainder(other.Longitude - Longitude, 360)
                * MetresPerDegree
                * Math.Cos(double.DegreesToRadians((Latitude + other.Latitude) / 2)),
            (other.Latitude - Latitude) * MetresPerDegree
        );

    public double MetresTo(Place other) =>
        OffsetOf(other) is var (east, north) ? Math.Sqrt(east * east + north * north) : 0;
}

/// <summary>A row of <c>stops.txt</c>: a platform, or a station above platforms.</summary>
internal sealed class FeedStop(string id, string name, Place? place)
{
    public string Id => id;

    public string Name => name;

    public Place? Place { get; private set; } = place;

    public FeedStop? Parent { get; private set; }

    /// <summary>A boarding area is under a platform, and a platform under a station.</summary>
    public FeedStop Top => Parent?.Parent ?? Parent ?? this;

    public static Dictionary<string, FeedStop> ReadAll(FeedFiles feed)
    {
        using var row = feed.Open("stops.txt", "stop_id");
        Column id = row.Column("stop_id");
        Column name = row.Column("stop_name");
        Column lat = row.Column("stop_lat");
        Column lon = row.Column("stop_lon");
        Column parent = row.Column("parent_station");
        var stops = new Dictionary<string, FeedStop>();
        var parents = new List<(FeedStop Stop, string Parent)>();
        row.ForEachRow(() =>
        {
            Place? place =
                row.IsBlank(lat) || row.IsBlank(lon)
                    ? null
                    : new Place(row.Number(lat, -90, 90), row.Number(lon, -180, 180));
            var stop = new FeedStop(
                row.Text(id),
                row.TextOrNull(name) ?? row.Text(id),
                place == default(Place) ? null : place
            );
            if (stops.TryAdd(stop.Id, stop))
            {
                if (!row.IsBlank(parent))
                    parents.Add((stop, row.Text(parent)));
            }
            else if (stops[stop.Id].Name != stop.Name || stops[stop.Id].Place != stop.Place)
            {
                throw row.Invalid(id, "is there twice", "Keep one row a stop");
            }
        });
        foreach (var (stop, parentId) in parents)
        {
            // A parent that the feed names but does not list still says which platforms belong together.
            stops.TryAdd(parentId, new FeedStop(parentId, Names.WithoutPlatform(stop.Name), stop.Place));
            stop.Parent = stops[parentId];
            (stop.Place, stop.Parent.Place) = (stop.Place ?? stop.Parent.Place, stop.Parent.Place ?? stop.Place);
        }
        return stops;
    }

    /// <summary>Null if either lacks coordinates.</summary>
    public double? MetresTo(FeedStop other) =>
        Place is { } here && other.Place is { } there ? here.MetresTo(there) : null;
}
