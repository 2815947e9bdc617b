namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The simpler demand of §5.2.1. Each passenger keeps to one route, with the fewest changes, and only their wait at
/// the first change counts.
/// </summary>
internal sealed class TransferDirections
{
    private readonly Interchanges graph;
    private readonly (Link Link, double Passengers)[] flows;

    public TransferDirections(JourneyTables tables)
    {
        graph = tables.Graph;
        var passengers = new OrderedDictionary<Link, double>();
        for (var origin = 0; origin < tables.Boardings.Length; origin++)
        {
            var ways = FewestChanges(tables, origin);
            for (var destination = 0; destination < tables.Approaches.Length; destination++)
            {
                var count = tables.Demand.Row(origin)[destination];
                if (count == 0 || tables.Direct.Row(origin)[destination] < JourneyTables.Unreached)
                    continue;
                var last = tables
                    .Approaches[destination]
                    .Where(way => ways.ContainsKey(way.Node))
                    .MinBy(way => (ways[way.Node].Changes, ways[way.Node].Start + way.After));
                var first = ways[last.Node].FirstChange!.Value;
                passengers[first] = passengers.GetValueOrDefault(first) + count;
            }
        }
        flows = [.. passengers.Select(flow => (flow.Key, flow.Value))];
    }

    /// <param name="Start">
    /// When the train set out, counting from the passenger's departure, if no change meant a wait.
    /// </param>
    private sealed record Way(int Changes, int Start, Link? FirstChange);

    public RouteChange[] Routes() =>
        Array.ConvertAll(flows, flow => new RouteChange(
            ~graph.Nodes[flow.Link.From].Pattern,
            graph.Nodes[flow.Link.To].Pattern,
            flow.Link.Lead,
            flow.Passengers
        ));

    public double WaitMinutes(int[] plan)
    {
        double seconds = 0;
        foreach (var (link, passengers) in flows)
            seconds += passengers * link.Connection(plan, graph.Nodes).Wait;
        return seconds / 60;
    }

    /// <summary>For each node that can be left, the best way to be aboard there.</summary>
    private Dictionary<int, Way> FewestChanges(JourneyTables tables, int origin)
    {
        var leaves = new Dictionary<int, Way>();
        var arrived = new HashSet<int>();
        var open = new PriorityQueue<(int Node, bool Arriving, Way Way), (int, int, int)>();
        void Reach(int node, bool arriving, Way way)
        {
            if (node >= 0)
            {
                open.Enqueue(
                    (node, arriving, way),
                    (way.Changes, way.Start + graph.CallOf(graph.Nodes[node]).Departure, node)
                );
            }
        }

        foreach (var boarding in tables.Boardings[origin])
            Reach(tables.Sources[boarding.Source], arriving: true, new Way(0, -boarding.After, null));
        while (open.TryDequeue(out var at, out _))
        {
            if (leaves.TryAdd(at.Node, at.Way))
                Reach(tables.Next[at.Node], arriving: true, at.Way);
            if (!at.Arriving || !arrived.Add(at.Node))
                continue;
            foreach (var link in tables.LinksFrom[at.Node])
            {
                Reach(
                    link.To,
                    arriving: false,
                    new Way(at.Way.Changes + 1, at.Way.Start + link.Lead, at.Way.FirstChange ?? link)
                );
            }
        }
        return leaves;
    }
}
