using System.Runtime.CompilerServices;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Counts the passengers on each activity, for one destination at a time. Their ways form a tree, so each is followed
/// only until it meets one that has been, and the counts are then passed on from the leaves.
/// </summary>
internal sealed class Tracer(RouteGraph graph)
{
    private const int WorkOfAnArc = 12;

    // By event.
    private readonly float[] passengers = new float[graph.Events];
    private readonly long[] reachedIn = new long[graph.Events];

    /// <summary>The arcs of each branch in running order, branch after branch.</summary>
    private readonly int[] arcs = new int[graph.Events];
    private readonly List<int> branches = [];
    private int count;
    private long tree = 1;

    /// <summary>So far, in about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <param name="ways">From <see cref="Router.To"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Board(ReadOnlySpan<int> ways, int departure, float boarding)
    {
        if (reachedIn[departure] != tree)
            branches.Add(count);

        for (var at = departure; reachedIn[at] != tree; at = graph.Heads[arcs[count - 1]])
        {
            reachedIn[at] = tree;
            passengers[at] = 0;
            var number = Ways.NumberIn(ways[at * RouteGraph.Lanes]);
            if (number == 0)
                break;
            arcs[count] = graph.FirstArcs[at] + number - 1;
            count++;
        }
        passengers[departure] += boarding;
        Work += WorkOfAnArc;
    }

    /// <summary>Adds all who have boarded, and starts the next destination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(float[] weights)
    {
        Work += WorkOfAnArc * count;

        // A later branch feeds an earlier one, and never the other way round.
        for (var branch = branches.Count - 1; branch >= 0; branch--)
        {
            foreach (var arc in arcs.AsSpan(branches[branch]..count))
            {
                var riding = passengers[graph.Tails[arc]];
                weights[graph.Activities[arc]] += riding;
                passengers[graph.Heads[arc]] += riding;
            }
            count = branches[branch];
        }
        branches.Clear();
        tree++;
    }
}
