namespace RailGrid.Planners.Day;

/// <summary>Sets a price so that a walker ends up at its aim.</summary>
/// <param name="First">Where it starts.</param>
/// <param name="LeastShare">Of that, to which it may fall.</param>
internal sealed record Steering(double First, double LeastShare = Steering.UsualLeastShare)
{
    // The change in the price's logarithm for being off its aim by a whole: at once, and over a whole cooling.
    private const double AtOnce = 1;
    private const double OverTheRun = 45;
    private const double LargestMiss = 0.1;

    /// <summary>A cold day hardly answers to its price, so by the end it is steered this much harder again.</summary>
    private const double Stiffening = 9;

    /// <summary>An aim that the rules put out of reach must not drive the price to nothing, or to infinity.</summary>
    public const double UsualLeastShare = 1.0 / 8;

    private static readonly double Widest = -Math.Log(UsualLeastShare);

    public double Price { get; private init; } = First;

    private double Missed { get; init; }

    /// <param name="miss">Above 0, the price rises.</param>
    /// <param name="elapsed">The share of the cooling since it was last steered.</param>
    public Steering After(double miss, Cooling cooling, double elapsed)
    {
        var push = (1 + Stiffening * cooling.Done * cooling.Done) * Math.Clamp(miss, -LargestMiss, LargestMiss);
        var missed = Math.Clamp(Missed + Math.Min(1, OverTheRun * elapsed) * push, Math.Log(LeastShare), Widest);
        return this with { Missed = missed, Price = First * Math.Exp(AtOnce * push + missed) };
    }
}
