using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Crews;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's read-only tables, and its units.</summary>
internal sealed class DayProblem : IProblem
{
    /// <summary>The paper's μ, each 1.44 times the last.</summary>
    private static readonly double[] PapersWeights = [0.05, 0.072, 0.1037, 0.1493, 0.215, 0.3096];

    private readonly Lazy<JudgedDays?> today;
    private readonly Lazy<Operation?> todaysService;
    private readonly Lazy<TimedChanges?> timedChanges;
    private readonly Lazy<Circulation> baselineCirculation;

    public DayProblem(Scenario job)
    {
        var days = DayGroups.EachDayOf(job);
        var scenario = days[0];
        Scenario = scenario;
        DayLimits.RefuseMissingBaseline(scenario);
        Rules = new DayRules(days);
        PlansForDelays = scenario.Get(ReliabilitySettings.PlanForDelays);
        HasOwnWeights = scenario.Get(DaySettings.Weights) is [_, ..];
        Weights = HasOwnWeights ? [.. scenario.Get(DaySettings.Weights)!.Distinct().Order()] : PapersWeights;
        IsMemetic = scenario.Get(DaySettings.Method) == "nscma";
        Array.ForEach(days, day => day.RequirePassengers());
        var todays = scenario.Today();
        HasToday = Array.TrueForAll(days, day => day.Today().Length > 0);
        var callsOfATrip =
            todays.Length > 0
                ? todays.Average(trip => trip.Calls.Length)
                : Rules.Patterns.Average(pattern => pattern.Calls.Length);
        UsualTrips = Math.Max(todays.Length, Rules.UsualTrips());
        UsualHops = UsualTrips * (callsOfATrip - 1);
        new ImpossibleDemands(scenario, Rules).Refuse();
        Days = Array.ConvertAll(days, day => new DemandDay(day, Rules));
        Aim = Aim.Of(this);
        baselineCirculation = new(() => new Circulator(scenario).Mended(scenario.Baseline()));
        today = new(() => HasToday ? new JudgedDays([.. Days.Select(day => day.Today).OfType<Judgement>()]) : null);
        todaysService = new(() =>
            HasToday ? ServiceChanges.TodayInPeriod(scenario, todays, Days[0].TodaysCirculation) : null
        );
        timedChanges = new(() => Today is { } now ? new TimedChanges(scenario.Network, now.First) : null);

        var sequences = new Lazy<int[][][]>(() => DayListing.Sequences(Rules));
        List = new("list", (first, stop) => DayListing.List(this, sequences.Value, first, stop));
        Finish = new("finish", (order, stop) => new DayFinisher(this).Finish(order, stop));
        ReviewToday = new("review-today", (_, _) => TodaysReview.Of(this, Today!));
        Sample = new("sample", (order, stop) => Sampling.Run(this, order, stop));
        CompareDays = new("compare-days", (day, _) => new DayLayout(this).GainsByDay(day));
        Describe = new("describe-winners", (day, _) => new DayLayout(this).Winners(day));
        Waive = new("waive-rule", (day, stop) => RuleCosts.Run(this, day, stop));
        Search = new SearchSteps(this);
        Crews = new CrewSteps(scenario);

        // A place that is misnamed must not fail a finished search.
        _ = new CrewPlaces(scenario.Network, scenario.Settings);
    }

    /// <summary>On the first of its days.</summary>
    public Scenario Scenario { get; }

    /// <summary>Those that the one timetable is for.</summary>
    public DemandDay[] Days { get; }

    public DayRules Rules { get; }

    public Aim Aim { get; }

    /// <summary>Of the timetable that the search stays near, with its empty runs on the track.</summary>
    public Circulation BaselineCirculation => baselineCirculation.Value;

    public int? MostTrainsets => Aim.MostTrainsets ?? Scenario.Get(DaySettings.MaxTrainsets);

    /// <summary>Timetables that are at hand, and may do as plans just as they are.</summary>
    public IEnumerable<Candidate> ReadyMade =>
        Scenario.Get(DaySettings.Given) is { } given
            ? [Candidate.Called(given)]
            : Scenario.Offered.Prepend(Scenario.Get(DaySettings.StartFrom)).OfType<string>().Select(Candidate.Called);

    /// <summary>The second objective is the passenger time to be expected.</summary>
    public bool PlansForDelays { get; }

    public bool IsMemetic { get; }

    /// <summary>Today has trains on all of the days.</summary>
    public bool HasToday { get; }

    /// <summary>Today's, or those of a moderate service if that has more.</summary>
    public int UsualTrips { get; }

    /// <summary>Of those trips.</summary>
    public double UsualHops { get; }

