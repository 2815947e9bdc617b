using System.Runtime.CompilerServices;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>Several whole lines between which many passengers change, so that those connections are kept.</summary>
internal sealed class ShiftLines(Groups groups, Chains chains, Ties ties) : IPeriodicMove
{
    /// <summary>
    /// Outweighs any passengers: a line that is held to another by a narrow limit cannot move without it.
    /// </summary>
    private const float PullOfALimit = 1e12f;

    /// <summary>By line: how strongly the chosen ones draw it.</summary>
    private readonly float[] pulls = new float[chains.Lines.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Select(Selection selection, int[] times, RandomStream random)
    {
        Array.Clear(pulls);
        selection.BeginStage();

        // The square makes most sets small.
        var wanted = 2 + (int)(Math.Pow(random.Fraction(), 2) * (pulls.Length / 2 - 1));
        for (int? line = random.Below(pulls.Length); line is { } chosen && wanted > 0; line = Draw(random))
        {
            Add(chosen, selection);
            wanted--;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int line, Selection selection)
    {
        pulls[line] = float.NegativeInfinity;
        foreach (var stage in chains.Lines[line].Stages)
        {
            foreach (var group in stage)
            {
                selection.Add(group);
                foreach (ref readonly var tie in ties[group])
                    pulls[chains.LineOf[tie.Other]] += tie.Span < groups.Period / 4 ? PullOfALimit : tie.Linear;
            }
        }
    }

    private int? Draw(RandomStream random)
    {
        int? strongest = null;
        double most = 0;
        for (var line = 0; line < pulls.Length; line++)
        {
            var pull = pulls[line] > 0 ? pulls[line] * random.Fraction() : 0;
            if (pull <= most)
                continue;
            most = pull;
            strongest = line;
        }
        return strongest;
    }
}
