using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Where passengers can sensibly go, on entering a station or on arriving by train. At an interchange that is every
/// platform whose way is not much longer than the quickest and does not come back. How they split among those is the
/// plan's to decide.
/// </summary>
internal sealed class Ways
{
    private readonly SectionPlatform[] platforms;
    private readonly PlatformGraph graph;
    private readonly bool[] interchanges;

    /// <summary>By destination and platform.</summary>
    private readonly QuickestWay[][] quickest;
    private readonly Fork[] entering;
    private readonly Fork[] arriving;

    public Ways(Scenario scenario, SectionPlatform[] platforms, IEnumerable<Trip> trips)
    {
        this.platforms = platforms;
        graph = new PlatformGraph(scenario, platforms, trips);
        int[] stations = [.. Enumerable.Range(0, scenario.Network.Stations.Length)];
        PlatformsAt = Array.ConvertAll(stations, station => graph.Leaving[station].ToArray());
        interchanges = Array.ConvertAll(stations, graph.IsInterchange);
        quickest = Array.ConvertAll(stations, graph.QuickestTo);

        // A destination that nobody enters for in the period gets no choice, and so adds no decisions to a plan.
        var detour = scenario.Get(EnergySettings.Detour);
        var detours = new int[stations.Length];
        foreach (var flow in scenario.Flows().Where(flow => flow.Passengers > 0))
            detours[flow.Destination] = detour;

        Fork ForkAt(int station, int from) =>
            new(Array.ConvertAll(stations, destination => Options(station, from, destination, detours[destination])));
        entering = Array.ConvertAll(stations, station => ForkAt(station, SectionPlatform.None));
        arriving = [.. platforms.Select((platform, index) => ForkAt(platform.Section.To, index))];
    }

    public int[][] PlatformsAt { get; }

    public Fork Entering(int station) => entering[station];

    /// <summary>At the far end of a platform's section.</summary>
    public Fork Arriving(int platform) => arriving[platform];

    public bool IsInterchange(int station) => interchanges[station];

    public bool Leads(int platform, int destination) => double.IsFinite(quickest[destination][platform].Seconds);

    public int Walk(int from, int to) => graph.Walk(from, to);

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
                seconds += byDestination[destination] * quickest[destination][platform].Seconds;
        }
        return seconds;
    }

    /// <param name="from">The platform that the passengers' train came from, or none for the street.</param>
    private int[] Options(int station, int from, int destination, int detour)
    {
        if (station == destination)
            return [];
        var onward = quickest[destination];
        double Seconds(int platform) => graph.SecondsToBoard(from, platform) + onward[platform].Seconds;
        int[] ranked = [.. PlatformsAt[station].Where(platform => double.IsFinite(Seconds(platform))).OrderBy(Seconds)];
        if (ranked.Length == 0 || !interchanges[station])
            return [.. ranked.Take(1)];

        var tooLong = Seconds(ranked[0]) + detour;
        bool IsSensible(int platform) =>
            Seconds(platform) < tooLong && !TurnsBack(from, platform) && !ComesBack(onward, platform, station);
        return [ranked[0], .. ranked.Skip(1).Where(IsSensible)];
    }

    private bool TurnsBack(int from, int to) =>
        from != SectionPlatform.None && platforms[to].Section.To == platforms[from].Section.From;

    private bool ComesBack(QuickestWay[] onward, int first, int station)
    {
        for (var platform = first; platform != SectionPlatform.None; platform = onward[platform].Next)
        {
            if (platforms[platform].Section.To == station)
                return true;
        }
        return false;
    }
}
