namespace RailGrid.Core;

/// <summary>The sections that some lines run over, as a graph.</summary>
internal sealed class TrackGraph(IEnumerable<Pattern> patterns)
{
    /// <summary>By station: each section that leaves it, with its shortest running time.</summary>
    private readonly ILookup<int, (Section Section, int Seconds)> leaving = patterns
        .SelectMany(TimedSections)
        .OrderBy(hop => hop.Seconds)
        .DistinctBy(hop => hop.Section)
        .ToLookup(hop => hop.Section.From);

    public IEnumerable<Section> Sections => leaving.SelectMany(hops => hops).Select(hop => hop.Section);

    /// <summary>Stations with more than two neighbours: where lines meet, part or cross.</summary>
    public IEnumerable<int> Junctions()
    {
        var bothWays = Sections.SelectMany(section => new[] { section, new Section(section.To, section.From) });
        var neighbours = bothWays.Distinct().CountBy(section => section.From);
        return neighbours.Where(station => station.Value > 2).Select(station => station.Key);
    }

    /// <summary>
    /// For each station that can be reached, the least running time and the station before it on that path.
    /// </summary>
    public Dictionary<int, (int Seconds, int Previous)> QuickestFrom(int start)
    {
        var found = new Dictionary<int, (int, int)>();
        var open = new PriorityQueue<Section, int>([(new Section(start, start), 0)]);
        while (open.TryDequeue(out var last, out var seconds))
        {
            if (!found.TryAdd(last.To, (seconds, last.From)))
                continue;
            foreach (var hop in leaving[last.To])
                open.Enqueue(hop.Section, seconds + hop.Seconds);
        }
        return found;
    }

    /// <summary>The stations one can travel to, the start among them.</summary>
    public HashSet<int> Reach(int start, Section? closed = null)
    {
        var reached = new HashSet<int> { start };
        var open = new Stack<int>([start]);
        while (open.TryPop(out var station))
        {
            foreach (var (section, _) in leaving[station])
            {
                if (section != closed && reached.Add(section.To))
                    open.Push(section.To);
            }
        }
        return reached;
    }

    private static IEnumerable<(Section Section, int Seconds)> TimedSections(Pattern pattern) =>
        pattern.Sections().Select((section, call) => (section, pattern.RunningTimeFrom(call)));
}
