namespace RailGrid.Core;

/// <summary>
/// <see cref="PassengerModel"/> for searching: vectorised across destinations, in narrow types, and allocating nothing
/// once its buffers have grown. One a thread.
/// </summary>
/// <param name="patterns">
/// The calls of those that a <see cref="Departure"/> can name, read anew for each timetable.
/// </param>
/// <param name="trains">By pattern.</param>
/// <param name="risks">If given, a change counts with the wait that can be expected.</param>
internal sealed class PassengerKernel(
    ArrivalTable demand,
    Call[][] patterns,
    Accommodation[] trains,
    ConnectionRisks? risks = null
)
{
    private readonly HopSchedule schedule = new(demand, patterns);
    private readonly ChoicePass choices = new(demand);
    private readonly LoadingPass loading = new(demand, trains, risks is null ? null : new RiskPass(demand, risks));

    public PassengerKernel(ArrivalTable demand, Pattern[] patterns, ConnectionRisks? risks = null)
        : this(
            demand,
            [.. patterns.Select(pattern => pattern.Calls)],
            [.. patterns.Select(pattern => demand.Model.Fleets.Of(pattern).Accommodation)],
            risks
        ) { }

    /// <summary>How far the last result may be from the model's, in minutes.</summary>
    public double Tolerance => demand.Tolerance(schedule.Horizon);

    /// <summary>Makes every walk a function of its usual length, for the timetables that follow.</summary>
    public void SetWalks(Func<int, int> paced)
    {
        foreach (var (index, station) in demand.Model.Network.Stations.Index())
            schedule.Walks[index] = Math.Max(1, paced(station.Walk));
    }

    /// <param name="trips">
    /// In the order of their names, which settles who takes the passengers when two trains leave together.
    /// </param>
    public PassengerTime Time(ReadOnlySpan<Departure> trips)
    {
        schedule.Build(trips);
        choices.Run(schedule, trips);
        return loading.Run(schedule, choices, trips);
    }

    public double PassengerMinutes(ReadOnlySpan<Departure> trips) => Time(trips).Lost;
}
