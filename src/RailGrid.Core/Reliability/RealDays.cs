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

    /// <summary>By sample.</summary>
    /// <param name="mostSamples">For a rough figure.</param>
    /// <param name="which">The samples wanted, where several share the work. The others are 0.</param>
    public double[] PassengerMinutes(
        IReadOnlyList<Trip> trips,
        int mostSamples = int.MaxValue,
        Func<int, bool>? which = null
    )
    {
        var disturbance = Disturbance with { Samples = Math.Min(mostSamples, Disturbance.Samples) };
        if (disturbance.IsCalm)
            return [which?.Invoke(0) == false ? 0 : model.Load(trips).PassengerMinutes];

        // The kernel takes trains that leave together in the order given, and the judge by name.
        Trip[] byName = [.. trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)];
        var running = new LateRunning(scenario, disturbance, byName, Hop.InOrder(byName));
        var judge = suitsKernel.Value ? ByKernel(byName, running) : ByJudge(running);
        var minutes = new double[disturbance.Samples];
        foreach (var sample in running.Samples().Where(sample => which?.Invoke(sample) != false))
            minutes[sample] = judge(seconds => disturbance.Walk(seconds, sample));
        return minutes;
    }

    /// <summary>From the pace of the walks to the passenger minutes of the current sample.</summary>
    private Func<Func<int, int>, double> ByKernel(Trip[] trips, LateRunning running)
    {
        // Each trip is a pattern of its own, whose times every sample rewrites.
        var capacities = Array.ConvertAll(trips, trip => model.Fleets.Of(trip).Capacity);
        var kernel = new PassengerKernel(model.Arrivals, running.Stops, capacities);
        Departure[] departures = [.. trips.Select((_, trip) => new Departure(trip, 0))];
        return paced =>
        {
            kernel.SetWalks(paced);
            return kernel.PassengerMinutes(departures);
        };
    }

    private Func<Func<int, int>, double> ByJudge(LateRunning running) =>
        paced => model.Load(running.Trips(), model.Network.WithWalks(paced), running.TrainOf).PassengerMinutes;
}
