using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>A routing problem's read-only tables, and the choice of method.</summary>
internal sealed class RoutesProblem : IProblem
{
    private readonly Lazy<PassengerModel> model;
    private readonly Lazy<PassengerTimeBound> bound;

    private readonly Lazy<StaticModel> staticModel;
    private readonly Pool<ServicePlacer> placers;
    private readonly FitnessCache cache = new();
    private readonly RoutesJudge judge;

    public RoutesProblem(Scenario scenario)
    {
        Scenario = scenario;
        Unplannable.RefuseThroughTrains(scenario, "routes", scenario.Network.Lines());
        Rules = new ServiceRules(scenario);
        Coverage = new Coverage(Rules);
        MaxRoutings = Math.Min(scenario.Get(RoutesSettings.MaxRoutings), Rules.Lines.Length);
        Validate();
        FewestRoutings = FindFewestRoutings();
        Risks = ConnectionRisks.Of(scenario);

        // Each table is built when a method first needs it.
        model = new(() => new PassengerModel(scenario));
        bound = new(() =>
            new PassengerTimeBound(Rules, Model.Rules, scenario.Network.Stations.Length, scenario.Flows())
        );

        staticModel = new(() => new StaticModel(this));
        placers = new(() => new ServicePlacer(this));
        Scorers = new(NewScorer);

        ListHeadways = new("list-headways", (order, stop) => new HeadwayListing(this, order, stop).Run());
        SearchOffsets = new("search-offsets", (order, stop) => OffsetSearch.Run(this, order, stop));
        Evolve = new("evolve", RunIsland);
        ScoreStatically = new("score-statically", (plans, _) => Array.ConvertAll(plans, staticModel.Value.Score));
        SolveMilp = new("milp", (nodes, stop) => MilpModel.Solve(this, nodes, stop));
        judge = new RoutesJudge(this);
        JudgePlan = new("judge-plan", (order, _) => judge.Judge(order));
    }

    public Scenario Scenario { get; }

    public ServiceRules Rules { get; }

    public Coverage Coverage { get; }

    public int MaxRoutings { get; }

    /// <summary>The size of the smallest plan that covers the network.</summary>
    public int FewestRoutings { get; }

    /// <summary>Null unless the search is to see the expected wait at each change.</summary>
    public ConnectionRisks? Risks { get; }

    /// <summary>With one train over each section at the longest headway.</summary>
    public MemoryNeed Memory => MemoryNeed.OfTimetables([Scenario], FewestHops);

    /// <summary>Over a front, trains come about three times as often as they must.</summary>
    public ResultSize Output => new(Plans: 40, 3 * FewestHops);

    private double FewestHops
    {
        get
        {
            var sections = Rules.Patterns.SelectMany(pattern => pattern.Sections()).Distinct().Count();
            return sections * ((Rules.LastDeparture - Rules.Start) / Rules.LongestHeadway + 1.0);
        }
    }

    public PassengerModel Model => model.Value;

    public PassengerTimeBound Bound => bound.Value;

    public Pool<TimetableScorer> Scorers { get; }

    public Step<ListingOrder, ListingResult> ListHeadways { get; }

    public Step<OffsetOrder, OffsetResult> SearchOffsets { get; }

    public Step<EvolutionOrder, EpochResult> Evolve { get; }

    public Step<int[][], double[]> ScoreStatically { get; }

    public Step<int, MilpResult> SolveMilp { get; }

    public Step<JudgingOrder, JudgedTimetable> JudgePlan { get; }

    public IEnumerable<IStep> Steps => [ListHeadways, SearchOffsets, Evolve, ScoreStatically, SolveMilp, JudgePlan];

    /// <summary>ω1 and ω2 for the methods that need one objective.</summary>
    public (double Cost, double Time) Weights =>
        Scenario.Get(RoutesSettings.Weights) is [var cost, var time] ? (cost, time) : (1, 1);

    public Plan LayOut(byte[] order) => judge.LayOut(Wire.Read<LayoutOrder>(order));

    public ISearch Begin(int seed)
    {
        var method = Scenario.Get(RoutesSettings.Method);
        if (method == "milp")
            return new MilpSearch(this, seed);
        if (method == "staged")
            return new StagedSearch(this, seed);
        var size = SearchSize.Estimate(this);
        if (method == "evolve")
            return new Evolution(this, size, seed);
        if (method == "auto" && size.IsTooLarge)
        {
            var otherwise = size.IsHopeless
                ? ""
                : $"; with {RoutesSettings.Method.InWords} at enumerate it goes ahead regardless";
            var note = $"Evolving, since {size.Describe()}. {SearchSize.HowToShrink}{otherwise}.";
            return new Evolution(this, size, seed) { Note = note };
        }
        if (size.IsHopeless)
        {
            throw new InputException(
                Scenario.Settings.Where(RoutesSettings.Method),
                size.Describe(),
                $"{SearchSize.HowToShrink}; or use {RoutesSettings.Method.Named}=evolve"
            );
        }
        return new Enumeration(this, Coverage.Plans(MaxRoutings), size);
    }

    /// <summary>The judge's passenger time, rounded so that true ties are ties.</summary>
    public static double PassengerMinutes(Loading loading) => Math.Round(loading.PassengerMinutes, 6);

    /// <summary>A timetable with the judge's own passenger time.</summary>
    public Individual Judge(int[] genes)
    {
        var services = Service.Decode(genes);
        var loading = Model.Load([.. Rules.Trips(services)]);
        return new Individual(genes, new Fitness(Rules.TrainMinutes(services), PassengerMinutes(loading)));
    }

    private TimetableScorer NewScorer() =>
        new(Rules, new PassengerKernel(Model.Arrivals, Rules.Patterns, Risks), new TrainsetCaps(Scenario, Rules));

    private EpochResult RunIsland(EvolutionOrder order, CancellationToken stop)
    {
        EpochResult RunWith(TimetableScorer scorer, ServicePlacer placer)
        {
            var breeder = new RoutesBreeder(this, scorer, placer, order.Only);
            return new Island(breeder, order.Epoch, cache, stop).Evolve();
        }
        return Scorers.Use(scorer => placers.Use(placer => RunWith(scorer, placer)));
    }

    private void Validate()
    {
        var settings = Scenario.Settings;
        if (settings.Get(RoutesSettings.Weights) is { } weights && (weights.Length != 2 || weights.Sum() == 0))
        {
            throw new InputException(
                settings.Where(RoutesSettings.Weights),
                $"{RoutesSettings.Weights.Named} needs two numbers, not both 0",
                "Write [cost, time lost], as in [0.5, 1]"
            );
        }
        Scenario.RequirePassengers();

        // Today is only judged at the end, so a timetable that needs period.day is refused now.
        _ = Scenario.Today();
        if (settings.Get(RoutesSettings.Method) == "milp")
            MilpModel.RefuseIfTooLarge(this);
    }

    private int FindFewestRoutings()
    {
        var smallest = Coverage.Plans(Rules.Lines.Length).First();
        if (smallest.Length > MaxRoutings)
        {
            var names = string.Join(", ", smallest.Select(Rules.LineName));
            throw new InfeasibleException(
                Scenario.Settings.Where(RoutesSettings.MaxRoutings),
                $"no plan covers the network with {RoutesSettings.MaxRoutings.Named} = {MaxRoutings}: "
                    + $"it takes {smallest.Length} lines, such as {names}",
                $"Raise {RoutesSettings.MaxRoutings.Named} to {smallest.Length}, or add a longer line to lines.csv"
            );
        }
        return smallest.Length;
    }
}
