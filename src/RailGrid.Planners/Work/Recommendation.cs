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
        int Least(Func<Fitness, double> measure) => front.Index().MinBy(plan => measure(plan.Item)).Index;

        if (weights is [var first, var second])
            return Least(plan => first * plan.First + second * plan.Second);
        if (today is { First: > 0, Second: > 0 } now)
            return Least(plan => Math.Max(plan.First / now.First, plan.Second / now.Second));
        return Least(plan => DistanceFromIdeal(plan, cheapest: front[0], dearest: front[^1]));
    }

    private static double DistanceFromIdeal(Fitness plan, Fitness cheapest, Fitness dearest)
    {
        var first = Scaled(plan.First, cheapest.First, dearest.First);
        var second = Scaled(plan.Second, dearest.Second, cheapest.Second);
        return double.Hypot(first, second);
    }

    private static double Scaled(double value, double least, double most) =>
        most > least ? (value - least) / (most - least) : 0;
}
