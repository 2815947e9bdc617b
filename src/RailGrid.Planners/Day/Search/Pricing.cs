using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Turns the flow model's figures into objectives.</summary>
internal sealed class Pricing(Scenario scenario)
{
    /// <summary>
    /// The share of the whole that a trainset over the cap costs: more than any service it could give is worth.
    /// </summary>
    private const double ExcessPenalty = 0.2;
    private readonly int maxTrainsets = scenario.Get(DaySettings.MaxTrainsets) ?? int.MaxValue;

    public double PerRunningSecond { get; } = scenario.Get(ScenarioSettings.PerTrainMinute) / 60;

    public double PerTrainset { get; } = scenario.Get(ScenarioSettings.PerTrainset);

    /// <summary>Rounded, so that equal plans tie whatever the order of their sums.</summary>
    public Fitness Objectives(Estimate plan)
    {
        var cost = PerRunningSecond * plan.RunningSeconds + PerTrainset * plan.Fleet.Trainsets;
        var excess = Math.Max(0, plan.Fleet.Trainsets - maxTrainsets);
        return new Fitness(Math.Round(cost, 6), Math.Round(plan.PassengerSeconds / 60, 3), excess);
    }

    /// <summary>Cost + μ × passenger minutes.</summary>
    public double Generalised(Estimate plan, double weight)
    {
        var cost = PerRunningSecond * plan.RunningSeconds + PerTrainset * plan.Fleet.Soft;
        var total = cost + weight * plan.PassengerSeconds / 60;
        if (plan.Fleet.Trainsets <= maxTrainsets)
            return total;
        var excess = Math.Max(plan.Fleet.Soft, plan.Fleet.Trainsets) - maxTrainsets;
        return total * (1 + ExcessPenalty * excess);
    }
}
