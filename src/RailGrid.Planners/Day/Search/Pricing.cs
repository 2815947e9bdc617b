using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Turns the flow model's figures into objectives.</summary>
internal sealed class Pricing(Scenario scenario)
{
    private readonly int? maxTrainsets = scenario.Get(DaySettings.MaxTrainsets);

    public double PerRunningSecond { get; } = scenario.Get(ScenarioSettings.PerTrainMinute) / 60;

    public double PerTrainset { get; } = scenario.Get(ScenarioSettings.PerTrainset);

    public Fitness Objectives(Estimate plan) =>
        new(
            Math.Round(PerRunningSecond * plan.RunningSeconds + PerTrainset * plan.Trainsets, 6),
            Math.Round(plan.PassengerSeconds / 60, 3),
            Math.Max(0, plan.Trainsets - (maxTrainsets ?? int.MaxValue))
        );

    /// <summary>Cost + μ × passenger minutes. A trainset over the cap costs as much as a fifth of the whole.</summary>
    public double Generalised(Estimate plan, double weight)
    {
        var total =
            PerRunningSecond * plan.RunningSeconds
            + PerTrainset * plan.SoftTrainsets
            + weight * plan.PassengerSeconds / 60;
        return plan.Trainsets > maxTrainsets
            ? total * (1 + 0.2 * (Math.Max(plan.SoftTrainsets, plan.Trainsets) - maxTrainsets.Value))
            : total;
    }
}
