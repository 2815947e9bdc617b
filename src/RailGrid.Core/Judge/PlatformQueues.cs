using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static RailGrid.Core.DoubleLanes;

namespace RailGrid.Core;

/// <summary>
/// Passengers on one station's platforms, one lane a destination. Their wait is counted when a train that they want
/// comes.
/// </summary>
internal sealed class PlatformQueues(int width)
{
    private readonly Vector512<double>[] rates = new Vector512<double>[width];
    private readonly Vector512<double>[] waiting = new Vector512<double>[width];

    /// <summary>Seconds waited since the last train that they wanted.</summary>
    private readonly Vector512<double>[] uncounted = new Vector512<double>[width];

    private readonly Vector512<double>[] boarded = new Vector512<double>[width];

    private int since;
    private int nextStep;

    public double Waiting(int lane) => MemoryMarshal.Cast<Vector512<double>, double>(waiting.AsSpan())[lane];

    public double Boarded(int lane) => MemoryMarshal.Cast<Vector512<double>, double>(boarded.AsSpan())[lane];

    /// <summary>Lets passengers in from the street, up to a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowRates(ReadOnlySpan<ArrivalRates.RateStep> steps, int until)
    {
        for (; nextStep < steps.Length && steps[nextStep].From <= until; nextStep++)
        {
            var (from, lane, rate) = steps[nextStep];
            if (from != since)
                Meet(from, default, out _);
            MemoryMarshal.Cast<Vector512<double>, double>(rates.AsSpan())[lane] = rate;
        }
    }

    /// <summary>A train comes. Returns how many want it.</summary>
    /// <param name="wanted">One bit a lane. Empty if time just passes.</param>
    /// <param name="waited">The seconds that they have waited since they were last counted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Meet(int time, ReadOnlySpan<byte> wanted, out double waited)
    {
        double span = time - since;
        since = time;
        var crowd = Vector512<double>.Zero;
        var seconds = Vector512<double>.Zero;
        for (var v = 0; v < waiting.Length; v++)
        {
            var bits = v < wanted.Length ? wanted[v] : (byte)0;
            var entered = rates[v] * span;
            var due = uncounted[v] + (waiting[v] + entered * 0.5) * span;
            var queue = waiting[v] + entered;
            waiting[v] = queue;
            crowd += Only(bits, queue);
            seconds += Only(bits, due);
            uncounted[v] = Only((byte)~bits, due);
        }

        waited = Sum(seconds);
        return Sum(crowd);
    }

    /// <summary>Moves a share of those who want the train onto it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Board(ReadOnlySpan<byte> wanted, double share, Vector512<double>[] train)
    {
        for (var v = 0; v < waiting.Length; v++)
        {
            var boarding = Only(wanted[v], waiting[v]) * share;
            waiting[v] -= boarding;
            boarded[v] += boarding;
            train[v] += boarding;
        }
    }

    /// <summary>
    /// Adds a share of a group, as of the last train. Returns the wait so far of those whom they join.
    /// </summary>
    public double Join(Vector512<double>[] group, double share)
    {
        var seconds = Vector512<double>.Zero;
        for (var v = 0; v < waiting.Length; v++)
        {
            var counted = Only(Occupied(group[v]), uncounted[v]);
            seconds += counted;
            uncounted[v] -= counted;
            waiting[v] += group[v] * share;
        }

        return Sum(seconds);
    }
}
