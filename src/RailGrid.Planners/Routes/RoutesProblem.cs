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
        Validate();

        model = new(() => new PassengerModel(scenario));
        bound = new(() => new PassengerTimeBound(Rules, Model.Rules, scenario.Network.Stations.Length, scenario.Flows()));
        var demand = new Lazy<ArrivalTable>(() => new ArrivalTable(Model));
        Scorers = new(() => new TimetableScorer(Rules, demand.Value, scenario.Get(ScenarioSettings.Turnaround), scenario.Get(RoutesSettings.MaxTrainsets)));
        ListHeadways = new("list-headways", UnitKind.RoutingPlan, (order, stop) => HeadwayListing.Run(this, order, stop));
        SearchOffsets = new("search-offsets", UnitKind.HeadwayCombination, (order, stop) => OffsetSearch.Run(this, order, stop));
    }

    public Scenario Scenario { get; }

    public ServiceRules Rules { get; }

    public Coverage Coverage { get; }

    public int MaxRoutings { get; }

    public PassengerModel Model => model.Value;

    public PassengerTimeBound Bound => bound.Value;

    public Pool<TimetableScorer> Scorers { get; }

    public Step<HeadwayListing.Order, HeadwayListing.Result> ListHeadways { get; }

    public Step<OffsetSearch.Order, OffsetSearch.Result> SearchOffsets { get; }

    public IEnumerable<IStep> Steps => [ListHeadways, SearchOffsets];

    public ISearch Begin(int seed)
    {
        var size = SearchSize.Estimate(this);
        if (Scenario.Get(RoutesSettings.Method) == "auto" && size.IsTooLarge)
            throw new InputException(Scenario.Settings.Where(RoutesSettings.Method), size.Describe(), SearchSize.HowToShrink);
        return new Enumeration(this, Coverage.Plans(MaxRoutings), size);
    }

    /// <summary>A timetable with the judge's own passenger time, rounded so that true ties are ties.</summary>
    public Individual Judge(int[] genes)
    {
        var services = Service.Decode(genes);
        return new Individual(genes, new Fitness(Rules.TrainMinutes(services), Math.Round(Model.Load([.. Rules.Trips(services)]).PassengerMinutes, 6)));
    }

    private void Validate()
    {
        var settings = Scenario.Settings;
        if (settings.Get(RoutesSettings.Weights) is { } weights && (weights.Length != 2 || weights.Sum() == 0))
            throw new InputException(settings.Where(RoutesSettings.Weights), "routes.weights needs two numbers, not both 0", "Write [cost, passenger time], as in [0.5, 1]");
        Scenario.RequirePassengers();
        _ = Scenario.Today();

        var smallest = Coverage.Plans(Rules.Lines.Length).First();
        if (smallest.Length > MaxRoutings)
        {
            var names = string.Join(", ", smallest.Select(line => Rules.Patterns[Rules.Lines[line][0]].Line));
            throw new InfeasibleException(settings.Where(RoutesSettings.MaxRoutings),
                $"no plan covers the network with routes.max_routings = {MaxRoutings}: it takes {smallest.Length} lines, such as {names}",
                $"Raise routes.max_routings to {smallest.Length}, or add a longer line to lines.csv");
        }
    }
}
