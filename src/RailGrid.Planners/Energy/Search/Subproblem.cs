namespace RailGrid.Planners.Energy;

/// <summary>
/// The quadratic model of a window around one plan. Its first rows are the dwells that crowds need (49), the only
/// constraints that are not linear. Each is linearised in its own stop and the train ahead alone, which keeps the
/// matrix sparse; what that leaves out enters exactly through the gradient (adjoint-based SQP).
/// </summary>
internal sealed class Subproblem
{
    /// <summary>
    /// Lets a linear row yield by far less than rounding does, so that rules with no slack between them still have an
    /// interior.
    /// </summary>
    private const double LinearSoftness = 1e-6;

    /// <summary>Below 1, so that in the model a later departure always gains on the crowd.</summary>
    private const double SteepestDwellSlope = 0.9;
    private const double Tolerance = 1e-4;

    private readonly PlanningWindow window;
    private readonly Railway railway;
    private readonly PassengerCoefficients model;

    /// <summary>By place in a plan.</summary>
    private readonly int[] variableAt;

    /// <summary>Those that a decision is in.</summary>
    private readonly TimeConstraint[] constraints;

    /// <summary>One for each stop, one for each constraint, then each variable's lower and upper bound.</summary>
    private readonly SparseRow[] rows;
    private readonly QuadraticProgram program;

    public Subproblem(PlanningWindow window)
    {
        this.window = window;
        railway = window.Railway;
        model = new PassengerCoefficients(railway.Scenario.Settings);
        variableAt = Array.ConvertAll(window.Stage.Plan, _ => SparseRow.NoVariable);
        foreach (var (variable, place) in window.Free.Index())
            variableAt[place] = variable;
        bool IsFree(int place) => variableAt[place] != SparseRow.NoVariable;

        Stops = Array.FindAll(window.Runs, run => !run.IsFirst);
        constraints = Array.FindAll(window.Constraints, constraint => IsFree(constraint.From) || IsFree(constraint.To));
        rows =
        [
            .. Stops.Select(run => DwellRow(run, slope: 0)),
            .. constraints.Select(constraint => Difference(constraint.To, constraint.From)),
            .. Enumerable.Range(0, window.Free.Length).SelectMany(BoundRows),
        ];
        Hessian = new QuasiNewton([.. window.Runs.SelectMany(CurvedRows)]);
        program = new QuadraticProgram(window.Free.Length, Hessian, rows);
        Array.Fill(program.Softness, LinearSoftness);
    }

    /// <summary>The runs that have a dwell before them.</summary>
    public SectionRun[] Stops { get; }

    public QuasiNewton Hessian { get; }

    /// <summary>
    /// Takes the slopes of the dwells, and the curvature that is known: of energy in running time, and of waiting in
    /// headway.
    /// </summary>
    public void Linearise(Simulation<Traced> at, Prices prices)
    {
        var stop = 0;
        foreach (var (index, run) in window.Runs.Index())
        {
            // In the order of CurvedRows. A headway h with passengers coming at a rate r costs r·h²/2 of waiting.
            var rate = ArrivalRate(at, run);
            Hessian.Weights[2 * index] = prices.Joule * EnergyCurvature(at, run);
            Hessian.Weights[2 * index + 1] = prices.Travel * rate;
            if (run.IsFirst)
                continue;
            rows[stop] = DwellRow(run, DwellSlope(at.ByRun[run.Index], run, rate));
            stop++;
        }
        MeasureRoom(at.Plan);
    }

    /// <summary>
    /// The step, and the dwells' new multipliers. A dwell's row yields as the merit function would let it (stabilised
    /// SQP).
    /// </summary>
    public (double[] Step, double[] Multipliers) Solve(double[] meritGradient, double[] spares, DwellPenalty penalty)
    {
        double[] gradient = [.. meritGradient];
        for (var stop = 0; stop < Stops.Length; stop++)
        {
            // The row will pull by itself, so its part of the pull is taken out of the gradient.
            rows[stop].AddTo(gradient, penalty.Pull(stop, spares[stop]));
            program.Room[stop] = spares[stop] - penalty.Multipliers[stop] / penalty.Weight;
            program.Softness[stop] = 1 / penalty.Weight;
        }
        Hessian.Rebuild();
        var step = program.Solve(gradient, Tolerance);
        return (step, program.Multipliers[..Stops.Length]);
    }

