namespace RailGrid.Core;

/// <summary>
/// Where trains go on as another line with their passengers seated, and which trips of a timetable do. That follows
/// from the times alone, so it is the same for a timetable from anywhere.
/// </summary>
internal sealed class ThroughRunning
{
    public const int Ends = -1;

    public static readonly ThroughRunning None = new([]);

    private readonly List<ThroughLink> links = [];

    public ThroughRunning(IEnumerable<ThroughLink> inOrder)
    {
        foreach (var link in inOrder)
            links.Add(link with { ClosesRing = Leads(link.To, link.From) });
    }

    public IReadOnlyList<ThroughLink> Links => links;

    /// <summary>Those by which the trains of a line go on from a station.</summary>
    public IEnumerable<ThroughLink> After(LineWay way, int station) =>
        links.Where(link => link.From == way && link.Station == station);

    /// <summary>Those by which the trains of a line come to a station.</summary>
    public IEnumerable<ThroughLink> Before(LineWay way, int station) =>
        links.Where(link => link.To == way && link.Station == station);

    /// <summary>Before it or after it.</summary>
    public IEnumerable<string> LinesLinkedTo(string line) =>
        links
            .Where(link => link.From.Line == line || link.To.Line == line)
            .Select(link => link.From.Line == line ? link.To.Line : link.From.Line);

    /// <summary>By trip of one day: the trip that its train goes on as, or <see cref="Ends"/>.</summary>
    /// <param name="roundRings">Otherwise a train counts as a new one on each lap.</param>
    public int[] Onward(IReadOnlyList<Trip> trips, bool roundRings = true)
    {
        var onward = new int[trips.Count];
        Array.Fill(onward, Ends);
        if (links.Count == 0)
            return onward;

        var isTaken = new bool[trips.Count];
        var chosen = new List<Pairing>();
        foreach (var pairing in Candidates(trips).OrderBy(pairing => (pairing.Stray, pairing.Arrival)))
        {
            if (onward[pairing.From] != Ends || isTaken[pairing.To])
                continue;
            onward[pairing.From] = pairing.To;
            isTaken[pairing.To] = true;
            chosen.Add(pairing);
        }

        // The trains of one link leave in the order in which they came.
        foreach (var alike in chosen.GroupBy(pairing => pairing.Link))
        {
            var arrivals = alike.OrderBy(pairing => pairing.Arrival);
            var departures = alike.OrderBy(pairing => pairing.Departure);
            foreach (var (arriving, leaving) in arrivals.Zip(departures))
                onward[arriving.From] = roundRings || !alike.Key.ClosesRing ? leaving.To : Ends;
        }
        return onward;
    }

    /// <summary>By trip: the first trip of its train.</summary>
    public int[] TrainOf(IReadOnlyList<Trip> trips)
    {
        var trainOf = new int[trips.Count];
        foreach (var chain in Chains(Onward(trips)))
            chain.ForEach(trip => trainOf[trip] = chain[0]);
        return trainOf;
    }

    /// <summary>Each train as one trip, with <see cref="Trip.Legs"/> if it has several.</summary>
    public IReadOnlyList<Trip> Join(IReadOnlyList<Trip> trips, bool roundRings = true)
    {
        if (links.Count == 0)
            return trips;
        var chains = Chains(Onward(trips, roundRings));
        return [.. chains.Select(chain => Trip.Through([.. chain.Select(trip => trips[trip])]))];
    }

    private static IEnumerable<List<int>> Chains(int[] onward)
    {
        foreach (var first in Enumerable.Range(0, onward.Length).Except(onward))
        {
            List<int> chain = [first];
            while (onward[chain[^1]] != Ends)
                chain.Add(onward[chain[^1]]);
            yield return chain;
        }
    }

    private bool Leads(LineWay start, LineWay end)
    {
        var reached = new HashSet<LineWay> { start };
        var open = new Stack<LineWay>([start]);
        while (open.TryPop(out var way))
        {
            foreach (var link in links.Where(link => link.From == way && !link.ClosesRing && reached.Add(link.To)))
                open.Push(link.To);
        }
        return reached.Contains(end);
    }

    private IEnumerable<Pairing> Candidates(IReadOnlyList<Trip> trips)
    {
        // A trip that takes no time could go on as itself.
        var carrying = trips
            .Index()
            .Where(trip => !trip.Item.IsEmptyRun && trip.Item.Destination.Arrival > trip.Item.Origin.Departure)
            .OrderBy(trip => trip.Item.Name, StringComparer.Ordinal)
            .ToList();
        var ending = carrying.ToLookup(
            trip => (LineWay.Of(trip.Item), trip.Item.Destination.Station),
            trip => (Trip: trip.Index, Time: trip.Item.Destination.Arrival)
        );
        var starting = carrying.ToLookup(
            trip => (LineWay.Of(trip.Item), trip.Item.Origin.Station),
            trip => (Trip: trip.Index, Time: trip.Item.Origin.Departure)
        );
        return from link in links
            from arrival in ending[(link.From, link.Station)]
            from departure in starting[(link.To, link.Station)]
            where departure.Time >= arrival.Time && departure.Time <= arrival.Time + link.LongestStand
            select new Pairing(link, arrival.Trip, arrival.Time, departure.Trip, departure.Time);
    }

    private sealed record Pairing(ThroughLink Link, int From, int Arrival, int To, int Departure)
    {
        /// <summary>How far it is from the usual stand.</summary>
        public int Stray => Math.Abs(Departure - Arrival - Link.Stand);
    }
}
