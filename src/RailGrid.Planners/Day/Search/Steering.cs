using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Sets the price of a passenger minute so that a walker ends up where both objectives gain alike on today: that is
/// the plan that will be recommended.
/// </summary>
internal sealed class Steering(Fitness today, double firstWeight)
{
    // The change in the price's logarithm for being off its aim by a whole: at once, and over a whole cooling.
    private const double AtOnce = 1;
    private const double OverTheRun = 45;

    private const double LargestMiss = 0.1;

    /// <summary>A cold day hardly answers to its price, so by the end it is steered this much harder again.</summary>
    private const double Stiffening = 9;

    /// <summary>Cooling takes about this much more off passenger time than off cost, as trains fall into place.</summary>
    private const double GainToCome = 0.01;

    /// <summary>An aim that the rules put out of reach must not drive the price to nothing, or to infinity.</summary>
    private static readonly double Widest = Math.Log(8);

    private readonly double firstWeight = firstWeight;
    private double missed;

    /// <summary>μ.</summary>
    public double Weight { get; private set; } = firstWeight;

    /// <param name="elapsed">The share of the cooling since it was last steered.</param>
    public void Steer(Fitness plan, Cooling cooling, double elapsed)
    {
        var lean = plan.Second / today.Second - plan.First / today.First;
        var miss = Math.Clamp(lean - GainToCome * Math.Pow(1 - cooling.Done, 3), -LargestMiss, LargestMiss);
        var push = (1 + Stiffening * cooling.Done * cooling.Done) * miss;
        missed = Math.Clamp(missed + Math.Min(1, OverTheRun * elapsed) * push, -Widest, Widest);
        Weight = firstWeight * Math.Exp(AtOnce * push + missed);
    }
}
