namespace RailGrid.Core;

/// <summary>Everything the judge says of one timetable, be it today's, a feed's or a planner's.</summary>
internal sealed class Judgement
{
    public Judgement(Scenario scenario, PassengerModel model, IReadOnlyList<Trip> trips)
    {
        Trips = trips;
        Loading = model.Load(trips);
        Duties = Fleet.Duties(trips, scenario.Get(ScenarioSettings.Turnaround));
        Conflicts = SafetyRule.Conflicts(trips, scenario.Get(ScenarioSettings.SafetyHeadway));
        var start = scenario.Start;
        var end = scenario.End;
        TrainMinutes =
            Loading.Hops.Sum(hop => (long)Math.Max(0, Math.Min(hop.Arrival, end) - Math.Max(hop.Departure, start)))
            / 60.0;
        RunningCost = scenario.Get(ScenarioSettings.PerTrainMinute) * TrainMinutes;
        Cost = RunningCost + scenario.Get(ScenarioSettings.PerTrainset) * Duties.Count;
    }

    public IReadOnlyList<Trip> Trips { get; }

    public Loading Loading { get; }

    public List<List<Trip>> Duties { get; }

    public List<Conflict> Conflicts { get; }

    /// <summary>Minutes in motion inside the period.</summary>
    public double TrainMinutes { get; }

    public double RunningCost { get; }

    /// <summary>The running cost and the price of the fleet.</summary>
    public double Cost { get; }

    /// <summary>Under the names that <c>evaluate --json</c> prints.</summary>
    public OrderedDictionary<string, double> Figures() =>
        new()
        {
            ["passengers"] = Loading.Passengers,
            ["unserved"] = Loading.Unserved,
            ["transfers"] = Loading.Transfers,
            ["left_behind"] = Loading.LeftBehind,
            ["peak_load"] = Loading.PeakLoad,
            ["origin_wait_min"] = Loading.OriginWait / 60,
            ["transfer_wait_min"] = Loading.TransferWait / 60,
            ["walk_min"] = Loading.Walk / 60,
            ["ride_min"] = Loading.Ride / 60,
            ["passenger_min"] = Loading.PassengerMinutes,
            ["trips"] = Trips.Count,
            ["train_min"] = TrainMinutes,
            ["trainsets"] = Duties.Count,
            ["cost"] = Cost,
            ["conflicts"] = Conflicts.Count,
        };
}
