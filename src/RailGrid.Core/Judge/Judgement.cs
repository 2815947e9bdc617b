namespace RailGrid.Core;

/// <summary>Everything the judge says of one timetable, be it today's, a feed's or a planner's.</summary>
internal sealed class Judgement
{
    private readonly Scenario scenario;
    private readonly PassengerModel model;
    private readonly Lazy<Expectation> expected;
    private readonly Lazy<JourneyTable> journeys;
    private readonly IReadOnlyList<Trip> wholeWeek;

    /// <param name="trips">Those of the scenario's day.</param>
    /// <param name="wholeWeek">
    /// The timetable that they come from, if it has other days, whose trains they may meet at night.
    /// </param>
    /// <param name="circulation">With its empty runs. By default the fewest trainsets that need none.</param>
    public Judgement(
        Scenario scenario,
        PassengerModel model,
        IReadOnlyList<Trip> trips,
        IReadOnlyList<Trip>? wholeWeek = null,
        Circulation? circulation = null
    )
    {
        this.scenario = scenario;
        this.model = model;
        this.wholeWeek = wholeWeek ?? trips;
        Trips = trips;
        Loading = model.Load(trips);
        Circulation = circulation ?? Circulation.Fewest(trips, scenario.Network, scenario.Operating.Fleets);
        IsCirculated = circulation is not null;
        Bill = new Bill(scenario, Circulation);
        expected = new(() => model.RealDays.Expect(trips, Circulation));
        journeys = new(() => model.Journeys(trips, Loading));
    }

    public IReadOnlyList<Trip> Trips { get; }

    public Loading Loading { get; }

    /// <summary>Its passenger time on disturbed days, which are sampled when it is first asked for.</summary>
    public Expectation Expected => expected.Value;

    /// <summary>By origin, hour and destination. They are found when first asked for.</summary>
    public JourneyTable Journeys => journeys.Value;

    public Circulation Circulation { get; }

    /// <summary>Where the trips break the rules of the track, among themselves or with the days around them.</summary>
    public List<Violation> Conflicts => field ??= FindConflicts();

    /// <summary>Its trainsets were planned from night to night, and not just counted.</summary>
    public bool IsCirculated { get; }

    public Bill Bill { get; }

    /// <summary>Against the timetable that the scenario starts from.</summary>
    public int ChangedTripCount => new ChangedTrips(scenario.Baseline().Trips, Trips).Count;

    public double TrainMinutes => Bill.TrainMinutes;

    public double RunningCost => Bill.RunningCost;

    public double Cost => Bill.Cost;

    /// <summary>The trips with their trainsets and passengers, to be checked.</summary>
    /// <param name="today">For the limit on losses.</param>
    public Operation AsOperation(Recurrence recurrence, Judgement? today = null) =>
        new(scenario.Network, Trips, recurrence)
        {
            Circulation = Circulation,
            EmptyRuns = [.. Circulation.EmptyRuns],
            Loading = Loading,
            Journeys = today is null || LossRule.LimitOf(scenario) is null ? null : ChangesFrom(today),
        };

    public JourneyChanges ChangesFrom(Judgement today) =>
        new(today.Journeys, model.Journeys(Trips, Loading, today.Journeys));

    /// <summary>Under the names that <c>evaluate --json</c> prints.</summary>
    public OrderedDictionary<string, double> Figures()
    {
        var figures = FiguresOnPaper();
        figures.Insert(figures.IndexOf("empty_min"), "conflicts", Conflicts.Count);
        figures[Expectation.Column] = Expected.Mean();
        figures = new([.. figures, .. FiguresForABoard(), .. Expected.OtherMeans()]);
        figures[ChangedTrips.Column] = ChangedTripCount;
        var repeats = HourlyRepeats.Of(Trips);
        figures[HourlyRepeats.CountColumn] = repeats.Repeating;
        figures[HourlyRepeats.ShareColumn] = 100 * repeats.Share;
        return figures;
    }

    /// <summary>Those that need no checking and no sampling.</summary>
    public OrderedDictionary<string, double> FiguresOnPaper() =>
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
            ["trainsets"] = Bill.Trainsets,
            ["cost"] = Cost,

            ["empty_min"] = Bill.EmptyMinutes,
            [Roughness.Column] = Roughness.Of(scenario.Network, Trips),
        };

    /// <summary>What <see cref="Headline"/> tells, with every train on time.</summary>
    public OrderedDictionary<string, double> FiguresForABoard()
    {
        var figures = new OrderedDictionary<string, double>
        {
            [PassengerTime.JourneyColumn] = Loading.Time.Journey,
            [PassengerTime.WaitingColumn] = Loading.Time.Waiting,
            ["crowded_min"] = Loading.Crowded / 60,
            [Headline.Delivered] = Loading.Served,
            [Headline.RunningCost] = Cost - Bill.TrainsetCost,
            [Headline.TrainsetCost] = Bill.TrainsetCost,
        };
        if (Bill.TrainKm() is { } km)
            figures[Headline.TrainKm] = km;
        return figures;
    }

    private List<Violation> FindConflicts()
    {
        var operation = new Operation(scenario.Network, wholeWeek, Recurrence.Weekly) { Day = scenario.Day };
        return TimetableChecker.OfTrack(scenario).Check(operation);
    }
}
