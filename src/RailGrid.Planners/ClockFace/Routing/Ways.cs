using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// From one place, the quickest way to each destination of a block. A way is one number: its time, and in the lowest
/// bits which arc it starts with. So taking the least finds the route too.
/// </summary>
internal readonly record struct Ways(Vector512<int> Low, Vector512<int> High)
{
    public const int ArcBits = 12;
    public const int MostArcs = (1 << ArcBits) - 1;
    public const int NoWay = 1 << 30;

    /// <summary>The time of no way, which no journey may reach.</summary>
    public const int Never = NoWay >> ArcBits;

    public static Ways None => new(Vector512.Create(NoWay), Vector512.Create(NoWay));

    /// <summary>Without their arcs.</summary>
    public Ways Times => new(Low >> ArcBits, High >> ArcBits);

    /// <summary>An arc, to be put before a way.</summary>
    /// <param name="number">From 1, among those that leave its event. A way with 0 has arrived.</param>
    public static int Arc(int length, int number) => (length << ArcBits) | number;

    public static int NumberIn(int way) => way & MostArcs;

    public static int TimeIn(int way) => way >> ArcBits;

    /// <summary>Each of these, or else the arc and then the onward way, if that is quicker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ways OrBy(int arc, in Ways onward)
    {
        var times = Vector512.Create(~MostArcs);
        var first = Vector512.Create(arc);
        return new(
            Vector512.Min(Low, (onward.Low & times) + first),
            Vector512.Min(High, (onward.High & times) + first)
        );
    }

    /// <param name="lane">If it is outside the block, nobody has.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ways Arrived(int lane)
    {
        var lanes = Vector512<int>.Indices;
        var isLow = Vector512.Equals(lanes, Vector512.Create(lane));
        var isHigh = Vector512.Equals(lanes, Vector512.Create(lane - Vector512<int>.Count));
        return new(Vector512.AndNot(Low, isLow), Vector512.AndNot(High, isHigh));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<int> Differences(in Ways other) => (Low ^ other.Low) | (High ^ other.High);

    /// <summary>The sum over the lanes, each times its passengers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weighed(ReadOnlySpan<double> passengers)
    {
        static Vector512<double> Half(Vector512<int> times, ReadOnlySpan<double> weights)
        {
            var (lower, upper) = Vector512.Widen(times);
            return Vector512.ConvertToDouble(lower) * Vector512.Create(weights)
                + Vector512.ConvertToDouble(upper) * Vector512.Create(weights[Vector512<double>.Count..]);
        }

        return Vector512.Sum(Half(Low, passengers) + Half(High, passengers[Vector512<int>.Count..]));
    }
}
