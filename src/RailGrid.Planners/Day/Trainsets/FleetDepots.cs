using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One fleet's depots in a draft.</summary>
/// <param name="Room">Of all its stabling places together.</param>
/// <param name="Repositioning">Null without stabling.</param>
internal sealed record FleetDepots(Fleet Fleet, Depot[] Depots, int Room, Repositioning? Repositioning)
{
    /// <summary>Returns its share of the estimate, and its soft count of trainsets.</summary>
    /// <param name="spare">
    /// By station: the room that is left when it is fullest. What this fleet's overflow takes is deducted.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (FleetEstimate Estimate, double SoftTrainsets) Estimate(int[] spare)
    {
        var trainsets = 0;
        var soft = 0.0;
        var emptySeconds = 0;
        var unplaced = 0;
        foreach (var depot in Depots)
        {
            trainsets += depot.Now.Trainsets;
            soft += depot.Now.Soft;
            foreach (var turnback in depot.Turnbacks)
            {
                emptySeconds += turnback.EmptySeconds;
                unplaced += turnback.Now.Unberthed;
            }
        }
        if (Repositioning is not null)
        {
            var (seconds, stranded) = Repositioning.Balance();
            emptySeconds += seconds + Repositioning.Overflow(spare);
            unplaced += stranded;
        }

        var running = Fleet.PerTrainMinute * emptySeconds / 60;
        var most = Math.Min(Room, Fleet.Trainsets ?? int.MaxValue);
        var excess = Math.Max(0, trainsets - most);
        var softExcess = excess > 0 ? Math.Max(soft, trainsets) - most : 0;
        var estimate = new FleetEstimate(
            trainsets,
            running + Fleet.PerTrainset * trainsets,
            running + Fleet.PerTrainset * soft,
            excess + unplaced,
            softExcess + unplaced
        );
        return (estimate, soft);
    }
}
