namespace RailGrid.Planners.Day;

/// <summary>
/// A factor on the price of one kind of fault. Mending some takes more trains or trainsets, which no usual price would
/// buy until the day is too cold to make room for them. So it rises while they are more than the cooling allows.
/// </summary>
/// <param name="FirstAllowance">Faults a train, at the start.</param>
internal readonly record struct Pressure(double Factor, double FirstAllowance)
{
    public static readonly Pressure OnService = new(1, 0.02);

    /// <summary>
    /// It starts high, or the first round would give up today's empty runs, which are hard to find again.
    /// </summary>
    public static readonly Pressure OnTrainsets = new(4, 0.005);

    public static readonly Pressure OnStubborn = new(4, 0.01);

    /// <summary>The share of the cooling after which none is allowed.</summary>
    private const double MendedBy = 0.7;

    // In a round.
    private const double Rise = 1.4;
    private const double Fall = 1.2;

    private const double Highest = 30;

    public Pressure After(double faultsATrain, Cooling cooling)
    {
        var allowance = FirstAllowance * Math.Max(0, 1 - cooling.Done / MendedBy);
        return this with { Factor = Math.Clamp(faultsATrain > allowance ? Factor * Rise : Factor / Fall, 1, Highest) };
    }
}
