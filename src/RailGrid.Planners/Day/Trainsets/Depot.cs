using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Day;

/// <summary>What a day asks of a place where trainsets spend the night.</summary>
/// <param name="Trainsets">Those that it must begin with: as many as it ever owes.</param>
/// <param name="Soft">
/// A smooth stand-in for them, which falls a little each time the peak debt is reached once less.
/// </param>
/// <param name="MostStanding">At any time.</param>
/// <param name="Surplus">How many more it ends with.</param>
internal readonly record struct DepotUse(int Trainsets, double Soft, int MostStanding, int Surplus);

/// <summary>
/// A terminus where one fleet's sets may spend the night, with the turnbacks that it supplies. Without stabling, every
/// terminus is one.
/// </summary>
internal sealed class Depot(Terminus terminus)
{
    /// <summary>How many levels of debt have a weight of their own.</summary>
    public const int Levels = 64;

    /// <summary>The level that stands for the debt before the edits.</summary>
    public const int PeakLevel = 40;

    /// <summary>Debts further below the peak weigh next to nothing.</summary>
    private const int LowestLevel = PeakLevel - 6;

    /// <summary>If an edit moves the peak this far, the levels no longer cover it.</summary>
    private const int LargestSoftChange = 5;
    private readonly TimeList allArrivals = new();
    private readonly TimeList allDepartures = new();
    private DepotUse kept;
    private DepotUse tried;
    private bool isTouched;

    public Terminus Terminus => terminus;

    public List<Turnback> Turnbacks { get; } = [];

    /// <summary>With the edits being tried.</summary>
    public DepotUse Now => isTouched ? tried : kept;

    /// <summary>Counts again, if the edits touch it or one of its turnbacks.</summary>
    /// <param name="weights">By level: e^((level − <see cref="PeakLevel"/>) / softness).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Try(double[] weights, double softness)
    {
        isTouched = terminus.IsTouched;
        foreach (var turnback in Turnbacks)
        {
            if (!turnback.Terminus.IsTouched)
                continue;
            turnback.Try();
            isTouched = true;
        }
        if (!isTouched)
            return;
        if (Turnbacks.Count == 0)
        {
            tried = Count(terminus.Arrivals.Items, terminus.Departures.Items, weights, softness);
            return;
        }

        allArrivals.CopyFrom(terminus.Arrivals);
        allDepartures.CopyFrom(terminus.Departures);
        foreach (var turnback in Turnbacks)
        {
            allArrivals.Merge(turnback.Now.AtDepot.Items);
            allDepartures.Merge(turnback.Now.LeavingDepot.Items);
        }
        tried = Count(allArrivals.Items, allDepartures.Items, weights, softness);
    }

    public void Keep()
    {
        kept = Now;
        foreach (var turnback in Turnbacks)
        {
            if (turnback.Terminus.IsTouched)
                turnback.Keep();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DepotUse Count(ReadOnlySpan<int> arrivals, ReadOnlySpan<int> departures, double[] weights, double softness)
    {
        var turnaround = terminus.Fleet.Turnaround;
        var levelOfNoDebt = PeakLevel - kept.Trainsets;
        var sum = softness > 0 ? weights[Math.Max(0, levelOfNoDebt)] : 0;
        var surplus = arrivals.Length - departures.Length;
        var mostGained = Math.Max(0, surplus);
        var mostOwed = 0;
        var ready = 0;
        for (var gone = 0; gone < departures.Length; gone++)
        {
            // A set that is ready at a departure's very second may work it.
            var time = departures[gone];
            while (ready < arrivals.Length && arrivals[ready] + turnaround <= time)
                ready++;
            var owed = gone + 1 - ready;
            mostOwed = Math.Max(mostOwed, owed);

            // Only whether a new record is set matters, and one arrival tells that.
            while (gone + mostGained < arrivals.Length && arrivals[gone + mostGained] < time)
                mostGained++;

            // One unsigned comparison tests both ends of the range.
            var level = levelOfNoDebt + owed;
            if ((uint)(level - LowestLevel) < Levels - LowestLevel)
                sum += weights[level];
        }
        var isSoft = softness > 0 && Math.Abs(mostOwed - kept.Trainsets) < LargestSoftChange;
        var soft = isSoft ? kept.Trainsets + softness * Math.Log(sum) : mostOwed;
        return new DepotUse(mostOwed, soft, mostOwed + mostGained, surplus);
    }
}
