using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>A pattern's call at a station that another line also serves.</summary>
internal readonly record struct Node(int Pattern, int Call);

/// <summary>A transfer direction: from one node to another at the same station.</summary>
/// <param name="Lead">
/// A passenger on a train that set out at time t can catch those of the other pattern that set out from t + Lead.
/// </param>
internal readonly record struct Link(int From, int To, int Walk, int Lead)
{
    /// <summary>
    /// How many trains of the other pattern are gone by the time the feeder's first train connects, and the wait for
    /// the next.
    /// </summary>
    public (int Missed, int Wait) Connection(int[] plan, Node[] nodes)
    {
        var late = plan[nodes[From].Pattern] + Lead - plan[nodes[To].Pattern];
        var headway = plan[plan.Length / 2 + nodes[To].Pattern];
        var missed = late > 0 ? (late + headway - 1) / headway : 0;
        return (missed, missed * headway - late);
    }
}

/// <summary>The network cut down to the calls at which a passenger has a choice.</summary>
internal sealed class Interchanges
{
    public Interchanges(Network network, Pattern[] patterns)
    {
        Patterns = patterns;
        Node[] calls = [.. patterns.SelectMany((pattern, p) => pattern.Calls.Select((_, call) => new Node(p, call)))];
        CallsAt = calls.ToLookup(call => CallOf(call).Station);
        Nodes = Array.FindAll(calls, call =>
            CallsAt[CallOf(call).Station].Any(other => patterns[other.Pattern].Line != patterns[call.Pattern].Line)
        );
        var nodesAt = Nodes.Index().ToLookup(node => CallOf(node.Item).Station);
        Links =
        [
            .. from feeder in Nodes.Index()
            where feeder.Item.Call > 0
            let arrival = CallOf(feeder.Item)
            from onward in nodesAt[arrival.Station]
            let lines = (From: patterns[feeder.Item.Pattern].Line, To: patterns[onward.Item.Pattern].Line)
            where lines.From != lines.To && CanBoard(onward.Item)
            let walk = network.Walk(arrival.Station, lines.From, lines.To)
            select new Link(feeder.Index, onward.Index, walk, arrival.Arrival + walk - CallOf(onward.Item).Departure),
        ];
    }

    public Pattern[] Patterns { get; }

    /// <summary>Every call, by station.</summary>
    public ILookup<int, Node> CallsAt { get; }

    /// <summary>By pattern, then in running order.</summary>
    public Node[] Nodes { get; }

    /// <summary>In the order of their feeder nodes.</summary>
    public Link[] Links { get; }

    public Call CallOf(Node node) => Patterns[node.Pattern].Calls[node.Call];

    public bool CanBoard(Node node) => node.Call + 1 < Patterns[node.Pattern].Calls.Length;

    /// <summary>The pattern's next node after a call, or -1.</summary>
    public int NodeAfter(Node call) =>
        Array.FindIndex(Nodes, node => node.Pattern == call.Pattern && node.Call > call.Call);

    /// <summary>The pattern's last node before a call, or -1.</summary>
    public int NodeBefore(Node call) =>
        Array.FindLastIndex(Nodes, node => node.Pattern == call.Pattern && node.Call < call.Call);
}
