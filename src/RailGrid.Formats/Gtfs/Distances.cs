using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Kilometres along a line from its first station, by <c>shape_dist_traveled</c> or else by the trip's shape.
/// </summary>
internal sealed class Distances
{
    private const double FurthestFromShape = 500;

    /// <summary>The reference leaves the unit open: feet, metres, kilometres or miles, in metres.</summary>
    private static readonly double[] Units = [0.3048, 1, 1000, 1609.344];
    private readonly Dictionary<string, List<(int Sequence, Place Place)>> shapes;

    public Distances(FeedFiles feed, IEnumerable<StopPattern> patterns)
    {
        shapes = patterns
            .Select(pattern => pattern.Runs[0].Source.Shape)
            .OfType<string>()
            .Distinct()
            .ToDictionary(id => id, _ => new List<(int, Place)>());
        if (shapes.Count == 0 || !feed.Has("shapes.txt"))
            return;
        using var row = feed.Open("shapes.txt", "shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence");
        Column id = row.Column("shape_id");
        Column lat = row.Column("shape_pt_lat");
        Column lon = row.Column("shape_pt_lon");
        Column sequence = row.Column("shape_pt_sequence");
        var wanted = shapes.GetAlternateLookup<ReadOnlySpan<char>>();
        row.ForEachRow(() =>
        {
            if (wanted.TryGetValue(row[id], out var points))
            {
                points.Add(
                    (
                        row.Whole(sequence, 0, int.MaxValue),
                        new Place(row.Number(lat, -90, 90), row.Number(lon, -180, 180))
                    )
                );
            }
        });
    }

    /// <summary>Null if the feed has no distances, or none that agree with where the stops are.</summary>
    public double?[]? Along(StopPattern pattern, StationGrouping stations)
    {
        var trip = pattern.Runs[0].Source;
        var stopping = trip.Calls.FindAll(call => call.Stops);
        var calls = stopping
            .Where((call, index) => index == 0 || stations[call.Stop] != stations[stopping[index - 1].Stop])
            .ToList();
        if (calls.Count != pattern.Stations.Length || calls.Exists(call => call.Stop.Place is null))
            return null;
        Place[] places = [.. calls.Select(call => call.Stop.Place!.Value)];
        var direct = places.Zip(places.Skip(1), (from, to) => from.MetresTo(to)).Sum();
        Place[] shape =
        [
            .. (shapes.GetValueOrDefault(trip.Shape ?? "") ?? [])
                .OrderBy(point => point.Sequence)
                .Select(point => point.Place),
        ];

        // Track is never shorter than the straight line, and seldom twice as long. Some feeds use one shape for both
        // directions.
        var metres = Units
            .Select(double[]? (unit) => [.. calls.Select(call => call.Distance * unit)])
            .Concat(new[] { shape, [.. Enumerable.Reverse(shape)] }.Select(points => Project(places, points)))
            .FirstOrDefault(at =>
                at is not null
                && (at[^1] - at[0]) / direct is > 0.95 and < 2.5
                && at.Zip(at.Skip(1)).All(hop => hop.First < hop.Second)
            );
        return metres?.Select(at => (double?)Math.Round((at - metres[0]) / 1000, 3)).ToArray();
    }

    /// <summary>
    /// Places the stops on the shape in order, with the least total offset. The nearest point alone would go wrong on a
    /// loop.
    /// </summary>
    private static double[]? Project(Place[] stops, Place[] shape)
    {
        if (shape.Length < 2)
            return null;
        var start = new double[shape.Length];
        for (var i = 1; i < shape.Length; i++)
            start[i] = start[i - 1] + shape[i - 1].MetresTo(shape[i]);

        var cost = new double[shape.Length - 1];
        var previous = new int[stops.Length, shape.Length - 1];
        for (var stop = 0; stop < stops.Length; stop++)
        {
            var least = double.MaxValue;
            var where = 0;
            for (var piece = 0; piece < cost.Length; piece++)
            {
                if (cost[piece] < least)
                {
                    least = cost[piece];
                    where = piece;
                }
                cost[piece] = least + Foot(stops[stop], shape[piece], shape[piece + 1]).Offset;
                previous[stop, piece] = where;
            }
        }

        var metres = new double[stops.Length];
        for (
            int stop = stops.Length - 1, piece = Array.IndexOf(cost, cost.Min());
            stop >= 0;
            piece = previous[stop--, piece]
        )
        {
            var (share, offset) = Foot(stops[stop], shape[piece], shape[piece + 1]);
            if (offset > FurthestFromShape)
                return null;
            metres[stop] = double.Lerp(start[piece], start[piece + 1], share);
        }
        return metres;
    }

    private static (double Share, double Offset) Foot(Place stop, Place from, Place to)
    {
        var (x, y) = from.OffsetOf(stop);
        var (dx, dy) = from.OffsetOf(to);
        var share = dx == 0 && dy == 0 ? 0 : Math.Clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
        return (share, double.Hypot(x - share * dx, y - share * dy));
    }
}
