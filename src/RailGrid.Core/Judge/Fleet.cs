namespace RailGrid.Core;

/// <summary>
/// The fewest trainsets that work every trip, when a set's next trip starts where its last one ended.
/// </summary>
internal static class Fleet
{
    /// <summary>
    /// Each trainset's trips, in order. A departure takes the set that has waited longest, and a new one only if none
    /// waits.
    /// </summary>
    public static List<List<Trip>> Duties(IReadOnlyList<Trip> trips, int turnaround)
    {
        var duties = new List<List<Trip>>();
        var resting = new Dictionary<int, PriorityQueue<int, (int Ready, int Set)>>();
        foreach (
            var (trip, stops) in trips
                .Select(trip => (trip, stops: trip.Stops()))
                .Where(run => run.stops.Length > 0)
                .OrderBy(run => run.stops[0].Departure)
                .ThenBy(run => run.stops[^1].Arrival)
                .ThenBy(run => run.trip.Name, StringComparer.Ordinal)
        )
        {
            if (
                resting.TryGetValue(stops[0].Station, out var waiting)
                && waiting.TryPeek(out var set, out var first)
                && first.Ready <= stops[0].Departure
            )
            {
                waiting.Dequeue();
            }
            else
            {
                set = duties.Count;
                duties.Add([]);
            }
            duties[set].Add(trip);
            resting.TryAdd(stops[^1].Station, new());
            resting[stops[^1].Station].Enqueue(set, (stops[^1].Arrival + turnaround, set));
        }
        return duties;
    }
}
