namespace RailGrid.Core;

/// <summary>
/// What the room in each trip is worth. Without it, its load would go in the trains behind it on each section, which
/// would be more crowded, and might leave some behind. It is an estimate, since passengers may have other routes.
/// </summary>
internal sealed class Spill(IReadOnlyList<Trip> trips, Loading loading, double crowdingWeight)
{
    /// <summary>Passengers find another way rather than wait longer for room.</summary>
    private const int LongestWait = 30 * Clock.Minute;

    private readonly Hop[] hops = loading.Hops;

    /// <summary>By trip.</summary>
    public double[] Seconds()
    {
        var crowded = new double[trips.Count];
        var waited = new double[trips.Count];
        foreach (var section in Enumerable.Range(0, hops.Length).GroupBy(hop => (hops[hop].Origin, hops[hop].Target)))
        {
            int[] inOrder = [.. section];
            foreach (var (place, hop) in inOrder.Index())
            {
                var (crowding, waiting) = Without(hop, inOrder.AsSpan(place + 1));
                crowded[hops[hop].Trip] += crowdingWeight * crowding;

                // Those who are left behind on one section are not there to be left on the next.
                waited[hops[hop].Trip] = Math.Max(waited[hops[hop].Trip], waiting);
            }
        }

        return [.. crowded.Zip(waited, (crowding, waiting) => crowding + waiting)];
    }

    private (double Crowding, double Waiting) Without(int hop, ReadOnlySpan<int> later)
    {
        var left = loading.Loads[hop].Riding;
        var crowding = -CrowdedSeconds(hop, left);
        double waiting = 0;
        for (var place = 0; place < later.Length && left > 0; place++)
        {
            var next = later[place];
            if (hops[next].Departure - hops[hop].Departure > LongestWait)
                break;
            var load = loading.Loads[next].Riding;
            var taken = Math.Clamp(loading.Trains[hops[next].Trip].Capacity - load, 0, left);
            crowding += CrowdedSeconds(next, load + taken) - CrowdedSeconds(next, load);
            left -= taken;
            if (place + 1 < later.Length)
                waiting += left * Math.Min(LongestWait, hops[later[place + 1]].Departure - hops[next].Departure);
        }

        return (crowding, waiting);
    }

    /// <summary>With the stand before it.</summary>
    private double CrowdedSeconds(int hop, double load)
    {
        var train = loading.Trains[hops[hop].Trip];
        if (train.Crowded(load) == 0)
            return 0;
        var left = trips[hops[hop].Trip].Stops()[hops[hop].Index];
        return train.CrowdedSeconds(
            load - loading.Loads[hop].Boarded,
            left.Departure - left.Arrival,
            load,
            hops[hop].Arrival - hops[hop].Departure
        );
    }
}
