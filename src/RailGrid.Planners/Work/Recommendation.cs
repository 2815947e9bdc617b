using RailGrid.Search;

namespace RailGrid.Planners;

/// <summary>Picks the plan to show first.</summary>
internal static class Recommendation
{
    /// <summary>
    /// With weights, the least weighted sum. Otherwise the plan whose worse objective, relative to today's, is best.
    /// With no today, the knee: the plan nearest the ideal once both objectives are scaled to the front's range.
    /// </summary>
    public static int Pick(IReadOnlyList<Fitness> front, double[]? weights, Fitness? today)
    {
        var plans = front.Index().ToList();
        if (weights is [var first, var second])
            return plans.MinBy(plan => first * plan.Item.First + second * plan.Item.Second).Index;
        if (today is { First: > 0, Second: > 0 } now)
            return plans.MinBy(plan => Math.Max(plan.Item.First / now.First, plan.Item.Second / now.Second)).Index;
        var cheapest = front[0];
        var dearest = front[^1];
        return plans
            .MinBy(plan =>
                double.Hypot(
                    Scaled(plan.Item.First, cheapest.First, dearest.First),
                    Scaled(plan.Item.Second, dearest.Second, cheapest.Second)
                )
            )
            .Index;
    }

    private static double Scaled(double value, double least, double most) =>
        most > least ? (value - least) / (most - least) : 0;
}
