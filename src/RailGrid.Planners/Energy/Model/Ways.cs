using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>The platforms that passengers at one place may go to, for each destination, the quickest first.</summary>
internal sealed class Fork
{
    public Fork(int[][] to)
    {
        To = to;
        Offsets = new int[to.Length];
        for (var destination = 0; destination < to.Length; destination++)
        {
            Offsets[destination] = Decisions;
            Decisions = Decisions + Math.Max(0, to[destination].Length - 1);
        }
    }

    public int[][] To { get; }

    /// <summary>Where each destination's splitting rates start among this fork's.</summary>
    public int[] Offsets { get; }

    public int Decisions { get; }
}

/// <summary>
/// Where passengers can sensibly go, on entering a station or on arriving by train. At an interchange that is every
/// platform whose way is not much longer than the quickest and does not come back. How they split among those is the
/// plan's to decide.
/// </summary>
internal sealed class Ways
{
    private readonly Platform[] platforms;
    private readonly Network network;
    private readonly double[] riding;
    private readonly double[] waiting;
    private readonly HashSet<(int From, int To)> through = [];
    private readonly bool[] interchanges;

    /// <summary>
    /// By destination and platform: the seconds to go from a departure, and the next platform on that way.
    /// </summary>
    private readonly (double Seconds, int Next)[][] toGo;
    private readonly Fork[] entering;
    private readonly Fork[] arriving;

    public Ways(Scenario scenario, Platform[] platforms, IEnumerable<Call[]> trips)
    {
        this.platforms = platforms;
        network = scenario.Network;
        var indexOf = platforms.Index().ToDictionary(platform => platform.Item.Section, platform => platform.Index);
        var trains = new int[platforms.Length];
        riding = new double[platforms.Length];
        foreach (var calls in trips)
        {
            for (int call = 1, before = -1; call < calls.Length; call++)
            {
                var platform = indexOf[new(calls[call - 1].Station, calls[call].Station)];
                riding[platform] +=
                    (calls[call].Departure - calls[call - 1].Departure - riding[platform]) / ++trains[platform];
                through.Add((before, platform));
                before = platform;
            }
        }
        waiting = Array.ConvertAll(trains, count => (scenario.End - scenario.Start) / 2.0 / count);

        int[] stations = [.. Enumerable.Range(0, network.Stations.Length)];
        int[] all = [.. Enumerable.Range(0, platforms.Length)];
        var leaving = all.ToLookup(platform => platforms[platform].Section.From);
        var reaching = all.ToLookup(platform => platforms[platform].Section.To);
        PlatformsAt = Array.ConvertAll(stations, station => leaving[station].ToArray());
        interchanges = Array.ConvertAll(stations, station =>
            leaving[station]
                .Select(platform => platforms[platform].Section.To)
                .Union(reaching[station].Select(platform => platforms[platform].Section.From))
                .Count() > 2
        );
        toGo = Array.ConvertAll(stations, destination => Quickest(destination, reaching));
        var detour = scenario.Get(EnergySettings.Detour);
        var wanted = scenario.Flows().Where(flow => flow.Passengers > 0).Select(flow => flow.Destination).ToHashSet();
        Fork At(int station, int from) =>
            new(
                Array.ConvertAll(stations, destination =>
                    Options(station, from, destination, wanted.Contains(destination) ? detour : 0)
                )
            );
        entering = Array.ConvertAll(stations, station => At(station, -1));
        arriving = Array.ConvertAll(all, platform => At(platforms[platform].Section.To, platform));
    }

    public int[][] PlatformsAt { get; }

    public Fork Entering(int station) => entering[station];

    /// <summary>At the far end of a platform's section.</summary>
    public Fork Arriving(int platform) => arriving[platform];

    public bool IsInterchange(int station) => interchanges[station];

    public bool Leads(int platform, int destination) => double.IsFinite(toGo[destination][platform].Seconds);

    /// <summary>
    /// Passenger seconds from a departure, at scheduled speeds and with an average wait at each change.
    /// </summary>
    public T SecondsToGo<T>(int platform, T[] byDestination)
        where T : struct, IReal<T>
    {
        T seconds = 0;
        for (var destination = 0; destination < byDestination.Length; destination++)
        {
            if (!byDestination[destination].IsNothing && Leads(platform, destination))
                seconds += byDestination[destination] * toGo[destination][platform].Seconds;
        }
        return seconds;
    }

    public int Walk(int from, int to) =>
        network.Walk(platforms[to].Section.From, platforms[from].Line, platforms[to].Line);

    private double Boarding(int from, int to) =>
        from < 0 ? waiting[to]
        : through.Contains((from, to)) ? 0
        : Walk(from, to) + waiting[to];

    private (double Seconds, int Next)[] Quickest(int destination, ILookup<int, int> reaching)
    {
        var best = Array.ConvertAll(platforms, _ => (Seconds: double.PositiveInfinity, Next: -1));
        var queue = new PriorityQueue<int, (double Seconds, int)>();
        void Offer(int platform, double onward, int next)
        {
            if (riding[platform] + onward >= best[platform].Seconds)
                return;
            best[platform] = (riding[platform] + onward, next);
            queue.Enqueue(platform, (best[platform].Seconds, platform));
        }
        foreach (var platform in reaching[destination])
            Offer(platform, 0, -1);
        while (queue.TryDequeue(out var next, out var key))
        {
            foreach (var platform in key.Seconds == best[next].Seconds ? reaching[platforms[next].Section.From] : [])
                Offer(platform, Boarding(platform, next) + key.Seconds, next);
        }
        return best;
    }

    private int[] Options(int station, int from, int destination, int detour)
    {
        var onward = toGo[destination];
        double Seconds(int platform) => Boarding(from, platform) + onward[platform].Seconds;
        bool TurnsBack(int platform) => from >= 0 && platforms[platform].Section.To == platforms[from].Section.From;
        bool ComesBack(int platform) =>
            platform >= 0 && (platforms[platform].Section.To == station || ComesBack(onward[platform].Next));
        int[] ranked =
        [
            .. PlatformsAt[station]
                .Where(platform => station != destination && double.IsFinite(Seconds(platform)))
                .OrderBy(Seconds),
        ];
        return
        [
            .. ranked.Where(
                (platform, rank) =>
                    rank == 0
                    || (
                        interchanges[station]
                        && Seconds(platform) < Seconds(ranked[0]) + detour
                        && !TurnsBack(platform)
                        && !ComesBack(platform)
                    )
            ),
        ];
    }
}
