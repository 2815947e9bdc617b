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
    /// <summary>The default weights then price a second waited after the window's last train like any other.</summary>
    private const double LeftToTravel = 1.5;

    /// <summary>
    /// Keeps a tiny nominal value, where hardly anyone is left, from making that the whole objective.
    /// </summary>
    private const double LeastLeftToTravel = 0.1;

    public EnergyProblem(Scenario scenario)
    {
        var railway = Railway = new Railway(scenario);
        var empty = new Stage(railway.Since, railway.End, railway.Initial, Crowd.Nobody(railway));
        Crowd = StatedPassengers.Over(Simulate(empty, until: railway.Start).Crowd(), railway);
        if (Crowd.Count() == 0)
            scenario.RequirePassengers();
        Reference = new Repair(new Window(railway, Whole(railway.Initial), railway.Initial, shift: null)).Mended();

        var typical = Simulate(Whole(railway.IsTimetabled ? railway.Initial : Reference));
        var travel = 60 * scenario.Get(EnergySettings.NominalTravel) ?? Math.Max(1, typical.Travel.Value);
        Nominal = (
            Traction.JoulesPerKwh * scenario.Get(EnergySettings.NominalEnergy)
                ?? Math.Max(1, Math.Abs(typical.Joules.Value)),
            travel,
            60 * scenario.Get(EnergySettings.NominalLeft)
                ?? (
                    railway.IsTimetabled
                        ? LeftToTravel * travel
                        : Math.Max(LeastLeftToTravel * travel, typical.LeftWaiting.Value)
                )
        );

        static RandomStream? Stream(StartOrder order) =>
            order.Start == 0 ? null : new RandomStream(order.Seed, order.Start, order.Stage.Start);
        Descend = new("sqp", UnitKind.Task, (order, stop) =>
            new Sqp(Open(order.Stage), order.Prices).Search(
                Stream(order),
                order.Near,
                scenario.Get(EnergySettings.Iterations),
                stop
            )
        );
        Space = new("fixed-headway", UnitKind.Task, (order, stop) =>
            new FixedHeadway(Open(order.Stage), order.Prices).Search(Stream(order), stop)
        );
        Evolve = new("evolve", UnitKind.Island, (order, stop) =>
            new Island(new EnergyBreeder(Open(order.Stage), order.Prices), order.Epoch, cache: null, stop).Evolve()
        );
    }

    public Railway Railway { get; }

    /// <summary>At the period's start.</summary>
    public Crowd Crowd { get; }

    /// <summary>The schedule, mended to keep the rules.</summary>
    public int[] Reference { get; }

    public (double Joules, double Travel, double Left) Nominal { get; }

    public Step<StartOrder, Found> Descend { get; }

    public Step<StartOrder, Found> Space { get; }

    public Step<IslandOrder, EpochResult> Evolve { get; }

    public IEnumerable<IStep> Steps => [Descend, Space, Evolve];

    public ISearch Begin(int seed) => new EnergySearch(this, seed);

    /// <param name="factor">On both of the passengers' weights.</param>
    public Prices Prices(double factor = 1) =>
        new(
            1 / Nominal.Joules,
            factor * Railway.Scenario.Get(EnergySettings.TravelWeight) / Nominal.Travel,
            factor * Railway.Scenario.Get(EnergySettings.LeftWeight) / Nominal.Left
        );

    public Stage Whole(int[] plan) => new(Railway.Start, Railway.End, plan, Crowd);

    public Window Open(Stage stage) => new(Railway, stage, Reference, Railway.Scenario.Get(EnergySettings.MaxShift));

    /// <summary>Runs every train that has yet to leave, whatever the stage's end.</summary>
    public Simulation<Plain> Simulate(Stage stage, int until = int.MaxValue) =>
        new Simulation<Plain>(new Window(Railway, stage with { End = Railway.End }, stage.Plan, shift: null)).Run(
            until
        );
}
