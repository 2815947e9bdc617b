using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>A routing problem's read-only tables, and the choice of method.</summary>
internal sealed class RoutesProblem : IProblem
{
    private readonly Lazy<PassengerModel> model;
    private readonly Lazy<PassengerTimeBound> bound;

    public RoutesProblem(Scenario scenario)
    {
        Scenario = scenario;
        Rules = new ServiceRules(scenario);
        Coverage = new Coverage(Rules);
        MaxRoutings = Math.Min(scenario.Get(RoutesSettings.MaxRoutings), Rules.Lines.Length);
        FewestRoutings = Validate();

        model = new(() => new PassengerModel(scenario));
        bound = new(() =>
            new PassengerTimeBound(Rules, Model.Rules, scenario.Network.Stations.Length, scenario.Flows())
        );
        var demand = new Lazy<ArrivalTable>(() => new ArrivalTable(Model));
        Scorers = new(() =>
            new TimetableScorer(
                Rules,
                demand.Value,
                scenario.Get(ScenarioSettings.Turnaround),
                scenario.Get(RoutesSettings.MaxTrainsets)
            )
        );
        ListHeadways = new("list-headways", UnitKind.RoutingPlan, (order, stop) =>
            HeadwayListing.Run(this, order, stop)
        );
        SearchOffsets = new("search-offsets", UnitKind.HeadwayCombination, (order, stop) =>
            OffsetSearch.Run(this, order, stop)
        );

        var placers = new Pool<ServicePlacer>(() => new(this));
        var cache = new FitnessCache();
        var staticModel = new Lazy<StaticModel>(() => new(this));
        Evolve = new("evolve", UnitKind.Island, (order, stop) =>
            Scorers.Use(scorer =>
                placers.Use(placer =>
                    new Island(new RoutesBreeder(this, scorer, placer, order.Only), order.Epoch, cache, stop).Evolve()
                )
            )
        );
        ScoreStatically = new("score-statically", UnitKind.RoutingPlan, (plans, _) =>
            Array.ConvertAll(plans, staticModel.Value.Score)
        );
        SolveMilp = new("milp", UnitKind.Task, (nodes, stop) => MilpSearch.Solve(this, nodes, stop));
    }

    public Scenario Scenario { get; }

    public ServiceRules Rules { get; }

    public Coverage Coverage { get; }

    public int MaxRoutings { get; }

    /// <summary>The size of the smallest plan that covers the network.</summary>
    public int FewestRoutings { get; }

    public PassengerModel Model => model.Value;

    public PassengerTimeBound Bound => bound.Value;

    public Pool<TimetableScorer> Scorers { get; }

    public Step<HeadwayListing.Order, HeadwayListing.Result> ListHeadways { get; }

    public Step<OffsetSearch.Order, OffsetSearch.Result> SearchOffsets { get; }

    public Step<Evolution.Order, EpochResult> Evolve { get; }

    public Step<int[][], double[]> ScoreStatically { get; }

    public Step<int, MilpSearch.Result> SolveMilp { get; }

    public IEnumerable<IStep> Steps => [ListHeadways, SearchOffsets, Evolve, ScoreStatically, SolveMilp];

    /// <summary>ω1 and ω2 for the methods that need one objective.</summary>
    public (double Cost, double Time) Weights =>
        Scenario.Get(RoutesSettings.Weights) is [var cost, var time] ? (cost, time) : (1, 1);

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
        return method == "auto" && size.IsTooLarge
            ? new Evolution(this, size, seed) { Note = $"Evolving, since {size.Describe()}. {SearchSize.HowToShrink}." }
            : new Enumeration(this, Coverage.Plans(MaxRoutings), size);
    }

    /// <summary>A timetable with the judge's own passenger time, rounded so that true ties are ties.</summary>
    public Individual Judge(int[] genes)
    {
        var services = Service.Decode(genes);
        return new Individual(
            genes,
            new Fitness(
                Rules.TrainMinutes(services),
                Math.Round(Model.Load([.. Rules.Trips(services)]).PassengerMinutes, 6)
            )
        );
    }

    /// <summary>Returns <see cref="FewestRoutings"/>.</summary>
    private int Validate()
    {
        var settings = Scenario.Settings;
        if (settings.Get(RoutesSettings.Weights) is { } weights && (weights.Length != 2 || weights.Sum() == 0))
        {
            throw new InputException(
                settings.Where(RoutesSettings.Weights),
                "routes.weights needs two numbers, not both 0",
                "Write [cost, passenger time], as in [0.5, 1]"
            );
        }
        Scenario.RequirePassengers();
        _ = Scenario.Today();
        if (settings.Get(RoutesSettings.Method) == "milp")
            MilpSearch.RefuseIfTooLarge(this);

        var smallest = Coverage.Plans(Rules.Lines.Length).First();
        if (smallest.Length > MaxRoutings)
        {
            var names = string.Join(", ", smallest.Select(Rules.LineName));
            throw new InfeasibleException(
                settings.Where(RoutesSettings.MaxRoutings),
                $"no plan covers the network with routes.max_routings = {MaxRoutings}: it takes {smallest.Length} lines, such as {names}",
                $"Raise routes.max_routings to {smallest.Length}, or add a longer line to lines.csv"
            );
        }
        return smallest.Length;
    }
}
