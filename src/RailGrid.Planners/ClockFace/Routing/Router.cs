using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Keeps the quickest way from every event to every destination, and after a move redoes only the events whose ways
/// it changes. An event takes the best of its arcs again whenever one of them, or a way beyond it, has changed. That
/// also works where ways get longer: a stale way can only keep itself up round a ring, and a ring takes a whole period.
/// One a thread.
/// </summary>
internal sealed class Router
{
    // In about nanoseconds.
    private const int WorkOfAnArc = 3;
    private const int WorkOfAnEvent = 22;

    private readonly RouteGraph graph;

    /// <summary>By block and event.</summary>
    private readonly Ways[][] ways;

    /// <summary>By arc, as <see cref="Ways.Arc"/>.</summary>
    private readonly int[] arcs;

    // A bit for each event: one of its own arcs has changed; it must be redone in the present block.
    private readonly ulong[] touched;
    private readonly ulong[] stale;

    /// <summary>By group: the time that the arcs are for.</summary>
    private readonly int[] times;
    private readonly int[] keptTimes;
    private readonly List<(int Arc, int Was)> changedArcs = [];
    private readonly List<(int Block, int Event, Ways Were)> changedWays = [];

    /// <summary>By block and event: the last move in which its ways were saved.</summary>
    private readonly long[][] savedIn;
    private long move = 1;

    /// <summary>It starts with every activity at its shortest.</summary>
    public Router(RouteGraph graph)
    {
        this.graph = graph;
        ways = [.. Enumerable.Range(0, graph.Blocks).Select(_ => Enumerable.Repeat(Ways.None, graph.Events).ToArray())];
        savedIn = Array.ConvertAll(ways, _ => new long[graph.Events]);
        arcs =
        [
            .. graph.Shortest.Select((length, arc) => Ways.Arc(length, arc - graph.FirstArcs[graph.Tails[arc]] + 1)),
        ];
        touched = new ulong[graph.Events / 64 + 1];
        stale = new ulong[touched.Length];
        times = [.. Enumerable.Repeat(-1, graph.Groups.Count)];
        keptTimes = [.. times];
        for (var @event = 0; @event < graph.Events; @event++)
            Mark(touched, @event);
        Settle();
        Keep();
    }

    /// <summary>So far, in about nanoseconds.</summary>
    public long Work { get; private set; }

    public ReadOnlySpan<Ways> InBlock(int block) => ways[block];

    /// <summary>The ways to one destination, <see cref="RouteGraph.Lanes"/> apart from event to event.</summary>
    public ReadOnlySpan<int> To(int destination) =>
        MemoryMarshal.Cast<Ways, int>(ways[destination / RouteGraph.Lanes].AsSpan())[
            (destination % RouteGraph.Lanes)..
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int[] newTimes)
    {
        var isFirst = times[0] < 0;
        for (var arc = 0; isFirst && arc < arcs.Length; arc++)
            Measure(arc, newTimes);

        for (var group = 0; group < times.Length; group++)
        {
            if (times[group] == newTimes[group])
                continue;
            times[group] = newTimes[group];
            foreach (var arc in graph.ArcsOfGroup[group])
                Measure(arc, newTimes);
            Work += WorkOfAnArc * graph.ArcsOfGroup[group].Length;
        }
        Settle();
    }

    public void Keep()
    {
        move++;
        changedArcs.Clear();
        changedWays.Clear();
        times.CopyTo(keptTimes, 0);
    }

    /// <summary>Back to the last that was kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        foreach (ref readonly var saved in CollectionsMarshal.AsSpan(changedWays))
            ways[saved.Block][saved.Event] = saved.Were;
        for (var at = changedArcs.Count - 1; at >= 0; at--)
            arcs[changedArcs[at].Arc] = changedArcs[at].Was;
        keptTimes.CopyTo(times, 0);
        Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mark(ulong[] bits, int @event) => bits[@event >> 6] |= 1UL << @event;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(int arc, int[] newTimes)
    {
        var length = graph.Shortest[arc] + graph.Groups.Slack(graph.Links[arc], newTimes);
        var measured = Ways.Arc(length, Ways.NumberIn(arcs[arc]));
        if (measured == arcs[arc])
            return;
        changedArcs.Add((arc, arcs[arc]));
        arcs[arc] = measured;
        Mark(touched, graph.Tails[arc]);
    }

    private void Settle()
    {
        for (var block = 0; block < ways.Length; block++)
        {
            touched.CopyTo(stale, 0);
            while (stale.AsSpan().ContainsAnyExcept(0UL))
                Sweep(block);
        }
        Array.Clear(touched);
    }

    /// <summary>
    /// From the last event to the first, since a train's come in running order, and ways spread backwards.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int block)
    {
        for (var word = stale.Length - 1; word >= 0; word--)
        {
            var ahead = ulong.MaxValue;
            while ((stale[word] & ahead) != 0)
            {
                var bit = BitOperations.Log2(stale[word] & ahead);
                ahead = (1UL << bit) - 1;
                stale[word] &= ~(1UL << bit);
                Redo(block, 64 * word + bit);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Redo(int block, int @event)
    {
        // This loop is most of a search's time, so its rows are read unchecked.
        ref var all = ref MemoryMarshal.GetArrayDataReference(ways[block]);
        var first = graph.FirstArcs[@event];
        var heads = graph.Heads.AsSpan(first..graph.FirstArcs[@event + 1]);
        var own = arcs.AsSpan(first, heads.Length);
        var best = Ways.None;
        for (var arc = 0; arc < heads.Length; arc++)
            best = best.OrBy(own[arc], Unsafe.Add(ref all, heads[arc]));
        best = best.Arrived(graph.EndsFor[@event] - block * RouteGraph.Lanes);
        Work += WorkOfAnEvent + WorkOfAnArc * heads.Length;

        ref var known = ref Unsafe.Add(ref all, @event);
        var differences = best.Differences(known);
        if (differences == Vector512<int>.Zero)
            return;
        if (savedIn[block][@event] != move)
            Save(block, @event);
        known = best;

        var hasOtherTimes = differences >>> Ways.ArcBits != Vector512<int>.Zero;
        if (!hasOtherTimes)
            return;
        foreach (var feeder in graph.Feeders[@event])
            Mark(stale, feeder);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Save(int block, int @event)
    {
        savedIn[block][@event] = move;
        changedWays.Add((block, @event, ways[block][@event]));
    }
}
