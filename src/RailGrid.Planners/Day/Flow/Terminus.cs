using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Day;

/// <summary>
/// The departures from one station and the sets that become ready there. It needs as many sets as it ever owes.
/// </summary>
internal sealed class Terminus
{
    /// <summary>How many levels of debt, around the peak, have a weight of their own.</summary>
    public const int Levels = 64,
        Peak = 40;

    /// <summary>
    /// Twice the time, and 1 more for a departure: a set that is ready at that very second may work it.
    /// </summary>
    public TimeList Events { get; } = new();

    public int Sets { get; set; }

    /// <summary>
    /// A smooth stand-in for <see cref="Sets"/>, which falls a little each time the peak debt is reached once less.
    /// </summary>
    public double SoftSets { get; set; }

    /// <param name="weights">e^(level / softness), with <see cref="Sets"/> at <see cref="Peak"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Sets, double SoftSets) Count(double[] weights, double softness)
    {
        int owed = 0;
        int most = 0;
        int shift = Peak - Sets;
        var sum = softness > 0 ? weights[Math.Max(0, shift)] : 0;
        foreach (var key in Events.Items)
        {
            most = Math.Max(most, owed += 2 * (key & 1) - 1);
            if ((uint)(owed + shift - (Peak - 6)) < Levels - (Peak - 6))
                sum += weights[owed + shift] * (key & 1);
        }
        return (most, softness > 0 && Math.Abs(most - Sets) < 5 ? Sets + softness * Math.Log(sum) : most);
    }
}
