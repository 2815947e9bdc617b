using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>One day that is being annealed.</summary>
/// <param name="share">Of a leader's steps.</param>
internal sealed class Walker(int[] genes, Bent bent, double share)
{
    /// <summary>Roughness is held this far within its limit, so that mending the last faults leaves it there.</summary>
    private const double RoughnessInHand = 0.02;

    /// <summary>The change in the logarithm of its price in a round, for being too rough by the whole limit.</summary>
    private const double RoughnessGain = 1.0;

    // As shares of a trip's generalised cost. The least still prefers the even of two equal timetables.
    private const double LeastRoughnessPrice = 0.002;
    private const double MostRoughnessPrice = 20;

    private double roughnessPrice = 0.2;
    private Pressure onService = Pressure.OnService;
    private Pressure onTrainsets = Pressure.OnTrainsets;
    private Pressure onStubborn = Pressure.OnStubborn;

    /// <summary>Its plan, as the parts of its last round.</summary>
    private List<int[]> pieces = [genes];

    public int[] Genes => Chromosome.Join(pieces);

    public double Share => share;

    public Bent Bent => bent;

    public ChangePrice ChangePrice { get; set; }

    /// <summary>Of its plan before the last round.</summary>
    public Reading Reading { get; set; } = null!;

    public Walker Copy() => Branch(bent, share);

    /// <summary>From where this one stands.</summary>
    public Walker Branch(Bent other, double otherShare) =>
        new(Genes, other, otherShare)
        {
            Reading = Reading,
            ChangePrice = ChangePrice,
            roughnessPrice = roughnessPrice,
            onService = onService,
            onTrainsets = onTrainsets,
            onStubborn = onStubborn,
        };

    /// <param name="mostRoughness">Null if there is no limit.</param>
    public void Note(Reading reading, Cooling cooling, double? mostRoughness)
    {
        Reading = reading;
        ChangePrice = ChangePrice.After(reading.Changes);
        onService = onService.After(reading.ServiceFaults / reading.Trains, cooling);
        onTrainsets = onTrainsets.After(reading.TrainsetFaults / reading.Trains, cooling);
        onStubborn = onStubborn.After(reading.StubbornFaults / reading.Trains, cooling);
        if (mostRoughness is not { } most)
            return;
        var excess = reading.Roughness / (reading.Trains * Math.Max(most, 0.01)) + RoughnessInHand;
        var factor = Math.Exp(Math.Clamp(RoughnessGain * excess, -0.3, 0.3));
        roughnessPrice = Math.Clamp(roughnessPrice * factor, LeastRoughnessPrice, MostRoughnessPrice);
    }

    /// <param name="leaders">The leader's price of a passenger minute.</param>
    public Prices PricesAt(Cooling cooling, double leaders)
    {
        var weight = bent.Lean * leaders;
        var tripCost = Math.Max(1e-6, Reading.Cost + weight * Reading.Minutes) / Reading.Trains;
        return cooling.PricesFor(weight, tripCost, roughnessPrice) with { Change = ChangePrice.For(tripCost) };
    }

    public Leniency LeniencyAt(Cooling cooling)
    {
        var usual = cooling.Leniency;
        return usual with
        {
            Balance = onTrainsets.Factor * usual.Balance,
            Room = onTrainsets.Factor * usual.Room,
            Service = onService.Factor,
            Stubborn = onStubborn.Factor * usual.Stubborn,
            Trainsets = bent.Trainsets,
        };
    }

    /// <summary>A round of its parts.</summary>
    public List<WalkOrder> Cut(DayCutter cutter, PricedDay day, double steps, int round, RandomStream random)
    {
        var parts = cutter.Cut(Chromosome.Read(Genes), round, random);
        pieces = parts.ConvertAll(part => Chromosome.Of(part.Trains));
        day = day with { Genes = Packed.Of(Genes) };
        var trains = Math.Max(1, parts[^1].Part.Own.End);
        int StepsOf(DayPart part) => (int)(steps * DayCutter.Share(part) / trains);
        return parts.ConvertAll(own => new WalkOrder(day, own.Part, StepsOf(own.Part), random.Below(int.MaxValue)));
    }

    /// <summary>Puts a part that has come back in its place.</summary>
    public void Take(int part, Packed<int> trains) => pieces[part] = trains.ToArray();

    /// <summary>Makes one corridor its first part, and the rest of the day the second.</summary>
    public DayPart Single(Corridors corridors, int corridor)
    {
        var isOwn = Chromosome.Read(Genes).ToLookup(train => corridors.Of(train.Course) == corridor);
        pieces = [Chromosome.Of(isOwn[true]), Chromosome.Of(isOwn[false])];
        return new DayPart([corridor], new TrainRange(0, isOwn[true].Count()), DayPart.Always);
    }
}
