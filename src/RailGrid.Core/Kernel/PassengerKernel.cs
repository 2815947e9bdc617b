namespace RailGrid.Core;

/// <summary>
/// <see cref="PassengerModel"/> for searching: vectorised across destinations, in narrow types, and allocating nothing
/// once its buffers have grown. One a thread.
/// </summary>
/// <param name="patterns">Those that a <see cref="Departure"/> can name.</param>
internal sealed class PassengerKernel(ArrivalTable demand, Pattern[] patterns)
{
    /// <summary>Some seventy roundings of a float, all one way: more than a queue collects in practice.</summary>
    private const double RelativeRounding = 2e-6;
    private readonly HopSchedule schedule = new(demand, [.. patterns.Select(pattern => pattern.Calls)]);
    private readonly ChoicePass choices = new(demand);
    private readonly LoadingPass loading = new(
        demand,
        [.. patterns.Select(pattern => (float)demand.Model.Fleets.Of(pattern).Capacity)]
    );
    private readonly bool hasUnevenWalks = Enumerable
        .Range(0, demand.LaneOf.Length)
        .Any(demand.Model.Network.HasUnevenWalks);

    /// <summary>
    /// How far the last result may be from the model's, in minutes. The kernel knows one walking time a station,
    /// so where the walk depends on the lines it is an estimate and promises nothing.
    /// </summary>
    public double Tolerance
    {
        get
        {
            if (hasUnevenWalks)
                return double.PositiveInfinity;
            var model = demand.Model;
            double horizon = schedule.Horizon;
            var worstJourney = model.Rules.PassengerMinutes(horizon, horizon, transfers: 2, unserved: 1, horizon);
            return 1e-6 + RelativeRounding * model.Rates.Passengers * worstJourney;
        }
    }

    /// <param name="trips">
    /// In the order of their names, which settles who takes the passengers when two trains leave together.
    /// </param>
    public double PassengerMinutes(ReadOnlySpan<Departure> trips)
    {
        schedule.Build(trips);
        choices.Run(schedule, trips);
        return loading.Run(schedule, choices, trips);
    }
}
