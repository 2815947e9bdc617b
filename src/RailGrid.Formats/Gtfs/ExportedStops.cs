using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The stops of an exported feed: one a station, or where the plan assigns platforms, one for each under its station.
/// </summary>
internal sealed class ExportedStops
{
    private readonly StoredPlan plan;
    private readonly OrderedDictionary<(int Station, string? Platform), string> ids = [];

    public ExportedStops(StoredPlan plan)
    {
        this.plan = plan;
        var used = plan
            .Trips.SelectMany(trip =>
                trip.Stops().Select(call => (call.Station, Platform: plan.Platforms.Of(trip, call)))
            )
            .Distinct();
        var fresh = new FreshIds(plan.Network.Stations.Select(station => station.Id));
        foreach (var station in used.GroupBy(stop => stop.Station).OrderBy(station => station.Key))
        {
            // No train may call at a station that has platforms under it.
            var id = plan.Network.Stations[station.Key].Id;
            var hasPlatforms = station.Any(stop => stop.Platform is not null);
            foreach (var stop in station.OrderBy(stop => stop.Platform, StringComparer.Ordinal))
                ids[stop] = hasPlatforms ? fresh.Claim($"{id}-{stop.Platform ?? "any"}") : id;
        }
        Stations = [.. ids.Keys.Select(stop => plan.Network.Stations[stop.Station]).Distinct()];
    }

    /// <summary>Those that trains stop at.</summary>
    public Station[] Stations { get; }

    public bool HasPlatforms => ids.Keys.Any(stop => stop.Platform is not null);

    /// <summary>Its <c>stop_name</c>, <c>stop_lat</c> and <c>stop_lon</c>.</summary>
    public static object?[] PlaceOf(Station station)
    {
        static string? Degrees(double? angle) => angle?.ToString("0.0#########");
        return [station.Name, Degrees(station.Latitude), Degrees(station.Longitude)];
    }

    public string Of(Trip trip, Call call) => ids[(call.Station, plan.Platforms.Of(trip, call))];

    public Sheet Sheet()
    {
        string[] header =
        [
            "stop_id",
            "stop_name",
            "stop_lat",
            "stop_lon",
            .. HasPlatforms ? ["location_type", "parent_station", "platform_code"] : Array.Empty<string>(),
        ];
        return new Sheet("stops.txt", header, Rows().Select(cells => cells[..header.Length]));
    }

    private IEnumerable<object?[]> Rows()
    {
        foreach (var stops in ids.GroupBy(stop => plan.Network.Stations[stop.Key.Station]))
        {
            var station = stops.Key;
            var place = PlaceOf(station);
            var platforms = stops.Where(stop => stop.Value != station.Id).ToList();
            yield return [station.Id, .. place, platforms.Count > 0 ? 1 : 0, null, null];
            foreach (var (stop, id) in platforms)
                yield return [id, .. place, 0, station.Id, stop.Platform];
        }
    }
}
