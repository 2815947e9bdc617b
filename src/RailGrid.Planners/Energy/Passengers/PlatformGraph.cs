using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The platforms as a graph, at scheduled speeds and with an average wait at each change, and the quickest ways on it.
/// </summary>
internal sealed class PlatformGraph
{
    private readonly SectionPlatform[] platforms;
    private readonly Network network;

    /// <summary>By platform: the mean seconds from a departure to that train's next.</summary>
    private readonly double[] meanRide;

    /// <summary>By platform: half the mean headway.</summary>
    private readonly double[] meanWait;

    /// <summary>
    /// The pairs of platforms that some train leaves from in turn, so that its passengers can stay on.
    /// </summary>
    private readonly HashSet<(int From, int To)> through = [];

    public PlatformGraph(Scenario scenario, SectionPlatform[] platforms, IEnumerable<Trip> trips)
    {
        this.platforms = platforms;
        network = scenario.Network;
        var all = Enumerable.Range(0, platforms.Length);
        Leaving = all.ToLookup(platform => platforms[platform].Section.From);
        Reaching = all.ToLookup(platform => platforms[platform].Section.To);

        var platformOf = all.ToDictionary(platform => platforms[platform].Section);
        var trains = new int[platforms.Length];
        meanRide = new double[platforms.Length];
        foreach (var trip in trips)
        {
            var before = SectionPlatform.None;
            foreach (var (from, to) in trip.Calls.Zip(trip.Calls.Skip(1)))
            {
                var platform = platformOf[new Section(from.Station, to.Station)];
                var seconds = to.Departure - from.Departure;
                trains[platform]++;
                meanRide[platform] += (seconds - meanRide[platform]) / trains[platform];
                through.Add((before, platform));
                before = platform;
            }
        }
        var period = scenario.End - scenario.Start;
        meanWait = Array.ConvertAll(trains, count => period / 2.0 / count);
    }

    /// <summary>By station: its platforms.</summary>
    public ILookup<int, int> Leaving { get; }

    /// <summary>By station: the platforms whose trains stop there next.</summary>
    public ILookup<int, int> Reaching { get; }

    public bool IsInterchange(int station)
    {
        var next = Leaving[station].Select(platform => platforms[platform].Section.To);
        var previous = Reaching[station].Select(platform => platforms[platform].Section.From);
        return next.Union(previous).Count() > 2;
    }

    public int Walk(int from, int to) =>
        network.Walk(platforms[to].Section.From, platforms[from].Line, platforms[to].Line);

    /// <summary>
    /// For those who arrive on a train from one platform, or from the street, and leave from another.
    /// </summary>
    public double SecondsToBoard(int from, int to)
    {
        if (from == SectionPlatform.None)
            return meanWait[to];
        if (through.Contains((from, to)))
            return 0;
        return Walk(from, to) == Transfer.Forbidden ? double.PositiveInfinity : Walk(from, to) + meanWait[to];
    }

    /// <summary>By platform. Dijkstra's algorithm, backwards from the destination.</summary>
    public QuickestWay[] QuickestTo(int destination)
    {
        var best = Array.ConvertAll(platforms, _ => new QuickestWay(double.PositiveInfinity, SectionPlatform.None));
        var queue = new PriorityQueue<int, (double Seconds, int Platform)>();
        void Offer(int platform, double onward, int next)
        {
            var seconds = meanRide[platform] + onward;
            if (seconds >= best[platform].Seconds)
                return;
            best[platform] = new QuickestWay(seconds, next);
            queue.Enqueue(platform, (seconds, platform));
        }

        foreach (var platform in Reaching[destination])
            Offer(platform, 0, SectionPlatform.None);
        while (queue.TryDequeue(out var next, out var queued))
        {
            var isOutdated = queued.Seconds != best[next].Seconds;
            if (isOutdated)
                continue;
            foreach (var platform in Reaching[platforms[next].Section.From])
                Offer(platform, SecondsToBoard(platform, next) + queued.Seconds, next);
        }
        return best;
    }
}

/// <param name="Seconds">From a departure at some platform to the destination; infinite if there is no way.</param>
/// <param name="Next">The platform after that one on the way, if any.</param>
internal readonly record struct QuickestWay(double Seconds, int Next);
