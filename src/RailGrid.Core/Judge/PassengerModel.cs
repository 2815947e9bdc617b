namespace RailGrid.Core;

/// <summary>
/// The definition of passenger time, in doubles: every figure that RailGrid writes comes from here. Passengers choose
/// (<see cref="JourneyChoices"/>), then trains are loaded in time order. When one fills, all who want it share the
/// room alike, and the rest wait for the next train that suits them. Safe to share between threads.
/// </summary>
internal sealed class PassengerModel
{
    private readonly Lazy<ArrivalTable> arrivals;

    public PassengerModel(Scenario scenario)
    {
        Network = scenario.Network;
        Rules = PassengerRules.Of(scenario);
        Fleets = scenario.Operating.Fleets;
        Rates = new ArrivalRates(scenario.Flows(), Network.Stations.Length);
        Quickest = Rules.ExcessRideWeight > 0 ? new QuickestRides(Network) : null;
        RealDays = new RealDays(scenario, this);
        arrivals = new(() => new ArrivalTable(this));
    }

    public Network Network { get; }

    public PassengerRules Rules { get; }

    public Fleets Fleets { get; }

    public ArrivalRates Rates { get; }

    /// <summary>Null unless a slower journey counts.</summary>
    public QuickestRides? Quickest { get; }

    /// <summary>The demand for the kernel.</summary>
    public ArrivalTable Arrivals => arrivals.Value;

    public RealDays RealDays { get; }

    /// <param name="walks">The network with other walks than its own.</param>
    /// <param name="trainOf">As <see cref="ThroughRunning.TrainOf"/> has it for the planned times, if these are
    /// others.</param>
    public Loading Load(IReadOnlyList<Trip> trips, Network? walks = null, int[]? trainOf = null)
    {
        var hops = Hop.InOrder(trips);
        var choices = new JourneyChoices(walks ?? Network, trips, hops, Rates.Destinations, Rules.ChangeCost, trainOf);
        double[] capacities = [.. trips.Select(trip => Fleets.Of(trip).Capacity)];
        var pass = new ForwardPass(Rates, new Loading(hops, Rates.Passengers, Rules), choices, capacities);
        var loading = pass.Run();
        loading.Quickest = Quickest is null ? 0 : pass.Covered(Quickest);
        return loading;
    }
}
