using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Keeps the walkers on the part of the front around today's timetable, where plans are chosen. The price of a
/// passenger minute that leads there is not known beforehand, so each walker's is corrected after every walk.
/// </summary>
/// <param name="passengerMinutes">By the kernel, since the flow model's error would move the aim.</param>
internal sealed class Steering(Fitness today, Func<int[], double> passengerMinutes)
{
    /// <summary>
    /// By island: its passenger time less its cost, both as shares of today's. The first three seek the recommended
    /// plan. They lean to one side, since the model's cost is up to a few percent above that of the exact circulation.
    /// </summary>
    private static readonly double[] Aims = [0.005, -0.015, -0.035, 0.07, 0.25, -0.25];

    /// <summary>A walker that is off its aim by a tenth has its price changed by about a fifth.</summary>
    private const double Gain = 2;

    private const double LargestMiss = 0.15;

    /// <summary>An aim that the rules put out of reach must not drive the price to nothing, or to infinity.</summary>
    private const double WidestFactor = 8;

    /// <summary>The price at which cost and passenger time weigh alike.</summary>
    private readonly double even = today.First / today.Second;

    public double FirstWeight(int island) => even * Math.Exp(-Gain * Aims[island % Aims.Length]);

    public double NextWeight(int island, double weight, Individual walker)
    {
        var lean = passengerMinutes(walker.Genes) / today.Second - walker.Fitness.First / today.First;
        var miss = Math.Clamp(lean - Aims[island % Aims.Length], -LargestMiss, LargestMiss);
        return Math.Clamp(weight * Math.Exp(Gain * miss), even / WidestFactor, even * WidestFactor);
    }
}
