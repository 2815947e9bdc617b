using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>All that <see cref="TravelTimeKernel"/> needs and no plan changes. Shared between threads.</summary>
internal sealed class JourneyTables
{
    /// <summary>Finite, since it is multiplied by the zero demand of a pair that no route joins.</summary>
    public const float Unreached = 1e9f;

    public JourneyTables(Interchanges graph, int stations, Flow[] flows)
    {
        Graph = graph;
        Next = [.. graph.Nodes.Select(graph.NodeAfter)];
        var leaving = graph.Links.ToLookup(link => link.From);
        LinksFrom = [.. graph.Nodes.Select((_, node) => leaving[node].ToArray())];

        // Everyone who boards between the same two interchanges is on the same train at the second: they are one
        // source.
        Sources = [.. Enumerable.Range(0, graph.Nodes.Length).Where(node => graph.Nodes[node].Call > 0)];
        Boardings =
        [
            .. Enumerable
                .Range(0, stations)
                .Select(station =>
                    graph
                        .CallsAt[station]
                        .Select(call => new Boarding(
                            Array.IndexOf(Sources, graph.NodeAfter(call)),
                            call.Pattern,
                            graph.CallOf(call).Departure
                        ))
                        .Where(b => b.Source >= 0)
                        .ToArray()
                ),
        ];
        Approaches =
        [
            .. Enumerable
                .Range(0, stations)
                .Select(station =>
                    graph
                        .CallsAt[station]
                        .Select(call => new Approach(graph.NodeBefore(call), graph.CallOf(call).Arrival))
                        .Where(approach => approach.Node >= 0)
                        .ToArray()
                ),
        ];

        Direct = new VectorRows<float>(stations);
        Direct.Reset(stations, Unreached);
        foreach (var calls in graph.Patterns.Select(pattern => pattern.Calls))
        {
            for (var from = 0; from < calls.Length; from++)
            {
                var row = Direct.Row(calls[from].Station);
                foreach (var to in calls.AsSpan(from + 1))
                    row[to.Station] = Math.Min(row[to.Station], to.Arrival - calls[from].Departure);
            }
        }

        Demand = new VectorRows<double>(Direct.Row(0).Length);
        Demand.Reset(stations, 0);
        foreach (var origin in flows.GroupBy(flow => flow.Origin))
        {
            var reached = Reachable(origin.Key);
            foreach (var flow in origin.Where(flow => flow.Passengers > 0))
            {
                if (reached[flow.Destination])
                {
                    Demand.Row(flow.Origin)[flow.Destination] += flow.Passengers;
                }
                else
                {
                    Unjoined[new Section(flow.Origin, flow.Destination)] =
                        Unjoined.GetValueOrDefault(new Section(flow.Origin, flow.Destination)) + flow.Passengers;
                }
            }
        }
    }

    /// <summary>A first train at an origin, <paramref name="After"/> seconds from its start.</summary>
    internal readonly record struct Boarding(int Source, int Pattern, int After);

    /// <summary>
    /// The last node on a way into a destination, which the train reaches <paramref name="After"/> seconds from its
    /// start.
    /// </summary>
    internal readonly record struct Approach(int Node, float After);

    public Interchanges Graph { get; }

    /// <summary>By node: the next on its pattern, or -1.</summary>
    public int[] Next { get; }

    public Link[][] LinksFrom { get; }

    /// <summary>The nodes at which a search starts.</summary>
    public int[] Sources { get; }

    /// <summary>By origin.</summary>
    public Boarding[][] Boardings { get; }

    /// <summary>By destination.</summary>
    public Approach[][] Approaches { get; }

    /// <summary>By origin and destination: the quickest ride with no change.</summary>
    public VectorRows<float> Direct { get; }

    public VectorRows<double> Demand { get; }

    /// <summary>
    /// Passengers by origin and destination, for the pairs that no route joins. They are not in <see cref="Demand"/>.
    /// </summary>
    public OrderedDictionary<Section, double> Unjoined { get; } = [];

    private bool[] Reachable(int origin)
    {
        bool[] arrives = new bool[Next.Length];
        bool[] leaves = new bool[Next.Length];
        var open = new Stack<int>(Boardings[origin].Select(boarding => Sources[boarding.Source]));
        while (open.TryPop(out var node))
        {
            if (node < 0 || arrives[node])
                continue;
            arrives[node] = true;
            foreach (var onward in LinksFrom[node].Select(link => link.To).Append(node))
            {
                leaves[onward] = true;
                open.Push(Next[onward]);
            }
        }
        return
        [
            .. Approaches.Select(
                (ways, destination) =>
                    Direct.Row(origin)[destination] < Unreached || Array.Exists(ways, way => leaves[way.Node])
            ),
        ];
    }
}
