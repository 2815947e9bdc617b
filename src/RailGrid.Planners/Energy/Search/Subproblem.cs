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
    private const double LinearGive = 1e-6;
    private readonly Window window;
    private readonly Coefficients model;
    private readonly int[] variableAt;
    private readonly Row[] rows;
    private readonly Gap[] gaps;
    private readonly QuadraticProgram program;

    public Subproblem(Window window)
    {
        this.window = window;
        model = new Coefficients(window.Railway.Scenario.Settings);
        variableAt = [.. window.Latest.Select(_ => -1)];
        foreach (var (variable, place) in window.Free.Index())
            variableAt[place] = variable;
        Stops = Array.FindAll(window.Runs, run => !run.IsFirst);
        gaps = Array.FindAll(window.Gaps, gap => variableAt[gap.From] >= 0 || variableAt[gap.To] >= 0);
        rows =
        [
            .. Stops.Select(run => DwellRow(run, 0)),
            .. gaps.Select(gap => Difference(gap.To, gap.From)),
            .. window.Free.SelectMany((_, variable) => new Row[] { new(variable, 1), new(variable, -1) }),
        ];
        Hessian = new QuasiNewton([
            .. window.Runs.SelectMany(run =>
                new[]
                {
                    Difference(run.Arrival, run.Departure),
                    new Row(variableAt[run.Departure], 1, VariableAhead(run), -1),
                }
            ),
        ]);
        program = new QuadraticProgram(window.Free.Length, Hessian, rows);
        Array.Fill(program.Give, LinearGive);
    }

    /// <summary>The runs that have a dwell before them.</summary>
    public Run[] Stops { get; }

    public QuasiNewton Hessian { get; }

    /// <summary>How much longer a dwell is than its crowd needs.</summary>
    public static double Spare<T>(Simulation<T> at, Run stop)
        where T : struct, IReal<T> =>
        at.Plan[stop.Departure].Value - at.Plan[stop.DrawsUp].Value - at.Leavings[stop.Index].Need.Value;

    /// <summary>
    /// Takes the slopes of the dwells, and the curvature that is known: of energy in running time, and of waiting in
    /// headway.
    /// </summary>
    public void Linearise(Simulation<Traced> at, Prices prices)
    {
        double Time(int place) => at.Plan[place].Value;
        var stop = 0;
        foreach (var (index, run) in window.Runs.Index())
        {
            var leaving = at.Leavings[run.Index];
            var ahead = window.Railway.Ahead[run.Index];
            var waiting = leaving.Waiting.Value;
            var boarded = leaving.Boarded.Value;
            var seconds = Time(run.Arrival) - Time(run.Departure);
            var before = ahead is null ? default : at.Leavings[ahead.Index];
            var since = Math.Max(window.Stage.Start, ahead is null ? 0 : Time(ahead.Departure));
            var rate =
                Math.Max(
                    0,
                    waiting
                        - (
                            since > window.Stage.Start
                                ? before.Waiting.Value - before.Boarded.Value
                                : window.Stage.Crowd.Waiting[run.Platform].Sum()
                        )
                ) / Math.Max(1, Time(run.Departure) - since);
            double Joules(double more) =>
                window.Railway.Traction.Joules<Plain>(run.Stretch!, seconds + more, leaving.Load.Value).Value;
            Hessian.Weights[2 * index] = prices.Joule * Math.Max(0, Joules(0) - 2 * Joules(1) + Joules(2));
            Hessian.Weights[2 * index + 1] = prices.Travel * rate;
            if (run.IsFirst)
                continue;
            var longer = model
                .Exchange<Plain>(leaving.Alighted.Value, boarded < waiting ? boarded : boarded + rate, waiting + rate)
                .Value;
            rows[stop++] = DwellRow(run, longer < run.Dwell.Most ? Math.Clamp(longer - leaving.Need.Value, 0, 0.9) : 0);
        }

        var row = Stops.Length;
        foreach (var gap in gaps)
            program.Room[row++] = Time(gap.To) - Time(gap.From) - gap.Least;
        foreach (var place in window.Free)
        {
            (program.Room[row++], program.Room[row++]) = (
                Time(place) - window.Earliest[place],
                window.Latest[place] - Time(place)
            );
        }
    }

    /// <summary>
    /// The step, and the dwells' new multipliers. A dwell's row yields as the merit function would let it (stabilised
    /// SQP).
    /// </summary>
    /// <param name="gradient">Of the merit function.</param>
    public (double[] Step, double[] Multipliers) Solve(
        double[] gradient,
        double[] spares,
        double[] multipliers,
        double penalty
    )
    {
        const double Tolerance = 1e-4;
        double[] corrected = [.. gradient];
        for (var stop = 0; stop < Stops.Length; stop++)
        {
            rows[stop].AddTo(corrected, Math.Max(0, multipliers[stop] - penalty * spares[stop]));
            program.Room[stop] = spares[stop] - multipliers[stop] / penalty;
            program.Give[stop] = 1 / penalty;
        }
        Hessian.Rebuild();
        return (program.Solve(corrected, Tolerance), program.Multipliers[..Stops.Length]);
    }

    private Row Difference(int later, int earlier) => new(variableAt[later], 1, variableAt[earlier], -1);

    private int VariableAhead(Run run) =>
        window.Railway.Ahead[run.Index] is { } ahead ? variableAt[ahead.Departure] : -1;

    /// <param name="slope">The seconds of dwell that each further second of headway brings.</param>
    private Row DwellRow(Run run, double slope) =>
        new(variableAt[run.Departure], 1 - slope, variableAt[run.DrawsUp], -1, VariableAhead(run), slope);
}