    private static SparseRow[] BoundRows(int variable) => [new(variable, 1), new(variable, -1)];

    /// <summary>The run's time, and its headway.</summary>
    private SparseRow[] CurvedRows(SectionRun run) =>
        [Difference(run.Arrival, run.Departure), new(variableAt[run.Departure], 1, VariableAhead(run), -1)];

    /// <param name="slope">The seconds of dwell that each further second of headway brings.</param>
    private SparseRow DwellRow(SectionRun run, double slope) =>
        new(variableAt[run.Departure], 1 - slope, variableAt[run.DrawsUp], -1, VariableAhead(run), slope);

    private SparseRow Difference(int later, int earlier) => new(variableAt[later], 1, variableAt[earlier], -1);

    private int VariableAhead(SectionRun run) =>
        railway.Ahead[run.Index] is { } ahead ? variableAt[ahead.Departure] : SparseRow.NoVariable;

    /// <summary>
    /// Passengers a second who came to the platform since the train ahead, or since the window began.
    /// </summary>
    private double ArrivalRate(Simulation<Traced> at, SectionRun run)
    {
        double since;
        double alreadyThere;
        if (railway.Ahead[run.Index] is { } ahead && at.Plan[ahead.Departure].Value > window.Stage.Start)
        {
            since = at.Plan[ahead.Departure].Value;
            alreadyThere = at.ByRun[ahead.Index].LeftBehind;
        }
        else
        {
            since = window.Stage.Start;
            alreadyThere = window.Stage.Crowd.Waiting[run.Platform].Sum();
        }
        var newcomers = Math.Max(0, at.ByRun[run.Index].Waiting.Value - alreadyThere);
        return newcomers / Math.Max(1, at.Plan[run.Departure].Value - since);
    }

    /// <summary>
    /// The second difference of a run's energy, towards longer times since a shorter one may be impossible.
    /// </summary>
    private double EnergyCurvature(Simulation<Traced> at, SectionRun run)
    {
        var seconds = at.Plan[run.Arrival].Value - at.Plan[run.Departure].Value;
        var load = at.ByRun[run.Index].Load.Value;
        double Joules(double more) => railway.Traction.Joules<Plain>(run.Profile!, seconds + more, load).Value;
        return Math.Max(0, Joules(0) - 2 * Joules(1) + Joules(2));
    }

    /// <summary>How much longer the crowd would need if it had gathered for one more second.</summary>
    private double DwellSlope(RunFigures<Traced> figures, SectionRun run, double rate)
    {
        var waiting = figures.Waiting.Value;
        var boarded = figures.Boarded.Value;
        var isFull = boarded < waiting;
        var boardedThen = isFull ? boarded : boarded + rate;
        var neededThen = model.DwellNeeded<Plain>(figures.Alighted.Value, boardedThen, waiting + rate).Value;
        if (neededThen >= run.Dwell.Most)
            return 0;
        return Math.Clamp(neededThen - figures.DwellNeeded.Value, 0, SteepestDwellSlope);
    }

    /// <summary>How far the plan is from each linear row's limit.</summary>
    private void MeasureRoom(Traced[] plan)
    {
        var row = Stops.Length;
        foreach (var constraint in constraints)
        {
            program.Room[row] = plan[constraint.To].Value - plan[constraint.From].Value - constraint.Least;
            row++;
        }
        foreach (var place in window.Free)
        {
            program.Room[row] = plan[place].Value - window.Earliest[place];
            program.Room[row + 1] = window.Latest[place] - plan[place].Value;
            row += 2;
        }
    }
}
