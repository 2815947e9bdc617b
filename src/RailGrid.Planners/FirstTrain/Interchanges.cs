using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>A pattern's call at a station that another line also serves.</summary>
internal readonly record struct Node(int Pattern, int Call);

/// <summary>A transfer direction: from one node to another at the same station.</summary>
/// <param name="Lead">
/// A passenger on a train that set out at time t can catch those of the other pattern that set out from t + Lead.
/// </param>
internal readonly record struct Link(int From, int To, int Walk, int Lead);

/// <summary>The network cut down to the calls at which a passenger has a choice.</summary>
internal sealed class Interchanges
{
    private readonly Opening[] openings;

    public Interchanges(Network network, Opening[] openings)
    {
        this.openings = openings;
        Patterns = Array.ConvertAll(openings, opening => opening.Pattern);
        Node[] calls =
        [
            .. Patterns.SelectMany((pattern, index) => pattern.Calls.Select((_, call) => new Node(index, call))),
        ];
        CallsAt = calls.ToLookup(call => CallOf(call).Station);
        Nodes = Array.FindAll(calls, MeetsAnotherLine);
        Links = [.. FindLinks(network)];
    }

    public Pattern[] Patterns { get; }

    /// <summary>Every call, by station.</summary>
    public ILookup<int, Node> CallsAt { get; }

    /// <summary>By pattern, then in running order.</summary>
    public Node[] Nodes { get; }

    /// <summary>In the order of their feeder nodes.</summary>
    public Link[] Links { get; }

    public Call CallOf(Node node) => Patterns[node.Pattern].Calls[node.Call];

    /// <summary>
    /// The calls at which a station's passengers set out: the first of each line that goes their way.
    /// </summary>
    public IEnumerable<Node> FirstCallsAt(int station) =>
        CallsAt[station].Where(call => !openings.Any(other => other.Forestalls(openings[call.Pattern], call.Call)));

    /// <summary>Whether a node's pattern is a single train, which a change may miss altogether.</summary>
    public bool RunsOnce(int node) => openings[Nodes[node].Pattern].StartsMidLine;

    /// <summary>
    /// How many trains of the other pattern are gone by the time the feeder's first train connects, and the wait for
    /// the next.
    /// </summary>
    public (int Missed, int Wait) Connection(Link link, int[] plan)
    {
        var feeder = Nodes[link.From].Pattern;
        var onward = Nodes[link.To].Pattern;
        var late = plan[feeder] + link.Lead - plan[onward];
        var headway = plan[Patterns.Length + onward];
        var missed = late > 0 ? (late + headway - 1) / headway : 0;
        return (missed, missed * headway - late);
    }

    /// <summary>The pattern's next node after a call, or -1.</summary>
    public int NodeAfter(Node call) =>
        Array.FindIndex(Nodes, node => node.Pattern == call.Pattern && node.Call > call.Call);

    /// <summary>The pattern's last node before a call, or -1.</summary>
    public int NodeBefore(Node call) =>
        Array.FindLastIndex(Nodes, node => node.Pattern == call.Pattern && node.Call < call.Call);

    private string LineOf(Node node) => Patterns[node.Pattern].Line;

    private bool CanBoard(Node node) => node.Call + 1 < Patterns[node.Pattern].Calls.Length;

    private bool MeetsAnotherLine(Node call) =>
        CallsAt[CallOf(call).Station].Any(other => LineOf(other) != LineOf(call));

    private IEnumerable<Link> FindLinks(Network network)
    {
        var nodesAt = Nodes.Index().ToLookup(node => CallOf(node.Item).Station);
        foreach (var (from, feeder) in Nodes.Index())
        {
            // Nobody is aboard as a train comes to its first call.
            if (feeder.Call == 0)
                continue;
            var arrival = CallOf(feeder);
            foreach (var (to, onward) in nodesAt[arrival.Station])
            {
                if (LineOf(onward) == LineOf(feeder) || !CanBoard(onward))
                    continue;
                var walk = network.Walk(arrival.Station, LineOf(feeder), LineOf(onward));
                if (walk != Transfer.Forbidden)
                    yield return new Link(from, to, walk, Lead: arrival.Arrival + walk - CallOf(onward).Departure);
            }
        }
    }
}
