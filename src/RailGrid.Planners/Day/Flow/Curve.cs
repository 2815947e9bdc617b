using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The day cut into slices, with room before and after for times counted at a line's first station.</summary>
internal sealed record Slices(int Origin, int Count)
{
    public const int Length = 256;

    /// <summary>The slice that a time falls in, and the seconds into it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Slice, int Into) Of(int time)
    {
        var since = Math.Min(Math.Max(time - Origin, 0), Count * Length - 1);
        return (since >> 8, since & (Length - 1));
    }
}

/// <summary>
/// A count of passengers that grows over the day: the paper's p. Built by <see cref="Add"/>, then sealed.
/// </summary>
internal sealed class Curve(Slices slices)
{
    private readonly double[] counts = new double[slices.Count + 2];
    private readonly double[] areas = new double[slices.Count + 2];

    public double Total => counts[^1];

    /// <summary>
    /// A flow's passengers, some seconds later. Until it is sealed the curve holds second differences, so this is four
    /// additions.
    /// </summary>
    public void Add(Flow flow, int later)
    {
        var rate = flow.Passengers / (flow.End - flow.Start);
        Ramp(flow.Start + later, rate);
        Ramp(flow.End + later, -rate);
    }

    public void Seal()
    {
        double growth = 0;
        for (var knot = 1; knot < counts.Length; knot++)
        {
            counts[knot] = counts[knot - 1] + (growth += counts[knot]);
            areas[knot] = areas[knot - 1] + (counts[knot - 1] + counts[knot]) * (Slices.Length / 2);
        }
    }

    public double AtKnot(int knot) => counts[knot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int time)
    {
        var (slice, into) = slices.Of(time);
        return counts[slice] + (counts[slice + 1] - counts[slice]) * (into * (1.0 / Slices.Length));
    }

    /// <summary>The seconds that everyone would have waited by a time, had no train come.</summary>
    public double AreaTo(int time)
    {
        var (slice, into) = slices.Of(time);
        return areas[slice] + (counts[slice] + At(time)) * into / 2;
    }

    private void Ramp(int from, double rate)
    {
        var (slice, into) = slices.Of(from);
        counts[slice + 1] += rate * (Slices.Length - into);
        counts[slice + 2] += rate * into;
    }
}

/// <summary>The curves of up to sixteen consecutive sections, one a lane.</summary>
internal sealed class SectionCurves(Slices slices)
{
    public static readonly int Lanes = Vector512<float>.Count;
    private readonly VectorRows<float> knots = new(Lanes);
    private Curve?[] building = new Curve[Lanes];

    public void Add(int lane, Flow flow, int later) => (building[lane] ??= new Curve(slices)).Add(flow, later);

    public void Seal()
    {
        knots.Reset(slices.Count + 2, 0);
        foreach (var (lane, curve) in building.Index())
        {
            curve?.Seal();
            for (var knot = 0; curve is not null && knot < slices.Count + 2; knot++)
                knots.Row(knot)[lane] = (float)curve.AtKnot(knot);
        }
        building = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> At(int time)
    {
        var (slice, into) = slices.Of(time);
        ref var knot = ref Unsafe.Add(ref knots.First, slice);
        return knot + (Unsafe.Add(ref knot, 1) - knot) * (into * (1f / Slices.Length));
    }
}
