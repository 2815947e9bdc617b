using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>One start of SQP or of the fixed-headway search. Start 0 is from the stage's own plan.</summary>
/// <param name="Near">For a restart, the best decisions so far.</param>
internal sealed record StartOrder(Stage Stage, Prices Prices, int Seed, int Start, int[]? Near);

internal sealed record IslandOrder(Stage Stage, Prices Prices, EpochOrder Epoch);

/// <summary>An energy problem's railway, its starting state and nominal values, and its units.</summary>
internal sealed class EnergyProblem : IProblem
{
    public EnergyProblem(Scenario scenario)
    {
        Railway = new Railway(scenario);
        var warmUp = new Stage(Railway.Since, Railway.End, Railway.Initial, Crowd.Nobody(Railway));
        var estimated = Simulate(warmUp, until: Railway.Start).StillTravelling();
        Crowd = StatedPassengers.Over(estimated, Railway);
        if (Crowd.Count() == 0)
            scenario.RequirePassengers();

        var schedule = new PlanningWindow(Railway, Whole(Railway.Initial), Railway.Initial, shift: null);
        Reference = new Repair(schedule).Mended();
        var typicalPlan = Railway.IsTimetabled ? Railway.Initial : Reference;
        Nominal = NominalValues.Of(Railway, Simulate(Whole(typicalPlan)));

        Descend = new("sqp", UnitKind.Task, RunSqp);
        SpaceEvenly = new("fixed-headway", UnitKind.Task, RunFixedHeadway);
        Evolve = new("evolve", UnitKind.Island, RunIsland);
    }

    public Railway Railway { get; }

    /// <summary>At the period's start.</summary>
    public Crowd Crowd { get; }

    /// <summary>The schedule, mended to keep the rules.</summary>
    public int[] Reference { get; }

    public NominalValues Nominal { get; }

    public Step<StartOrder, ScoredDecisions> Descend { get; }

    public Step<StartOrder, ScoredDecisions> SpaceEvenly { get; }

    public Step<IslandOrder, EpochResult> Evolve { get; }

    public IEnumerable<IStep> Steps => [Descend, SpaceEvenly, Evolve];

    public ISearch Begin(int seed) => new EnergySearch(this, seed);

    /// <param name="factor">On both of the passengers' weights.</param>
    public Prices Prices(double factor = 1) =>
        new(
            Joule: 1 / Nominal.Joules,
            Travel: factor * Railway.Scenario.Get(EnergySettings.TravelWeight) / Nominal.Travel,
            Left: factor * Railway.Scenario.Get(EnergySettings.LeftWeight) / Nominal.Left
        );

    /// <summary>A plan as one stage that covers the whole period.</summary>
    public Stage Whole(int[] plan) => new(Railway.Start, Railway.End, plan, Crowd);

    public PlanningWindow Open(Stage stage) =>
        new(Railway, stage, Reference, Railway.Scenario.Get(EnergySettings.MaxShift));

    /// <summary>Runs every train that has yet to leave, whatever the stage's end.</summary>
    public Simulation<Plain> Simulate(Stage stage, int until = int.MaxValue)
    {
        var rest = new PlanningWindow(Railway, stage with { End = Railway.End }, stage.Plan, shift: null);
        return new Simulation<Plain>(rest).Run(until);
    }

    private static RandomStream? RandomFor(StartOrder order) =>
        order.Start == 0 ? null : new RandomStream(order.Seed, order.Start, order.Stage.Start);

    private ScoredDecisions RunSqp(StartOrder order, CancellationToken stop)
    {
        var iterations = Railway.Scenario.Get(EnergySettings.Iterations);
        return new Sqp(Open(order.Stage), order.Prices).Search(RandomFor(order), order.Near, iterations, stop);
    }

    private ScoredDecisions RunFixedHeadway(StartOrder order, CancellationToken stop) =>
        new FixedHeadway(Open(order.Stage), order.Prices).Search(RandomFor(order), stop);

    private EpochResult RunIsland(IslandOrder order, CancellationToken stop)
    {
        var breeder = new EnergyBreeder(Open(order.Stage), order.Prices);
        return new Island(breeder, order.Epoch, cache: null, stop).Evolve();
    }
}
