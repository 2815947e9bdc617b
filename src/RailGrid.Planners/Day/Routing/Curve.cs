using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Equal steps of time that cover a period, and the journeys that reach beyond it.</summary>
internal readonly record struct Bins(int Start, int Length, int Count)
{
    /// <summary>Counts are seldom finer than this, and a search would fit its headways to anything finer.</summary>
    private const int Longest = 10 * Clock.Minute;

    /// <summary>A short period gets about this many, of a minute at least.</summary>
    private const int Fewest = 60;

    public int End => Start + Length * Count;

    /// <param name="reach">How far a bundle's clock may be from the time at which passengers entered.</param>
    public static Bins Over(TimeRange period, int reach)
    {
        var length = Math.Clamp(period.Seconds / Fewest / Clock.Minute * Clock.Minute, Clock.Minute, Longest);
        var margin = reach / length + 1;
        return new Bins(period.From - margin * length, length, period.Seconds / length + 3 * margin);
    }

    public int Of(int time) => Math.Clamp((time - Start) / Length, 0, Count - 1);

    public int StartOf(int bin) => Start + bin * Length;

    /// <summary>
    /// Adds passengers who come evenly from one time to another, as changes of rate: the sums of
    /// <paramref name="steps"/> up to each bin are then its passengers.
    /// </summary>
    /// <param name="steps">Two longer than there are bins.</param>
    public void Spread(Span<double> steps, TimeRange times, double passengers)
    {
        var from = Math.Clamp(times.From, Start, End - 1);
        var until = Math.Clamp(times.To, from + 1, End);
        var perBin = passengers * Length / (until - from);
        Step(steps, from, perBin);
        Step(steps, until, -perBin);
    }

    private void Step(Span<double> steps, int time, double rate)
    {
        var (bin, into) = Math.DivRem(time - Start, Length);
        var later = rate * into / Length;
        steps[bin] += rate - later;
        steps[bin + 1] += later;
    }
}

/// <summary>How many passengers have come by each time. They come evenly within a bin.</summary>
internal sealed class Curve
{
    /// <summary>At the start of each bin, and at the end of the last.</summary>
    private readonly Knot[] knots;
    private readonly int start;
    private readonly int length;
    private readonly int seconds;
    private readonly double perSecond;

    /// <param name="passengers">By bin.</param>
    public Curve(Bins bins, ReadOnlySpan<double> passengers)
    {
        Bins = bins;
        start = bins.Start;
        length = bins.Length;
        seconds = bins.End - bins.Start;
        perSecond = 1.0 / length;
        knots = new Knot[bins.Count + 1];
        double come = 0;
        double waited = 0;
        for (var bin = 0; bin <= bins.Count; bin++)
        {
            var more = bin < bins.Count ? Math.Max(0, passengers[bin]) : 0;
            knots[bin] = new Knot(come, more / length, waited);
            waited += (come + more / 2) * length;
            come += more;
        }
        Total = come;
    }

    public Bins Bins { get; }

    public int Start => start;

    public double Total { get; }

    /// <param name="steps">As <see cref="Bins.Spread"/> leaves them. They are summed in place.</param>
    public static Curve OfSteps(Bins bins, double[] steps)
    {
        for (var bin = 1; bin < steps.Length; bin++)
            steps[bin] += steps[bin - 1];
        return new Curve(bins, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int time)
    {
        ref readonly var knot = ref KnotAt(time, out var since);
        return knot.Come + knot.Rate * since;
    }

    /// <summary>Also how long they would have waited in all, had no train come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Come, double Waited) WithWait(int time)
    {
        ref readonly var knot = ref KnotAt(time, out var since);
        var more = knot.Rate * since;
        return (knot.Come + more, knot.Waited + (knot.Come + 0.5 * more) * since);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Knot KnotAt(int time, out int since)
    {
        var elapsed = Math.Max(0, time - start);
        var bin = double.ConvertToIntegerNative<int>(Math.Min(elapsed, seconds) * perSecond);
        since = elapsed - bin * length;
        return ref knots[bin];
    }

    private readonly record struct Knot(double Come, double Rate, double Waited);
}
