using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>One line in one direction, with a time of its own at every stop.</summary>
internal sealed class RetimeLine(Chains chains) : IPeriodicMove
{
    public bool Select(Selection selection, int[] times, RandomStream random)
    {
        var stages = random.Pick(chains.All).Stages;

        // Only the last stage is drawn by chance, so either end is the last by turns.
        var isBackwards = random.Chance(0.5);
        for (var stage = 0; stage < stages.Length; stage++)
        {
            selection.BeginStage();
            foreach (var group in stages[isBackwards ? ^(stage + 1) : stage])
                selection.Add(group);
        }
        return true;
    }
}
