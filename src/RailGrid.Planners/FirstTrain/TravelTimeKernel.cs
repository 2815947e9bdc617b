using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Total travel time: each passenger takes a first train at their origin, then the quickest connections by any route.
/// One search over the interchanges serves all sources, as vector lanes; the sum then runs across destinations.
/// Times are whole seconds in floats and the sum is in doubles, so the result is exact. Allocates nothing. One a
/// thread.
/// </summary>
internal sealed class TravelTimeKernel
{
    private readonly JourneyTables tables;

    // By node and source: when the earliest train that one can be on there, arriving or leaving, set out from its
    // terminus.
    private readonly VectorRows<float> arriving;
    private readonly VectorRows<float> leaving;

    // The earliest arrivals, by destination and source, and then by source and destination.
    private readonly VectorRows<float> byDestination;
    private readonly VectorRows<float> bySource;

    // By node: whether its labels have fallen since it was last passed on.
    private readonly bool[] changed;
    private readonly int[] patternOf;

    public TravelTimeKernel(JourneyTables tables)
    {
        this.tables = tables;
        var sources = tables.Sources.Length;
        var stations = tables.Stations;
        arriving = new(sources);
        leaving = new(sources);
        byDestination = new(sources);
        bySource = new(stations);
        byDestination.Reset(Transposition.Padded(stations), float.PositiveInfinity);
        bySource.Reset(Transposition.Padded(sources), float.PositiveInfinity);
        changed = new bool[tables.Next.Length];
        patternOf = [.. tables.Graph.Nodes.Select(node => node.Pattern)];
    }

    public double TravelMinutes(int[] plan)
    {
        StartAtSources(plan);
        SearchInterchanges(plan);
        ArriveAtDestinations();
        return TotalSeconds(plan) / 60;
    }

    /// <summary>Of the last plan scored, as are <see cref="Leaving"/> and <see cref="Arrivals"/>.</summary>
    public float Arriving(int node, int source) => arriving.Row(node)[source];

    public float Leaving(int node, int source) => leaving.Row(node)[source];

    /// <summary>By destination.</summary>
    public ReadOnlySpan<float> Arrivals(int source) => bySource.Row(source);

    /// <summary>Lowers a label to a candidate, and returns the lanes that fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Lower(ref Vector512<float> label, Vector512<float> candidate)
    {
        var fell = Vector512.LessThan(candidate, label);
        label = Vector512.MinNative(candidate, label);
        return fell;
    }

    /// <summary>Lowers a row of labels to another row, and returns whether any fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LowerRow(ref Vector512<float> labels, ref Vector512<float> candidates, nint width)
    {
        var fell = Vector512<float>.Zero;
        for (nint v = 0; v < width; v++)
            fell |= Lower(ref Unsafe.Add(ref labels, v), Unsafe.Add(ref candidates, v));
        return fell.AsInt32() != Vector512<int>.Zero;
    }

