namespace RailGrid.Core;

/// <summary>Everything the judge says of one timetable, be it today's, a feed's or a planner's.</summary>
internal sealed class Judgement
{
    private readonly Scenario scenario;
    private readonly IReadOnlyList<Trip> wholeWeek;

    /// <param name="trips">Those of the scenario's day.</param>
    /// <param name="wholeWeek">
    /// The timetable that they come from, if it has other days, whose trains they may meet at night.
    /// </param>
    public Judgement(
        Scenario scenario,
        PassengerModel model,
        IReadOnlyList<Trip> trips,
        IReadOnlyList<Trip>? wholeWeek = null
    )
    {
        this.scenario = scenario;
        this.wholeWeek = wholeWeek ?? trips;
        Trips = trips;
        Loading = model.Load(trips);
        Circulation = Circulation.Fewest(trips, scenario.Get(ScenarioSettings.Turnaround));

        var period = new TimeRange(scenario.Start, scenario.End);
        TrainMinutes = Loading.Hops.Sum(hop => (long)period.SecondsOf(hop.Departure, hop.Arrival)) / 60.0;
        RunningCost = scenario.Get(ScenarioSettings.PerTrainMinute) * TrainMinutes;
        Cost = RunningCost + scenario.Get(ScenarioSettings.PerTrainset) * Circulation.Trainsets;
    }

    public IReadOnlyList<Trip> Trips { get; }

    public Loading Loading { get; }

    public Circulation Circulation { get; }

    /// <summary>Where the trips break the safety headway, among themselves or with the days around them.</summary>
    public List<Violation> Conflicts => field ??= FindConflicts();

    /// <summary>Minutes in motion inside the period.</summary>
    public double TrainMinutes { get; }

    public double RunningCost { get; }

    /// <summary>The running cost and the price of the fleet.</summary>
    public double Cost { get; }

    /// <summary>The trips with their trainsets, to be checked.</summary>
    public Operation AsOperation(Recurrence recurrence) =>
        new(scenario.Network, Trips, recurrence) { Circulation = Circulation };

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
            ["trainsets"] = Circulation.Trainsets,
            ["cost"] = Cost,
            ["conflicts"] = Conflicts.Count,
        };

    private List<Violation> FindConflicts()
    {
        var operation = new Operation(scenario.Network, wholeWeek, Recurrence.Weekly) { Day = scenario.Day };
        return new TimetableChecker(new HeadwayRule(Headways.Safety(scenario))).Check(operation);
    }
}
