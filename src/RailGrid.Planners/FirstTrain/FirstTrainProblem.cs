using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>A first-train problem's read-only tables, and its units.</summary>
internal sealed class FirstTrainProblem : IProblem
{
    private readonly Lazy<JourneyTables> tables;
    private readonly Lazy<TransferDirections> directions;
    private readonly Pool<TravelTimeKernel> kernels;

    public FirstTrainProblem(Scenario scenario)
    {
        Scenario = scenario;
        Rules = RulesThatFit(scenario);
        scenario.RequirePassengers();

        tables = new(() =>
            new JourneyTables(
                new Interchanges(scenario.Network, [.. Rules.Openings.Select(opening => opening.Pattern)]),
                scenario.Network.Stations.Length,
                scenario.Flows()
            )
        );
        directions = new(() => new TransferDirections(Tables));
        kernels = new(() => new TravelTimeKernel(Tables));
        var cache = new FitnessCache();
        Evolve = new("evolve", UnitKind.Island, (order, stop) =>
            WithBreeder(breeder => new Island(breeder, order, cache, stop).Evolve())
        );
        List = new("list", UnitKind.Task, (range, stop) =>
            WithBreeder(breeder => FirstTrainSearch.List(Rules, breeder, range, stop))
        );
    }

    public Scenario Scenario { get; }

    public OpeningRules Rules { get; }

    public List<string> Notes { get; } = [];

    public JourneyTables Tables => tables.Value;

    /// <summary>Null unless the search is to minimise waits by transfer direction.</summary>
    public TransferDirections? Directions =>
        Scenario.Get(FirstTrainSettings.Demand) == "journeys" ? null : directions.Value;

    public Step<EpochOrder, EpochResult> Evolve { get; }

    public Step<FirstTrainSearch.PlanRange, Individual[]> List { get; }

    public IEnumerable<IStep> Steps => [Evolve, List];

    public ISearch Begin(int seed) => new FirstTrainSearch(this, seed);

    public double TravelMinutes(int[] plan) => Math.Round(kernels.Use(kernel => kernel.TravelMinutes(plan)), 6);

    /// <summary>
    /// A large network's timetable has many short turns and peak lines, which cannot all run at once at even headways.
    /// If they do not fit, those that the scenario lists as extra lines make way.
    /// </summary>
    private OpeningRules RulesThatFit(Scenario scenario)
    {
        var all = new OpeningRules(scenario, TodaysFirstTrains.Of(scenario, Notes));
        var extra = scenario.Get(DaySettings.ExtraLines) ?? [];
        var kept = Array.FindAll(all.Openings, opening => !extra.Contains(opening.Pattern.Line));
        if (
            scenario.Tables.ContainsKey(PlannerTables.FirstTrains.File)
            || kept.Length == 0
            || kept.Length == all.Count
            || all.Clashes(all.Today) == 0
            || all.AtOneHeadway(all.Values[all.Count][^1]) is not null
        )
        {
            return all;
        }
        Notes.Add("The lines of day.extra_lines are left out, since there is no room for them all at even headways.");
        return new OpeningRules(scenario, kept);
    }

    private T WithBreeder<T>(Func<FirstTrainBreeder, T> work) =>
        kernels.Use(kernel =>
            work(
                Directions is { } flows
                    ? new FirstTrainBreeder(Rules, flows.WaitMinutes, _ => flows.Routes())
                    : new FirstTrainBreeder(Rules, kernel.TravelMinutes, new RouteTracer(Tables, kernel).Trace)
            )
        );
}
