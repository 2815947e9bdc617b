using System.Text.Json.Nodes;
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
    private readonly Lazy<FlowNetwork> flows;
    private readonly Lazy<JudgedDays?> today;
    private readonly Lazy<Operation?> todaysService;
    private readonly Lazy<double[]> searchWeights;

    public DayProblem(Scenario job)
    {
        var days = DayGroups.EachDayOf(job);
        var scenario = days[0];
        Scenario = scenario;
        Rules = new DayRules(days);
        PlansForDelays = scenario.Get(ReliabilitySettings.PlanForDelays);
        Weights = scenario.Get(DaySettings.Weights) is [_, ..] given ? [.. given.Distinct().Order()] : PapersWeights;
        IsMemetic = scenario.Get(DaySettings.Method) == "nscma";
        Array.ForEach(days, day => day.RequirePassengers());
        var todays = scenario.Today();
        HasToday = Array.TrueForAll(days, day => day.Today().Length > 0);
        var callsOfATrip =
            todays.Length > 0
                ? todays.Average(trip => trip.Calls.Length)
                : Rules.Patterns.Average(pattern => pattern.Calls.Length);
        UsualHops = UsualTrips * (callsOfATrip - 1);
        new ImpossibleDemands(scenario, Rules).Refuse();
        Days = Array.ConvertAll(days, day => new DemandDay(day, Rules));

        flows = new(() => new FlowNetwork(Rules, Days, lineByLine: scenario.Get(DaySettings.Model) == "line-by-line"));
        today = new(() => HasToday ? new JudgedDays([.. Days.Select(day => day.Today).OfType<Judgement>()]) : null);
        todaysService = new(() =>
            HasToday ? ServiceChanges.TodayInPeriod(scenario, todays, Days[0].TodaysCirculation) : null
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
        ReviewToday = new("review-today", UnitKind.Task, (_, _) => TodaysReview.Of(this, Today!));
        Sample = new("sample", UnitKind.Task, (order, _) => Sampling.Run(this, order));
        CompareDays = new("compare-days", UnitKind.Task, (day, _) => new DayLayout(this).GainsByDay(day));
        Split = new SplitSteps(this);
    }

    /// <summary>On the first of its days.</summary>
    public Scenario Scenario { get; }

    /// <summary>Those that the one timetable is for.</summary>
    public DemandDay[] Days { get; }

    public DayRules Rules { get; }

    /// <summary>The second objective is the passenger time to be expected.</summary>
    public bool PlansForDelays { get; }

    public bool IsMemetic { get; }

    /// <summary>Today has trains on all of the days.</summary>
    public bool HasToday { get; }

    public bool HasOperatingRules => Rules.Constraints.Length > 1 || Scenario.Operating.Stabling is not null;

    /// <summary>Today's, or those of a moderate service if that has more.</summary>
    public int UsualTrips => Rules.TripsOfADay;

    /// <summary>Of those trips.</summary>
    public double UsualHops { get; }

    public bool IsLarge => Rules.IsLarge;

    /// <summary>The μ whose elite plans are reported.</summary>
    public double[] Weights { get; }

    /// <summary>The μ that local search aims at: the user's, or the paper's scaled to this scenario's prices.</summary>
    public double[] SearchWeights => searchWeights.Value;

    public MemoryNeed Memory => MemoryNeed.OfTimetables([.. Days.Select(day => day.Scenario)], UsualHops);

    public ResultSize Output => new(Scenario.Get(DaySettings.MaxPlans), UsualHops);

    public PassengerModel Model => Days[0].Model;

    public FlowNetwork Flows => flows.Value;

    public JudgedDays? Today => today.Value;

    public Fitness? TodaysObjectives => Today?.Objectives(PlansForDelays);

    public Step<EpochOrder, EpochResult> Evolve { get; }

    public Step<long, DayListing.Result> List { get; }

    public Step<int[][], double[]> Rescore { get; }

    public Step<Candidate, FinishedDay?> Finish { get; }

    public Step<bool, TodaysReview> ReviewToday { get; }

    public Step<SampleOrder, double[]> Sample { get; }

    public Step<FinishedDay, JsonArray?> CompareDays { get; }

    public SplitSteps Split { get; }

    public IEnumerable<IStep> Steps => [Evolve, List, Rescore, Finish, ReviewToday, Sample, CompareDays, .. Split.All];

    /// <summary>Null for today's timetable, if that is no plan for these lines.</summary>
    public Trip[]? TripsOf(Candidate candidate) =>
        candidate.Source == Source.Search
            ? Rules.Trips(candidate.Genes)
            : TodayRepaired.Of(Scenario, Rules, moves: candidate.Source == Source.TodayMoved);

    public JudgedDays Judge(Trip[] trips, Circulation? circulation) =>
        new(Array.ConvertAll(Days, day => new Judgement(day.Scenario, day.Model, trips, circulation: circulation)));

    /// <summary>Against today on the first of the days. Null without it.</summary>
    public ServiceChanges? ChangesOf(Trip[] trips, Circulation circulation)
    {
        var plan = new Operation(Scenario.Network, trips, Recurrence.Weekly) { Circulation = circulation };
        return todaysService.Value is { } now ? new ServiceChanges(Scenario, now, plan) : null;
    }

    public Plan LayOut(byte[] order) => new DayLayout(this).LayOut(Wire.Read<LayoutOrder>(order));

    /// <summary>It needs the flow model, so it is left until a search begins.</summary>
    public void RefuseLoadLimits()
    {
        if (Days.Any(day => day.LimitsLoads))
            new ImpossibleDemands(Scenario, Rules).RefuseLoadLimits(Flows);
    }

    public ISearch Begin(int seed)
    {
        var budget = Scenario.Get(SearchSettings.Evaluations) ?? int.MaxValue;
        if (DayListing.Count(this) is { } plans && plans <= budget)
            return new DayListing(this, plans);
        return IsLarge && IsMemetic ? new SplitSearch(this, seed) : new DayEvolution(this, seed);
    }

    /// <summary>Today's objectives, widened by the tolerance γ (§4.2.3).</summary>
    public Fitness? ReferencePoint()
    {
        var factor = 1 + Scenario.Get(DaySettings.Tolerance);
        return TodaysObjectives is { } now ? new Fitness(now.First * factor, now.Second * factor) : null;
    }

    private double[] FindSearchWeights()
    {
        // The annealing divides by μ.
        if (Scenario.Settings.Has(DaySettings.Weights))
            return [.. Weights.Select(weight => Math.Max(weight, 1e-9))];

        // Without a timetable, a service at two thirds of the longest headway stands in for today's.
        var headway = Math.Max(Rules.MinGap, Rules.MaxGap * 2 / 3);
        var usual = Today?.First ?? new Judgement(Scenario, Model, EvenService(headway));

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
