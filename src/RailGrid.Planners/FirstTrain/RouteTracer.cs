namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Passengers who make a change after the same earlier changes. A list of these is a tree, parents first.
/// </summary>
/// <param name="Parent">The change before, or ~pattern for those still on that pattern's first train.</param>
/// <param name="Onto">The pattern they change to.</param>
/// <param name="Lead">As in <see cref="Link"/>.</param>
internal readonly record struct RouteChange(int Parent, int Onto, int Lead, double Passengers);

/// <summary>Reads back, from a kernel's labels, the routes that passengers take under one plan. One a thread.</summary>
internal sealed class RouteTracer(JourneyTables tables, TravelTimeKernel kernel)
{
    private const int Unknown = int.MinValue;
    private readonly Node[] nodes = tables.Graph.Nodes;
    private readonly ILookup<int, Link> linksInto = tables.Graph.Links.ToLookup(link => link.To);
    private readonly List<RouteChange> changes = [];
    private readonly Dictionary<(int Parent, int From, int To), int> known = [];
    private readonly int[] lastChange = new int[tables.Next.Length];
    private readonly double[][] bound = [.. tables.Sources.Select(_ => new double[tables.Approaches.Length])];
    private readonly float[] quickest = new float[tables.Approaches.Length];
    private readonly int[] via = new int[tables.Approaches.Length];

    public RouteChange[] Trace(int[] plan)
    {
        kernel.TravelMinutes(plan);
        ShareOutDemand(plan);
        changes.Clear();
        known.Clear();
        for (var source = 0; source < bound.Length; source++)
        {
            Array.Fill(lastChange, Unknown);
            for (var destination = 0; destination < quickest.Length; destination++)
            {
                if (bound[source][destination] == 0)
                    continue;
                var ways = tables.Approaches[destination];
                var way = 0;
                while (kernel.Leaving(ways[way].Node, source) + ways[way].After != kernel.Arrivals(source)[destination])
                    way++;
                if (Leave(source, ways[way].Node) is >= 0 and var last)
                    Add(last, bound[source][destination]);
            }
        }
        for (var change = changes.Count - 1; change >= 0; change--)
        {
            if (changes[change].Parent >= 0)
                Add(changes[change].Parent, changes[change].Passengers);
        }
        return [.. changes];
    }

    private void Add(int change, double passengers) =>
        changes[change] = changes[change] with { Passengers = changes[change].Passengers + passengers };

    /// <summary>Gives each pair's passengers to the source that serves them best, unless they need no change.</summary>
    private void ShareOutDemand(int[] plan)
    {
        foreach (var row in bound)
            Array.Clear(row);
        for (var origin = 0; origin < quickest.Length; origin++)
        {
            tables.Direct.Row(origin)[..quickest.Length].CopyTo(quickest);
            Array.Fill(via, -1);
            foreach (var (source, pattern, after) in tables.Boardings[origin])
            {
                var arrivals = kernel.Arrivals(source);
                float start = plan[pattern] + after;
                for (var destination = 0; destination < quickest.Length; destination++)
                {
                    if (arrivals[destination] - start < quickest[destination])
                    {
                        quickest[destination] = arrivals[destination] - start;
                        via[destination] = source;
                    }
                }
            }
            var demand = tables.Demand.Row(origin);
            for (var destination = 0; destination < quickest.Length; destination++)
            {
                if (via[destination] >= 0)
                    bound[via[destination]][destination] += demand[destination];
            }
        }
    }

    /// <summary>The last change of those who leave a node as early as they can.</summary>
    private int Leave(int source, int node)
    {
        if (lastChange[node] != Unknown)
            return lastChange[node];
        var train = kernel.Leaving(node, source);
        if (kernel.Arriving(node, source) == train)
            return lastChange[node] = Arrive(source, node);
        foreach (var link in linksInto[node])
        {
            if (kernel.Arriving(link.From, source) + link.Lead > train)
                continue;
            var parent = Arrive(source, link.From);
            if (known.TryAdd((parent, link.From, node), changes.Count))
                changes.Add(new RouteChange(parent, nodes[node].Pattern, link.Lead, 0));
            return lastChange[node] = known[(parent, link.From, node)];
        }
        throw new InvalidOperationException("a label has no change that explains it");
    }

    private int Arrive(int source, int node) =>
        node == tables.Sources[source] ? ~nodes[node].Pattern : Leave(source, node - 1);
}