    /// <summary>The μ whose elite plans are reported.</summary>
    public double[] Weights { get; }

    /// <summary>The user has named them, so the search aims at them and not at today.</summary>
    public bool HasOwnWeights { get; }

    public MemoryNeed Memory => MemoryNeed.OfTimetables([.. Days.Select(day => day.Scenario)], UsualHops);

    public ResultSize Output => new(new ClosingSize(this).Plans(complete: true), UsualHops);

    public PassengerModel Model => Days[0].Model;

    public JudgedDays? Today => today.Value;

    /// <summary>Today's. Null without it.</summary>
    public TimedChanges? TimedChanges => timedChanges.Value;

    public Step<long, DayListing.Result> List { get; }

    public Step<FinishOrder, FinishedDay> Finish { get; }

    public Step<bool, TodaysReview> ReviewToday { get; }

    public Step<SampleOrder, Expectation> Sample { get; }

    public Step<FinishedDay, JsonArray?> CompareDays { get; }

    public Step<FinishedDay, Description> Describe { get; }

    public Step<PricedDay, Reading> Waive { get; }

    public SearchSteps Search { get; }

    public CrewSteps Crews { get; }

    public IEnumerable<IStep> Steps =>
        [List, Finish, ReviewToday, Sample, CompareDays, Describe, Waive, .. Search.All, .. Crews.All];

    public Trip[] TripsOf(Candidate candidate) =>
        candidate switch
        {
            { Genes: { } genes } => Rules.Trips(genes.ToArray()),
            { Name: { } name } => Scenario.Named[name].On(Scenario).Trips,
            _ => Array.ConvertAll(Scenario.Today(), trip => trip with { Days = Core.Days.All }),
        };

    /// <summary>
    /// A searched plan has its empty runs already, and a named one may. Today's are found around its trips.
    /// </summary>
    public Circulation CirculationOf(Candidate candidate, Trip[] trips)
    {
        var circulator = new Circulator(Scenario);
        return candidate switch
        {
            { Genes: { } genes } => circulator.With(trips, Circulator.Named(Rules.EmptyRuns(genes.ToArray()), trips)),
            { Name: { } name } => circulator.Mended(Scenario.Named[name].On(Scenario) with { Trips = trips }),
            _ => circulator.OnTrack(trips, MostTrainsets),
        };
    }

    /// <summary>Against every rule, on each of its days.</summary>
    public Breaches Check(JudgedDays plan)
    {
        var violations = Days.Zip(plan.Each)
            .SelectMany(day =>
                day.First.Checker.And(new FleetSizeRule(Scenario, DaySettings.MaxTrainsets, MostTrainsets))
                    .Check(day.Second.AsOperation(Recurrence.Weekly, day.First.Today))
            );
        return Inheritance
            .Of(Scenario)
            .Sort(violations.DistinctBy(violation => violation.Description), plan.First.Trips);
    }

    public JudgedDays Judge(Trip[] trips, Circulation? circulation) =>
        new(Array.ConvertAll(Days, day => new Judgement(day.Scenario, day.Model, trips, circulation: circulation)));

    /// <summary>Against today on the first of the days. Null without it.</summary>
    public ServiceChanges? ChangesOf(Trip[] trips, Circulation circulation)
    {
        var plan = new Operation(Scenario.Network, trips, Recurrence.Weekly) { Circulation = circulation };
        return todaysService.Value is { } now ? new ServiceChanges(Scenario, now, plan) : null;
    }

    public Plan LayOut(byte[] order) => new DayLayout(this).LayOut(Wire.Read<LayoutOrder>(order));

    /// <summary>It needs passengers' routes, so it is left until a search has its start.</summary>
    public void RefuseLoadLimits(Packed<int> start)
    {
        if (!Days.Any(day => day.LimitsLoads))
            return;
        foreach (var (day, loads) in Days.Zip(Search.RoutingOf(start).DayLoads))
            new ImpossibleDemands(day.Scenario, Rules).RefuseLoadLimits(loads);
    }

    public ISearch Begin(int seed)
    {
        if (Scenario.Settings.Has(DaySettings.Given))
            return new GivenDay(this);
        var budget = Scenario.Get(SearchSettings.Evaluations) ?? int.MaxValue;
        return DayListing.Count(this) is { } plans && plans <= budget
            ? new DayListing(this, plans)
            : new DayEvolution(this, seed);
    }

    /// <summary>Today's objectives, widened by the tolerance γ (§4.2.3).</summary>
    public Fitness? ReferencePoint(Fitness? todays)
    {
        var factor = 1 + Scenario.Get(DaySettings.Tolerance);
        return todays is { } now ? new Fitness(now.First * factor, now.Second * factor) : null;
    }
}
