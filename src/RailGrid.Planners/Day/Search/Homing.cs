using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The most that a plan may cost and lose.</summary>
/// <param name="Minutes">Null if they are to be as few as can be. Otherwise it is the changes that are.</param>
internal sealed record Goal(double Cost, double? Minutes);

/// <summary>A plan that meets a goal, and what is to be least in it.</summary>
internal sealed record Hit(Packed<int> Genes, Reading Reading, double Merit);

/// <summary>A walk on its way to a goal.</summary>
/// <param name="OnCost">The factor on the price of cost, as the next is on that of a passenger minute.</param>
/// <param name="Best">So far.</param>
internal sealed record Approach(
    Packed<int> Genes,
    Reading Reading,
    Goal Goal,
    double OnCost = 1,
    double OnMinutes = 1,
    Hit? Best = null
);

internal sealed record HomingOrder(PricedDay Day, Approach Approach, int Steps, long Stream);

/// <summary>
/// Walks to and fro across the edge of a goal, and keeps the best plan that it passes on the right side. An objective's
/// price rises while it is over its bound, and falls while it is under. Only a whole day can tell which it is, and a
/// few steps are enough to change that, so this is no work for parts or for rounds.
/// </summary>
internal static class Homing
{
    /// <summary>A train, between two looks at the objectives.</summary>
    private const int StepsOfALook = 3;

    private const double Nudge = 1.06;

    /// <summary>A goal that is out of reach must not drive a price to infinity.</summary>
    private const double Widest = 30;

    public static Approach Run(DayProblem problem, HomingOrder order, CancellationToken stop)
    {
        var draft = problem.Search.DraftOf(order.Day with { Genes = order.Approach.Genes }, DayPart.Whole);
        var annealer = new Annealer(draft);
        var random = new RandomStream(order.Stream);
        var approach = order.Approach;
        var look = StepsOfALook * Math.Max(1, draft.Movable.Count);
        for (var left = order.Steps; left > 0; left -= look)
        {
            annealer.Walk(look, PricesOf(approach, order.Day.Prices), random, stop);
            stop.ThrowIfCancellationRequested();
            approach = After(approach, draft, order.Day.Prices);
        }

        return approach with
        {
            Genes = Packed.Of(draft.Genes()),
        };
    }

    private static Prices PricesOf(Approach approach, Prices usual) =>
        usual with
        {
            Weight = usual.Weight * approach.OnMinutes / approach.OnCost,
            Change = usual.Change / approach.OnCost,
        };

    private static Approach After(Approach approach, Draft draft, Prices usual)
    {
        var reading = Reading.Of(draft);
        var (cost, minutes) = approach.Goal;
        var isDear = reading.Cost > cost;
        var isSlow = reading.Minutes > minutes;
        var merit = minutes is null ? reading.Minutes : reading.Changes;
        if (!isDear && !isSlow && reading.Objectives(unseen: 0).Violation == 0 && !(approach.Best?.Merit <= merit))
            approach = approach with { Best = new Hit(Packed.Of(draft.Genes()), reading, merit) };

        // No change may become so dear that a broken rule would be cheaper.
        var least = Math.Max(1 / Widest, usual.Change / (ChangePrice.Highest * usual.Fault));
        static double Nudged(double factor, bool isOver) => Math.Min(Widest, isOver ? factor * Nudge : factor / Nudge);
        return approach with
        {
            Reading = reading,
            OnCost = Math.Max(least, Nudged(approach.OnCost, isDear)),
            OnMinutes = minutes is null ? 1 : Math.Max(1 / Widest, Nudged(approach.OnMinutes, isSlow)),
        };
    }
}
