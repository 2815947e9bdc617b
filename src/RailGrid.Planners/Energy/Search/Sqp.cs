using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// One start of sequential quadratic programming: exact gradients, a quasi-Newton Hessian, a QP for each step, and a
/// line search on the augmented Lagrangian. The linear rules hold at every iterate; the dwells that crowds need hold in
/// the limit.
/// </summary>
internal sealed class Sqp
{
    private const double FirstDamping = 3e-3;
    private const double LeastDamping = 1e-5;
    private const double MostDamping = 100;
    private const double Armijo = 0.05;
    private const double Settled = 0.05;
    private const int MostHalvings = 6;

    /// <summary>
    /// Good plans fill trains exactly and leave just as a pulse ends, where the model has corners that stall a gradient
    /// method. So the corners start round and sharpen, as the penalty on short dwells grows.
    /// </summary>
    private static readonly (double Smoothing, double Penalty)[] Phases =
    [
        (0.1, 0.01),
        (0.05, 0.03),
        (0.02, 0.1),
        (0.01, 0.3),
        (0.003, 1),
    ];
    private readonly Window window;
    private readonly Prices prices;
    private readonly Prices scaled;
    private readonly Repair repair;
    private readonly Subproblem subproblem;
    private readonly Simulation<Plain> trial;
    private readonly Simulation<Traced> traced;
    private readonly Tape tape = new();
    private Traced objective;
    private int evaluations;

    public Sqp(Window window, Prices prices)
    {
        this.window = window;
        this.prices = prices;
        repair = new Repair(window);
        subproblem = new Subproblem(window);
        trial = new Simulation<Plain>(window);
        traced = new Simulation<Traced>(window);

        // So that a second of a train's time is worth a few units on any network, and the constants above suit them
        // all.
        trial.Run();
        var scale =
            4.0
            * window.Runs.Sum(run => run.ScheduledSeconds)
            / Math.Max(1e-12, Math.Abs(trial.Objective(prices).Value));
        scaled = new Prices(scale * prices.Joule, scale * prices.Travel, scale * prices.Left);
    }

    /// <param name="random">Null starts from the window's own plan.</param>
    /// <param name="near">Decisions to start close to.</param>
    public Found Search(RandomStream? random, int[]? near, int iterations, CancellationToken stop)
    {
        var start = random is null
            ? window.Stage.Plan
            : Drafts.Random(window, repair, random, near is null ? null : window.PlanOf(near));
        var x = Array.ConvertAll(window.Decisions(start), number => (double)number);
        var best = Rounded(x) ?? Found.Nothing(window);
        var multipliers = new double[subproblem.Stops.Length];
        for (var phase = 0; phase < Phases.Length && x.Length > 0; phase++)
        {
            (trial.Smoothing, traced.Smoothing) = (Phases[phase].Smoothing, Phases[phase].Smoothing);
            Descend(x, multipliers, Phases[phase].Penalty, (iterations + phase) / Phases.Length, stop);
            if (Rounded(x) is { } found && found.Score < best.Score)
                best = found;
        }
        return best with { Evaluations = evaluations };
    }

    private void Descend(double[] x, double[] multipliers, double penalty, int iterations, CancellationToken stop)
    {
        var hessian = subproblem.Hessian;
        hessian.Damping = FirstDamping;
        Trace(x);
        for (
            var iteration = 0;
            iteration < iterations && hessian.Damping < MostDamping && !stop.IsCancellationRequested;
            iteration++
        )
        {
            var spares = Array.ConvertAll(subproblem.Stops, run => Subproblem.Spare(traced, run));
            var gradient = LagrangianGradient([
                .. multipliers.Select((multiplier, index) => Math.Max(0, multiplier - penalty * spares[index])),
            ]);
            subproblem.Linearise(traced, scaled);
            var (step, estimates) = subproblem.Solve(gradient, spares, multipliers, penalty);
            var length = LineSearch(x, step, multipliers, penalty);
            hessian.Damping = Math.Max(
                LeastDamping,
                hessian.Damping
                    * length switch
                    {
                        1 => 0.5,
                        0.5 => 1,
                        0 => 8,
                        _ => 2,
                    }
            );
            if (length == 0)
            {
                hessian.Forget();
                continue;
            }

            multipliers.Add(length, estimates.Plus(-1, multipliers));
            var before = LagrangianGradient(multipliers);
            Trace(x.Add(length, step));
            hessian.Learn(new double[x.Length].Add(length, step), LagrangianGradient(multipliers).Add(-1, before));
            if (step.Max(Math.Abs) < Settled && spares.All(spare => spare > -Settled))
                return;
        }
    }

    /// <summary>
    /// Backtracks until the merit falls by a fair part of what the model promises. Returns 0 if it never does, as at a
    /// kink.
    /// </summary>
    private double LineSearch(double[] x, double[] step, double[] multipliers, double penalty)
    {
        var now = Merit(traced, multipliers, penalty);
        var promised = step.Dot(subproblem.Hessian.Times(step));
        var length = 1.0;
        for (var halvings = 0; halvings <= MostHalvings && double.IsFinite(promised); halvings++, length /= 2)
        {
            for (var i = 0; i < x.Length; i++)
                trial.Plan[window.Free[i]] = x[i] + length * step[i];
            evaluations++;
            if (Merit(trial.Run(), multipliers, penalty) <= now - Armijo * length * promised)
                return length;
        }
        return 0;
    }

    private double Merit<T>(Simulation<T> at, double[] multipliers, double penalty)
        where T : struct, IReal<T>
    {
        var merit =
            scaled.Joule * at.Joules.Value + scaled.Travel * at.Travel.Value + scaled.Left * at.LeftWaiting.Value;
        foreach (var (index, run) in subproblem.Stops.Index())
        {
            var pull = Math.Max(0, multipliers[index] - penalty * Subproblem.Spare(at, run));
            merit += pull * pull / (2 * penalty);
        }
        return merit;
    }

    private void Trace(double[] x) => tape.Record(x.Length, () =>
        {
            for (var i = 0; i < x.Length; i++)
                traced.Plan[window.Free[i]] = new Traced(x[i], i + 1);
            evaluations++;
            objective = traced.Run().Objective(scaled);
        });

    private double[] LagrangianGradient(double[] multipliers) =>
        tape.Gradient(
            subproblem
                .Stops.Zip(multipliers)
                .SelectMany(pair =>
                    new[]
                    {
                        (traced.Leavings[pair.First.Index].Need, pair.Second),
                        (traced.Plan[pair.First.DrawsUp], pair.Second),
                        (traced.Plan[pair.First.Departure], -pair.Second),
                    }
                )
                .Append((objective, 1))
        );

    /// <summary>
    /// Rounding every time the same way keeps the linear rules, whose limits are whole. The repair sees to the dwells.
    /// </summary>
    private Found? Rounded(double[] x)
    {
        var plan = window.PlanOf(Array.ConvertAll(x, number => (int)Math.Floor(number + 0.5)));
        evaluations++;
        return repair.TryMend(plan)
            ? new Found(window.Decisions(plan), repair.Outcome.Objective(prices).Value, 0)
            : null;
    }
}
