namespace RailGrid.Planners.Day;

/// <summary>What a walk weighs a day by, all in money.</summary>
/// <param name="Weight">μ: the price of a passenger minute.</param>
/// <param name="Fault">Of a broken rule. It rises until none is left, so that one train can push the next
/// aside.</param>
/// <param name="Roughness">Of an uneven headway. It is steered to keep the day within its limit.</param>
/// <param name="Temperature">About how much worse a step may make the day.</param>
internal sealed record Prices(double Weight, double Fault, double Roughness, double Temperature)
{
    /// <summary>What a step must gain to be kept at all.</summary>
    public double LeastGain { get; init; }

    /// <summary>Of a changed trip.</summary>
    public double Change { get; init; }

    /// <summary>Of a trip that does not repeat an hour later.</summary>
    public double Break { get; init; }

    /// <summary>The generalised cost (34), with the rules.</summary>
    public double Of(in Tally tally) =>
        tally.Cost
        + tally.Pull
        + Weight / 60 * tally.Seconds
        + Fault * tally.Faults
        + Roughness * tally.Roughness
        + Change * tally.Changes
        + Break * tally.Breaks;
}

/// <summary>How a walk's conditions change as it cools.</summary>
/// <param name="Done">From 0 to 1.</param>
internal readonly record struct Cooling(double Done)
{
    public static readonly Cooling Cold = new(1);

    // As shares of the generalised cost of one trip.
    private const double Hottest = 0.035;
    private const double Coldest = 0.0015;
    private const double FirstFault = 0.01;
    private const double LastFault = 1.2;

    /// <summary>Several times the hottest temperature, or a day's bands would melt before it had cooled.</summary>
    private const double Break = 0.12;

    // These faults are dear from the start, since only a hot day can mend them.
    private const double StraySet = 0.4;
    private const double SetWithoutRoom = 0.15;
    private const double Irregularity = 0.4;
    private const double StubbornFault = 0.15;

    // In trainsets.
    private const double Softest = 0.3;
    private const double Hardest = 0.1;

    public Leniency Leniency =>
        new(
            Between(Softest, Hardest),
            AtLeast(StraySet),
            AtLeast(SetWithoutRoom),
            Regularity: AtLeast(Irregularity),
            Stubborn: AtLeast(StubbornFault)
        );

    /// <param name="tripCost">Generalised.</param>
    /// <param name="roughness">As a share of that.</param>
    public Prices PricesFor(double weight, double tripCost, double roughness) =>
        new(
            weight,
            tripCost * Between(FirstFault, LastFault),
            tripCost * roughness,
            tripCost * Between(Hottest, Coldest)
        )
        {
            Break = tripCost * Break,
        };

    private double AtLeast(double price) => Math.Max(1, price / Between(FirstFault, LastFault));

    private double Between(double first, double last) => first * Math.Pow(last / first, Done);
}
