using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>How many a train seats, and how many it holds in all.</summary>
internal readonly record struct Accommodation(double Seats, double Capacity)
{
    /// <summary>Otherwise it is never crowded.</summary>
    public bool HasStanding => Seats < Capacity;

    /// <summary>
    /// The crowded seconds in each second with a load aboard: none until the seats are full, and one a passenger in a
    /// full train.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Crowded(double load) => HasStanding && load > Seats ? load * (load - Seats) / (Capacity - Seats) : 0;

    /// <summary>On a hop: those who sat through the dwell before it, and all who ride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CrowdedSeconds(double staying, int dwell, double riding, int run) =>
        HasStanding ? Crowded(staying) * dwell + Crowded(riding) * run : 0;

    public Accommodation Scaled(double factor) => new(factor * Seats, factor * Capacity);
}
