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
    private readonly bool[] changed;
    private readonly int[] patternOf;

    public TravelTimeKernel(JourneyTables tables)
    {
        this.tables = tables;
        var sources = tables.Sources.Length;
        var stations = tables.Boardings.Length;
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
        Search(plan);
        Arrive();
        return Total(plan) / 60;
    }

    /// <summary>Of the last plan scored, as are <see cref="Leaving"/> and <see cref="Arrivals"/>.</summary>
    public float Arriving(int node, int source) => arriving.Row(node)[source];

    public float Leaving(int node, int source) => leaving.Row(node)[source];

    /// <summary>By destination.</summary>
    public ReadOnlySpan<float> Arrivals(int source) => bySource.Row(source);

    /// <summary>Lowers a row to a candidate, and returns the lanes that fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Lower(ref Vector512<float> label, Vector512<float> candidate)
    {
        var fell = Vector512.LessThan(candidate, label);
        label = Vector512.MinNative(candidate, label);
        return fell;
    }

    /// <summary>Bellman–Ford, sweeping each line in running order so that one sweep settles a whole ride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int[] plan)
    {
        arriving.Reset(changed.Length, float.PositiveInfinity);
        leaving.Reset(changed.Length, float.PositiveInfinity);
        for (var source = 0; source < tables.Sources.Length; source++)
        {
            arriving.Row(tables.Sources[source])[source] = plan[patternOf[tables.Sources[source]]];
            changed[tables.Sources[source]] = true;
        }

        nint width = arriving.Width;
        ref Vector512<float> arrivals = ref arriving.First;
        ref Vector512<float> departures = ref leaving.First;
        for (var again = true; again; )
        {
            again = false;
            for (var node = 0; node < changed.Length; node++)
            {
                if (!changed[node])
                    continue;
                changed[node] = false;
                again = true;
                ref Vector512<float> feeder = ref Unsafe.Add(ref arrivals, node * width);
                ref Vector512<float> onward = ref Unsafe.Add(ref departures, node * width);
                for (nint v = 0; v < width; v++)
                    Lower(ref Unsafe.Add(ref onward, v), Unsafe.Add(ref feeder, v));
                if (tables.Next[node] is >= 0 and var next)
                {
                    var fell = Vector512<float>.Zero;
                    for (nint v = 0; v < width; v++)
                        fell |= Lower(ref Unsafe.Add(ref arrivals, next * width + v), Unsafe.Add(ref onward, v));
                    changed[next] |= fell.AsInt32() != Vector512<int>.Zero;
                }

                foreach (var link in tables.LinksFrom[node])
                {
                    // Rounding up to a whole headway by a reciprocal is exact: the half second keeps it clear of every
                    // step.
                    float first = plan[patternOf[link.To]];
                    float headway = plan[plan.Length / 2 + patternOf[link.To]];
                    float perHeadway = 1 / headway;
                    float late = link.Lead - first + headway - 0.5f;
                    var fell = Vector512<float>.Zero;
                    for (nint v = 0; v < width; v++)
                    {
                        var missed = Vector512.MaxNative(
                            Vector512.Floor((Unsafe.Add(ref feeder, v) + Vector512.Create(late)) * perHeadway),
                            Vector512<float>.Zero
                        );
                        fell |= Lower(
                            ref Unsafe.Add(ref departures, link.To * width + v),
                            missed * headway + Vector512.Create(first)
                        );
                    }
                    changed[link.To] |= fell.AsInt32() != Vector512<int>.Zero;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive()
    {
        nint width = leaving.Width;
        ref Vector512<float> departures = ref leaving.First;
        ref Vector512<float> arrivals = ref byDestination.First;
        var approaches = tables.Approaches;
        for (var destination = 0; destination < approaches.Length; destination++)
        {
            for (nint v = 0; v < width; v++)
            {
                var earliest = Vector512.Create(float.PositiveInfinity);
                foreach (var (node, after) in approaches[destination])
                {
                    earliest = Vector512.MinNative(
                        earliest,
                        Unsafe.Add(ref departures, node * width + v) + Vector512.Create(after)
                    );
                }
                Unsafe.Add(ref arrivals, destination * width + v) = earliest;
            }
        }
        Transposition.Turn(byDestination, approaches.Length, bySource, tables.Sources.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Total(int[] plan)
    {
        nint width = bySource.Width;
        ref Vector512<float> arrivals = ref bySource.First;
        ref Vector512<float> direct = ref tables.Direct.First;
        ref Vector512<float> quickest = ref byDestination.First;
        ref var demand = ref tables.Demand.First;
        Vector512<double> low = default;
        Vector512<double> high = default;
        for (var origin = 0; origin < tables.Boardings.Length; origin++)
        {
            // The rows by destination have served, and their room holds this origin's journey times.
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
                low +=
                    Vector512.WidenLower(Unsafe.Add(ref quickest, v))
                    * Unsafe.Add(ref demand, 2 * (origin * width + v));
                high +=
                    Vector512.WidenUpper(Unsafe.Add(ref quickest, v))
                    * Unsafe.Add(ref demand, 2 * (origin * width + v) + 1);
            }
        }

        double total = 0;
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
            total += low[lane] + high[lane];
        return total;
    }
}
