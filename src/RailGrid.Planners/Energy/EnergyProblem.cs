using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>One start of SQP or of the fixed-headway search. Start 0 is from the stage's own plan.</summary>
/// <param name="Near">For a restart, the best decisions so far.</param>
internal sealed record StartOrder(Stage Stage, Prices Prices, int Seed, int Start, int[]? Near, int Iterations);

internal sealed record IslandOrder(Stage Stage, Prices Prices, EpochOrder Epoch);

/// <summary>An energy problem's railway, its starting state and nominal values, and its units.</summary>
internal sealed class EnergyProblem : IProblem
{
    /// <summary>
    /// A second's lingering is priced at this many times the objective's share of a second's running.
    /// </summary>
    private const double LingeringWeight = 10;

    private readonly double lingeringPrice;

    public EnergyProblem(Scenario scenario)
    {
        Railway = new Railway(scenario, scenario.Get(EnergySettings.Rejoin));
        Unplannable.RefusePortions(scenario, "energy", Railway.Workings.Select(working => working.Scheduled));
        if (!Railway.IsTimetabled)
        {
            Unplannable.RefuseThroughTrains(scenario, "energy", scenario.Network.Lines());
            Unplannable.RefuseSingleTrack(scenario, "energy", Railway.Platforms.Select(platform => platform.Section));
        }

        Crowd = StartingCrowd();
        if (Crowd.Count() == 0)
            scenario.RequirePassengers();

        Reference = Rejoined() ?? Adrift();
        Railway.Rejoining?.Tighten(Railway.Constraints);
        var typicalPlan = Railway.IsTimetabled ? Railway.Initial : Reference;
        var typical = Simulate(Whole(typicalPlan));
        Nominal = NominalValues.Of(Railway, typical);
        lingeringPrice =
            LingeringWeight * typical.Objective(Prices()).Value / Railway.PlannedRuns.Sum(run => run.Seconds.Least);
        WholeDay = Railway.IsTimetabled ? new WholeDay(Railway) : null;

        Judge = new("judge", (plan, _) => WholeDay!.Judge(plan is [] ? null : plan));
        Descend = new("sqp", RunSqp);
        SpaceEvenly = new("fixed-headway", RunFixedHeadway);
        Evolve = new("evolve", RunIsland);
    }

    public Railway Railway { get; private set; }

    /// <summary>At the period's start.</summary>
    public Crowd Crowd { get; }

    /// <summary>The schedule, mended to keep the rules.</summary>
    public int[] Reference { get; }

    public NominalValues Nominal { get; }

    /// <summary>Null without a timetable.</summary>
    public WholeDay? WholeDay { get; }

    /// <summary>Of a plan's whole day, or with none of today's.</summary>
    public Step<int[], DayVerdict> Judge { get; }

    public Step<StartOrder, ScoredDecisions> Descend { get; }

    public Step<StartOrder, ScoredDecisions> SpaceEvenly { get; }

    public Step<IslandOrder, EpochResult> Evolve { get; }

    public IEnumerable<IStep> Steps => [Descend, SpaceEvenly, Evolve, Judge];

    public ResultSize Output => new(Plans: 5, Reference.Length);

    public ISearch Begin(int seed) => new EnergySearch(this, seed);

    /// <param name="factor">On both of the passengers' weights.</param>
    public Prices Prices(double factor = 1) =>
        new(
            Joule: 1 / Nominal.Joules,
            Travel: factor * Railway.Scenario.Get(EnergySettings.TravelWeight) / Nominal.Travel,
            Left: factor * Railway.Scenario.Get(EnergySettings.LeftWeight) / Nominal.Left
        );

    /// <summary>For a search, which also pays for dwells longer than those it is to keep.</summary>
    public Prices SearchPrices(double factor) =>
        Prices(factor) with
        {
            Lingering = Math.Max(1, factor) * lingeringPrice,
        };

    /// <summary>Mends any plan of the whole period, with no limit on how far times move.</summary>
    public Repair ScheduleRepair() => new(Schedule());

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

    private PlanningWindow Schedule() => new(Railway, Whole(Railway.Initial), Railway.Initial, shift: null);

    /// <summary>
    /// Today's timetable, with every breach mended that can be without disturbing the rest of the day.
    /// </summary>
    private int[]? Rejoined()
    {
        int[]? Mended()
        {
            int[] plan = [.. Railway.Initial];
            return ScheduleRepair().TryMend(plan) ? plan : null;
        }

        if (Railway.Rejoining is null)
            return null;
        if (Mended() is { } whole)
            return whole;

        // A breach that a stated delay brings about is none of today's, and must be mended.
        var isAsToday = Railway.Workings.All(working => working.Calls.SequenceEqual(working.Scheduled.Calls));
        if (!isAsToday || Excuses.For(Schedule()) is not { } excuses)
            return null;
        Railway = new Railway(Railway.Scenario, rejoins: true, excuses);
        if (Mended() is { } excused)
            return excused;
        excuses.CapsDwells = true;
        Railway = new Railway(Railway.Scenario, rejoins: true, excuses);
        return Mended();
    }

    /// <summary>The schedule mended with no regard for what follows the period.</summary>
    private int[] Adrift()
    {
        if (Railway.Rejoining is not null)
            Railway = new Railway(Railway.Scenario, rejoins: false);
        return ScheduleRepair().Mended();
    }

    private Crowd StartingCrowd()
    {
        var warmUp = new Stage(Railway.Since, Railway.End, Railway.Initial, Crowd.Nobody(Railway));
        return StatedPassengers.Over(Simulate(warmUp, until: Railway.Start).StillTravelling(), Railway);
    }

    private ScoredDecisions RunSqp(StartOrder order, CancellationToken stop) =>
        new Sqp(Open(order.Stage), order.Prices).Search(RandomFor(order), order.Near, order.Iterations, stop);

    private ScoredDecisions RunFixedHeadway(StartOrder order, CancellationToken stop) =>
        new FixedHeadway(Open(order.Stage), order.Prices).Search(RandomFor(order), stop);

    private EpochResult RunIsland(IslandOrder order, CancellationToken stop)
    {
        var breeder = new EnergyBreeder(Open(order.Stage), order.Prices);
        return new Island(breeder, order.Epoch, cache: null, stop).Evolve();
    }
}
