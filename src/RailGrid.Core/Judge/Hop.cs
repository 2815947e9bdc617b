namespace RailGrid.Core;

/// <summary>One train between two consecutive stops. <paramref name="Index"/> counts the trip's hops from 0.</summary>
internal readonly record struct Hop(int Departure, int Trip, int Index, int Origin, int Target, int Arrival)
{
    /// <summary>Every hop in the order passengers meet them: by departure, then by trip name.</summary>
    public static Hop[] InOrder(IReadOnlyList<Trip> trips)
    {
        var hops = new List<Hop>();
        foreach (var trip in Enumerable.Range(0, trips.Count).OrderBy(trip => trips[trip].Name, StringComparer.Ordinal))
        {
            var stops = trips[trip].Stops();
            for (var i = 0; i + 1 < stops.Length; i++)
            {
                hops.Add(
                    new Hop(stops[i].Departure, trip, i, stops[i].Station, stops[i + 1].Station, stops[i + 1].Arrival)
                );
            }
        }
        var ordered = hops.ToArray();
        // Array.Sort is not stable, so each key ends in the place that its hop has by name.
        var keys = new long[ordered.Length];
        for (var n = 0; n < keys.Length; n++)
            keys[n] = ((long)ordered[n].Departure << 32) + n;
        Array.Sort(keys, ordered);
        return ordered;
    }
}