    /// <summary>
    /// Lowers a row of labels to the first trains that a link's feeders can catch, and returns whether any fell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LowerByChange(
        ref Vector512<float> labels,
        ref Vector512<float> feeders,
        nint width,
        Link link,
        int[] plan
    )
    {
        var onto = patternOf[link.To];
        float first = plan[onto];
        float headway = plan[plan.Length / 2 + onto];

        // Rounding up to a whole headway by a reciprocal is exact: the half second keeps it clear of every step.
        var perHeadway = 1 / headway;
        var offset = link.Lead - first + headway - 0.5f;
        var fell = Vector512<float>.Zero;
        for (nint v = 0; v < width; v++)
        {
            var headwaysLate = (Unsafe.Add(ref feeders, v) + Vector512.Create(offset)) * perHeadway;
            var missed = Vector512.MaxNative(Vector512.Floor(headwaysLate), Vector512<float>.Zero);
            fell |= Lower(ref Unsafe.Add(ref labels, v), missed * headway + Vector512.Create(first));
        }
        return fell.AsInt32() != Vector512<int>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartAtSources(int[] plan)
    {
        arriving.Reset(changed.Length, float.PositiveInfinity);
        leaving.Reset(changed.Length, float.PositiveInfinity);
        for (var source = 0; source < tables.Sources.Length; source++)
        {
            var node = tables.Sources[source];
            arriving.Row(node)[source] = plan[patternOf[node]];
            changed[node] = true;
        }
    }

    /// <summary>Bellman–Ford, sweeping each line in running order so that one sweep settles a whole ride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchInterchanges(int[] plan)
    {
        nint width = arriving.Width;
        ref var arrivals = ref arriving.First;
        ref var departures = ref leaving.First;
        var isSettled = false;
        while (!isSettled)
        {
            isSettled = true;
            for (var node = 0; node < changed.Length; node++)
            {
                if (!changed[node])
                    continue;
                changed[node] = false;
                isSettled = false;

                // Those who arrive may stay aboard, and all who leave ride to the next node.
                ref var arrivingHere = ref Unsafe.Add(ref arrivals, node * width);
                ref var leavingHere = ref Unsafe.Add(ref departures, node * width);
                for (nint v = 0; v < width; v++)
                    Lower(ref Unsafe.Add(ref leavingHere, v), Unsafe.Add(ref arrivingHere, v));
                var next = tables.Next[node];
                if (next >= 0)
                    changed[next] |= LowerRow(ref Unsafe.Add(ref arrivals, next * width), ref leavingHere, width);

                foreach (var link in tables.LinksFrom[node])
                {
                    ref var leavingThere = ref Unsafe.Add(ref departures, link.To * width);
                    changed[link.To] |= LowerByChange(ref leavingThere, ref arrivingHere, width, link, plan);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ArriveAtDestinations()
    {
        nint width = leaving.Width;
        ref var departures = ref leaving.First;
        ref var arrivals = ref byDestination.First;
        var approaches = tables.Approaches;
        for (var destination = 0; destination < approaches.Length; destination++)
        {
            for (nint v = 0; v < width; v++)
            {
                var earliest = Vector512.Create(float.PositiveInfinity);
                foreach (var (node, after) in approaches[destination])
                {
                    var arrival = Unsafe.Add(ref departures, node * width + v) + Vector512.Create(after);
                    earliest = Vector512.MinNative(earliest, arrival);
                }
                Unsafe.Add(ref arrivals, destination * width + v) = earliest;
            }
        }
        Transposition.Turn(byDestination, approaches.Length, bySource, tables.Sources.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TotalSeconds(int[] plan)
    {
        nint width = bySource.Width;
        ref var arrivals = ref bySource.First;
        ref var direct = ref tables.Direct.First;
        ref var demand = ref tables.Demand.First;

        // The rows by destination have served, and their room holds one origin's journey times.
        ref var quickest = ref byDestination.First;
        var lowerSum = Vector512<double>.Zero;
        var upperSum = Vector512<double>.Zero;
        for (var origin = 0; origin < tables.Stations; origin++)
        {
            for (nint v = 0; v < width; v++)
                Unsafe.Add(ref quickest, v) = Unsafe.Add(ref direct, origin * width + v);
            foreach (var (source, pattern, after) in tables.Boardings[origin])
            {
                var start = Vector512.Create((float)(plan[pattern] + after));
                for (nint v = 0; v < width; v++)
                    Lower(ref Unsafe.Add(ref quickest, v), Unsafe.Add(ref arrivals, source * width + v) - start);
            }
            for (nint v = 0; v < width; v++)
            {
                // One vector of floats widens to two of doubles.
                var seconds = Unsafe.Add(ref quickest, v);
                ref var passengers = ref Unsafe.Add(ref demand, 2 * (origin * width + v));
                lowerSum += Vector512.WidenLower(seconds) * passengers;
                upperSum += Vector512.WidenUpper(seconds) * Unsafe.Add(ref passengers, 1);
            }
        }

        double total = 0;
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
            total += lowerSum[lane] + upperSum[lane];
        return total;
    }
}
