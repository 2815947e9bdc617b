using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's read-only tables, and its units.</summary>
internal sealed class DayProblem : IProblem
{
    /// <summary>
    /// The paper's μ, each 1.44 times the last. Its own case has a cost of 0.1415 a passenger minute.
    /// </summary>
    private static readonly double[] PapersWeights = [0.05, 0.072, 0.1037, 0.1493, 0.215, 0.3096];
    private const double PapersCostPerMinute = 0.1415;
    private const int ManyTrips = 2500;
    private readonly Lazy<PassengerModel> model;
    private readonly Lazy<FlowNetwork> flows;
    private readonly Lazy<ArrivalTable> arrivals;
    private readonly Lazy<Judgement?> today;
    private readonly Lazy<double[]> searchWeights;

    public DayProblem(Scenario scenario)
    {
        Scenario = scenario;
        Rules = new DayRules(scenario);

        Weights = scenario.Get(DaySettings.Weights) is [_, ..] given ? [.. given.Distinct().Order()] : PapersWeights;
        IsMemetic = scenario.Get(DaySettings.Method) == "nscma";
        scenario.RequirePassengers();
        var trips = scenario.Today();
        IsLarge = Math.Max(trips.Length, Rules.UsualTrips()) > ManyTrips;
        new ImpossibleDemands(scenario, Rules).Refuse();
        Checker = TimetableChecker
            .ForWholeDay(scenario)
            .And(new LineServiceRule(Rules.Services), new FleetSizeRule(scenario, DaySettings.MaxTrainsets));

        model = new(() => new PassengerModel(scenario));
        flows = new(() =>
            new FlowNetwork(Rules, scenario, lineByLine: scenario.Get(DaySettings.Model) == "line-by-line")
        );
        arrivals = new(() => new ArrivalTable(Model));
        today = new(() =>
            trips.Length == 0
                ? null
                : new Judgement(scenario, Model, trips, circulation: new Circulator(scenario).Excused(trips))
        );
        searchWeights = new(FindSearchWeights);
        var breeders = new Pool<DayBreeder>(() => new(this));
        var sequences = new Lazy<int[][][]>(() => DayListing.Sequences(Rules));
        Evolve = new("evolve", UnitKind.Island, (order, stop) =>
            breeders.Use(breeder => new Island(breeder, order, cache: null, stop).Evolve())
        );
        List = new("list", UnitKind.Task, (first, stop) => DayListing.List(this, sequences.Value, first, stop));

        var finishers = new Pool<DayFinisher>(() => new(this));
        Rescore = new("rescore", UnitKind.Task, (plans, _) =>
            finishers.Use(finisher => Array.ConvertAll(plans, finisher.PassengerMinutes))
        );
        Finish = new("finish", UnitKind.Task, (candidate, _) => finishers.Use(finisher => finisher.Finish(candidate)));
    }

    public Scenario Scenario { get; }

    public DayRules Rules { get; }

    /// <summary>All that a plan must keep.</summary>
    public TimetableChecker Checker { get; }

    public bool IsMemetic { get; }

    /// <summary>Scoring a whole day takes milliseconds, so the search does that as seldom as it can.</summary>
    public bool IsLarge { get; }

    /// <summary>The μ whose elite plans are reported.</summary>
    public double[] Weights { get; }

    /// <summary>The μ that local search aims at: the user's, or the paper's scaled to this scenario's prices.</summary>
    public double[] SearchWeights => searchWeights.Value;

    public PassengerModel Model => model.Value;

    public FlowNetwork Flows => flows.Value;

    public ArrivalTable Arrivals => arrivals.Value;

    /// <summary>At its cheapest circulation.</summary>
    public Judgement? Today => today.Value;

    public Fitness? TodaysObjectives => Today is { } now ? DaySolution.Objectives(now) : null;

    public Step<EpochOrder, EpochResult> Evolve { get; }

    public Step<long, DayListing.Result> List { get; }

    public Step<int[][], double[]> Rescore { get; }

    public Step<Candidate, FinishedDay?> Finish { get; }

    public IEnumerable<IStep> Steps => [Evolve, List, Rescore, Finish];

    /// <summary>Null for today's timetable, if that is no plan for these lines.</summary>
    public Trip[]? TripsOf(Candidate candidate) =>
        candidate.Source == Source.Search
            ? Rules.Trips(candidate.Genes)
            : TodayRepaired.Of(Scenario, Rules, moves: candidate.Source == Source.TodayMoved);

    public ISearch Begin(int seed)
    {
        var budget = Scenario.Get(SearchSettings.Evaluations) ?? int.MaxValue;
        return DayListing.Count(Scenario, Rules) is { } plans && plans <= budget
            ? new DayListing(this, plans)
            : new DayEvolution(this, seed);
    }

    /// <summary>Today's objectives, widened by the tolerance γ (§4.2.3).</summary>
    public Fitness? ReferencePoint()
    {
        var factor = 1 + Scenario.Get(DaySettings.Tolerance);
        return Today is { } now ? new Fitness(now.Cost * factor, now.Loading.PassengerMinutes * factor) : null;
    }

    private double[] FindSearchWeights()
    {
        // The annealing divides by μ.
        if (Scenario.Settings.Has(DaySettings.Weights))
            return [.. Weights.Select(weight => Math.Max(weight, 1e-9))];

        // Without a timetable, a service at two thirds of the longest headway stands in for today's.
        var headway = Math.Max(Rules.MinGap, Rules.MaxGap * 2 / 3);
        var usual = Today ?? new Judgement(Scenario, Model, EvenService(headway));

        // Only waiting counts, and within reason: a penalty for the unserved would swamp the scale.
        var waiting = (usual.Loading.OriginWait + usual.Loading.TransferWait) / 60;
        var aHeadwayEach = usual.Loading.Passengers * headway / 60.0;
        var costPerMinute = Math.Max(usual.Cost, 1e-6) / Math.Clamp(waiting, aHeadwayEach / 100, aHeadwayEach);
        var scale = costPerMinute / PapersCostPerMinute;
        return [.. PapersWeights.Select(weight => weight * scale)];
    }

    private Trip[] EvenService(int headway)
    {
        var times = Departures.Until(Rules.First, headway, Rules.Last).Times();
        return [.. Rules.Patterns.Take(Rules.Mains).SelectMany(pattern => times.Select(pattern.TripAt))];
    }
}
