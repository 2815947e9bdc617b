namespace RailGrid.Core;

/// <summary>A section as an empty run takes it: by its fleet's quickest track, at that line's running time.</summary>
internal readonly record struct EmptyHop(Track Track, int Seconds);

/// <summary>Where one fleet's trainsets can run empty, and how fast.</summary>
internal sealed class FleetTrack
{
    private readonly Fleet fleet;
    private readonly TrackGraph graph;
    private readonly Dictionary<Section, EmptyHop> hops = [];
    private readonly Dictionary<int, Dictionary<int, (int Seconds, int Previous)>> quickest = [];

    public FleetTrack(Fleet fleet)
    {
        this.fleet = fleet;
        graph = new TrackGraph(fleet.Patterns);
        foreach (var pattern in fleet.Patterns)
        {
            foreach (var (call, section) in pattern.Sections().Index())
            {
                var hop = new EmptyHop(
                    new Track(section, pattern.Tracks?[call + 1] ?? ""),
                    pattern.RunningTimeFrom(call)
                );
                if (!hops.TryGetValue(section, out var known) || hop.Seconds < known.Seconds)
                    hops[section] = hop;
            }
        }
    }

    public bool Serves(int station) => hops.Keys.Any(section => section.From == station || section.To == station);

    public EmptyHop? Over(Section section) => hops.TryGetValue(section, out var hop) ? hop : null;

    /// <summary>The quickest way between two stations. Null if there is none.</summary>
    public EmptyHop[]? Way(int from, int to)
    {
        if (!quickest.TryGetValue(from, out var reached))
        {
            reached = graph.QuickestFrom(from);
            quickest[from] = reached;
        }
        if (!reached.ContainsKey(to))
            return null;
        var way = new Stack<EmptyHop>();
        for (var station = to; station != from; station = reached[station].Previous)
            way.Push(hops[new Section(reached[station].Previous, station)]);
        return [.. way];
    }

    /// <summary>An empty run of this fleet over some calls.</summary>
    public Trip EmptyRun(string name, IReadOnlyList<Call> calls)
    {
        string TrackTo(int call) =>
            call == 0 ? "" : Over(new Section(calls[call - 1].Station, calls[call].Station))?.Track.Name ?? "";
        Call Passing(Call call, int index) => call with { Stops = index == 0 || index == calls.Count - 1 };
        return new Trip(name, fleet.Patterns[0].Line, Direction: 0, [.. calls.Select(Passing)])
        {
            IsEmptyRun = true,
            Tracks = [.. Enumerable.Range(0, calls.Count).Select(TrackTo)],
        };
    }
}
