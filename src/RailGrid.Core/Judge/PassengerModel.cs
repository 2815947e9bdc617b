namespace RailGrid.Core;

/// <summary>
/// The definition of passenger time, in doubles: every figure that RailGrid writes comes from here. Passengers choose
/// (<see cref="JourneyChoices"/>), then trains are loaded in time order. When one fills, all who want it share the
/// room alike, and the rest wait for the next train that suits them. Safe to share between threads.
/// </summary>
internal sealed class PassengerModel
{
    private readonly Scenario scenario;
    private readonly Lazy<ArrivalTable> arrivals;

    public PassengerModel(Scenario scenario)
    {
        this.scenario = scenario;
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
    /// <param name="room">A factor on every train's seats and capacity.</param>
    public Loading Load(IReadOnlyList<Trip> trips, Network? walks = null, int[]? trainOf = null, double room = 1)
    {
        var hops = Hop.InOrder(trips);
        var choices = new JourneyChoices(walks ?? Network, trips, hops, Rates.Destinations, Rules.ChangeCost, trainOf);
        return Load(hops, choices, AccommodationOf(trips, room));
    }

    /// <param name="choices">Of these hops.</param>
    /// <param name="trains">By trip.</param>
    public Loading Load(Hop[] hops, JourneyChoices choices, Accommodation[] trains)
    {
        var pass = new ForwardPass(Rates, new Loading(hops, trains, Rates.Passengers, Rules), choices);
        var loading = pass.Run();
        loading.Quickest = Quickest is null ? 0 : pass.Covered(Quickest);
        return loading;
    }

    public Accommodation[] AccommodationOf(IEnumerable<Trip> trips, double room = 1) =>
        [.. trips.Select(trip => Fleets.Of(trip).Accommodation.Scaled(room))];

    /// <summary>
    /// With every train on time. The choices are too large to keep with a loading, so they are made again.
    /// </summary>
    /// <param name="today">To be compared with. Those who come too late for its last journeys are left out.</param>
    public JourneyTable Journeys(IReadOnlyList<Trip> trips, Loading loading, JourneyTable? today = null) =>
        Journeys(
            new JourneyChoices(Network, trips, loading.Hops, Rates.Destinations, Rules.ChangeCost),
            loading,
            today
        );

    public JourneyTable Journeys(JourneyChoices choices, Loading loading, JourneyTable? today) =>
        new OutcomePass(Rates, choices, loading).Run(scenario.Flows(), scenario.Period, today);
}
