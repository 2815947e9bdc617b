using System.Runtime.CompilerServices;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// A cut of the network: one group, and all that would have to go with it if it were shifted, as a delay spreads. A
/// train follows where it would break a limit, or where many passengers would lose by its staying.
/// </summary>
/// <param name="scale">As <see cref="PeriodicStart.Scale"/>.</param>
internal sealed class ShiftCut(Groups groups, Ties ties, double scale) : IPeriodicMove
{
    // The loss at which a neighbour follows, in scales. The whole range is tried, for small cuts and large ones.
    private const double LeastLoss = 0.1;
    private const double LossRange = 50;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Select(Selection selection, int[] times, RandomStream random)
    {
        var period = groups.Period;
        var shift = random.Sign() * Distance(random);
        var bearable = scale * LeastLoss * Math.Pow(LossRange, random.Fraction());
        selection.BeginStage();
        selection.Add(random.Below(groups.Count));

        // To shift more than half is to shift the rest the other way.
        for (var next = 0; next < selection.Members.Length; next++)
        {
            if (selection.Members.Length > Math.Max(1, groups.Count / 2))
                return false;

            var group = selection.Members[next];
            foreach (ref readonly var tie in ties[group])
            {
                if (selection.StageOf(tie.Other) != Selection.Outside)
                    continue;
                var slack = tie.Slack(group, times, period);
                var shifted = Groups.Wrap(slack + tie.Sign * shift, period);
                if (shifted > tie.Span || tie.Linear * (shifted - slack) > bearable * (0.2 + random.Fraction()))
                    selection.Add(tie.Other);
            }
        }
        return true;
    }

    /// <summary>Mostly a single step, which is what takes up slack.</summary>
    private int Distance(RandomStream random)
    {
        var half = Math.Max(1, groups.Period / 2);
        return random.Chance(0.6) ? 1 : 1 + random.Below(random.Chance(0.5) ? Math.Min(4, half) : half);
    }
}
