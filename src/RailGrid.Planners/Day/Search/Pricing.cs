using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Turns the flow model's figures into objectives.</summary>
internal static class Pricing
{
    /// <summary>
    /// The share of the whole that a trainset too many costs: more than any service it could give is worth.
    /// </summary>
    private const double ExcessPenalty = 0.2;

    /// <summary>Rounded, so that equal plans tie whatever the order of their sums.</summary>
    public static Fitness Objectives(Estimate plan) =>
        new(
            Math.Round(plan.RunningCost + plan.Fleet.Cost, 5),
            Math.Round(plan.PassengerSeconds / 60, 3),
            plan.Fleet.Excess
        );

    /// <summary>Cost + μ × passenger minutes.</summary>
    public static double Generalised(Estimate plan, double weight)
    {
        var total = plan.RunningCost + plan.Fleet.SoftCost + weight * plan.PassengerSeconds / 60;
        return total * (1 + ExcessPenalty * plan.Fleet.SoftExcess);
    }
}
