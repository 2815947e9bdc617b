using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The trainsets that a station or a whole day needs.</summary>
/// <param name="Soft">A smooth stand-in, which falls a little each time the peak debt is reached once less.</param>
internal readonly record struct FleetSize(int Trainsets, double Soft);

/// <summary>
/// The departures from one station and the sets that become ready there. It needs as many sets as it ever owes.
/// </summary>
internal sealed class Terminus
{
    /// <summary>How many levels of debt have a weight of their own.</summary>
    public const int Levels = 64;

    /// <summary>The level that stands for the debt of <see cref="Kept"/>.</summary>
    public const int PeakLevel = 40;

    /// <summary>Debts further below the peak weigh next to nothing.</summary>
    private const int LowestLevel = PeakLevel - 6;

    /// <summary>If an edit moves the peak this far, the levels no longer cover it.</summary>
    private const int LargestSoftChange = 5;

    /// <summary>The keys of its <see cref="TrainsetMove"/>s.</summary>
    public TimeList Moves { get; } = new();

    /// <summary>Before the edits that are being priced.</summary>
    public FleetSize Kept { get; set; }

    /// <param name="weights">By level: e^((level − <see cref="PeakLevel"/>) / softness).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FleetSize Count(double[] weights, double softness)
    {
        var kept = Kept.Trainsets;
        var levelOfNoDebt = PeakLevel - kept;
        var sum = softness > 0 ? weights[Math.Max(0, levelOfNoDebt)] : 0;
        var owed = 0;
        var most = 0;
        foreach (var key in Moves.Items)
        {
            var move = new TrainsetMove(key);
            owed += move.Owed;
            most = Math.Max(most, owed);

            // One unsigned comparison tests both ends of the range.
            var level = levelOfNoDebt + owed;
            if ((uint)(level - LowestLevel) < Levels - LowestLevel)
                sum += weights[level] * move.Departures;
        }
        var isSoft = softness > 0 && Math.Abs(most - kept) < LargestSoftChange;
        return new FleetSize(most, isSoft ? kept + softness * Math.Log(sum) : most);
    }
}
