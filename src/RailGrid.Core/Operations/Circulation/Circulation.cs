namespace RailGrid.Core;

/// <summary>Which trainset works which trip.</summary>
/// <param name="Duties">Each trainset's trips, in order.</param>
internal sealed record Circulation(IReadOnlyList<IReadOnlyList<Trip>> Duties)
{
    public int Trainsets => Duties.Count;

    /// <summary>
    /// The fewest trainsets that work every trip, when a set's next trip starts where its last one ended. A departure
    /// takes the set that has waited longest, and a new one only if none is ready.
    /// </summary>
    public static Circulation Fewest(IEnumerable<Trip> trips, int turnaround)
    {
        var duties = new List<List<Trip>>();
        var resting = new Dictionary<int, PriorityQueue<int, (int Ready, int Trainset)>>();
        var inOrder = trips
            .OrderBy(trip => trip.Origin.Departure)
            .ThenBy(trip => trip.Destination.Arrival)
            .ThenBy(trip => trip.Name, StringComparer.Ordinal);
        foreach (var trip in inOrder)
        {
            resting.TryAdd(trip.Origin.Station, new());
            var waiting = resting[trip.Origin.Station];
            var isOneReady = waiting.TryPeek(out _, out var longest) && longest.Ready <= trip.Origin.Departure;
            var trainset = isOneReady ? waiting.Dequeue() : duties.Count;
            if (!isOneReady)
                duties.Add([]);
            duties[trainset].Add(trip);

            resting.TryAdd(trip.Destination.Station, new());
            resting[trip.Destination.Station].Enqueue(trainset, (trip.Destination.Arrival + turnaround, trainset));
        }
        return new Circulation(duties);
    }
}
