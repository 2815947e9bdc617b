namespace RailGrid.Core;

/// <summary>Passenger time on disturbed days. Safe to share between threads.</summary>
internal sealed class RealDays(Scenario scenario, PassengerModel model)
{
    /// <summary>
    /// Demand that changes by the minute makes a table that takes longer to fill than the judge would.
    /// </summary>
    private const long MostTableBytes = 512L << 20;

    /// <summary>
    /// The kernel knows one walk a station and one trip a train, so it is the judge's equal only where that is all
    /// there is.
    /// </summary>
    private readonly Lazy<bool> suitsKernel = new(() =>
        !model.Network.HasUnevenWalks()
        && model.Network.Through.Links.Count == 0
        && ArrivalTable.Bytes(model) <= MostTableBytes
    );

    public Disturbance Disturbance { get; } = Disturbance.Of(scenario);

    /// <param name="circulation">By default the fewest trainsets, with no empty runs.</param>
    /// <param name="which">The samples wanted, where several share the work. The others are 0.</param>
    public Expectation Expect(
        IReadOnlyList<Trip> trips,
        Circulation? circulation = null,
        Func<int, bool>? which = null,
        Strain? strain = null
    )
    {
        strain ??= Strain.None;
        var disturbance = strain.Of(Disturbance);
        var room = strain.RoomAPassenger;
        if (disturbance.IsCalm)
            return new([which?.Invoke(0) == false ? default : Grown(model.Load(trips, room: room).Time, strain)]);

        // The kernel takes trains that leave together in the order given, and the judge by name.
        Trip[] byName = [.. trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)];
        var running = new LateRunning(scenario, disturbance, byName, Hop.InOrder(byName))
        {
            Turns = disturbance.KnocksOn ? Turn.Of(byName, circulation, scenario) : [],
            Planned = disturbance.DwellPerBoarder > 0 ? model.Load(byName, room: room) : null,
        };
        var judge = suitsKernel.Value ? ByKernel(byName, running, room) : ByJudge(running, room);
        var days = new PassengerTime[disturbance.Samples];
        foreach (var sample in running.Samples().Where(sample => which?.Invoke(sample) != false))
            days[sample] = Grown(judge(seconds => disturbance.Walk(seconds, sample)), strain);
        return new Expectation(days);
    }

    private static PassengerTime Grown(PassengerTime time, Strain strain) =>
        new(strain.Demand * time.Lost, strain.Demand * time.Journey, strain.Demand * time.Waiting);

    /// <summary>From the pace of the walks to the passenger time of the current sample.</summary>
    private Func<Func<int, int>, PassengerTime> ByKernel(Trip[] trips, LateRunning running, double room)
    {
        // Each trip is a pattern of its own, whose times every sample rewrites.
        var kernel = new PassengerKernel(model.Arrivals, running.Stops, model.AccommodationOf(trips, room));
        Departure[] departures = [.. trips.Select((_, trip) => new Departure(trip, 0))];
        return paced =>
        {
            kernel.SetWalks(paced);
            return kernel.Time(departures);
        };
    }

    private Func<Func<int, int>, PassengerTime> ByJudge(LateRunning running, double room) =>
        paced => model.Load(running.Trips(), model.Network.WithWalks(paced), running.TrainOf, room).Time;
}
