using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// One start of sequential quadratic programming: exact gradients, a quasi-Newton Hessian, a QP for each step, and a line search
/// on the augmented Lagrangian. The linear rules hold at every iterate; the dwells that crowds need hold in the limit.
/// </summary>
internal sealed class Sqp
{
    private const double FirstPenalty = 0.03, LastPenalty = 1, FirstDamping = 3e-3, LeastDamping = 1e-5, MostDamping = 100, Armijo = 0.05;
    private const int MostHalvings = 6, RoundEvery = 20;
    private readonly Window window;
    private readonly Prices prices, scaled;
    private readonly Repair repair;
    private readonly Subproblem subproblem;
    private readonly Simulation<Plain> trial;
    private readonly Simulation<Traced> traced;
    private readonly Tape tape = new();
    private Traced objective;
    private int evaluations;

    public Sqp(Window window, Prices prices)
    {
        (this.window, this.prices) = (window, prices);
        (repair, subproblem, trial, traced) = (new Repair(window), new Subproblem(window), new Simulation<Plain>(window), new Simulation<Traced>(window));

        // So that a second of a train's time is worth a few units on any network, and the constants above suit them all.
        trial.Run();
        var scale = 4.0 * window.Runs.Sum(run => run.ScheduledSeconds) / Math.Max(1e-12, Math.Abs(trial.Objective(prices).Value));
        scaled = new Prices(scale * prices.Joule, scale * prices.Travel, scale * prices.Left);
    }

    /// <param name="random">Null starts from the window's own plan.</param>
    public Found Search(RandomStream? random, int iterations, CancellationToken stop)
    {
        var x = Array.ConvertAll(window.Decisions(random is null ? window.Stage.Plan : Drafts.Random(window, repair, random)), number => (double)number);
        var (best, multipliers, hessian) = (Rounded(x)!, new double[subproblem.Stops.Length], subproblem.Hessian);
        void KeepIfBetter() => best = Rounded(x) is { } found && found.Score < best.Score ? found : best;
        hessian.Damping = FirstDamping;
        Trace(x);
        for (var iteration = 1; iteration <= iterations && x.Length > 0 && hessian.Damping < MostDamping && !stop.IsCancellationRequested; iteration++)
        {
            var penalty = FirstPenalty + (LastPenalty - FirstPenalty) * iteration / iterations * iteration / iterations;
            var spares = Array.ConvertAll(subproblem.Stops, run => Subproblem.Spare(traced, run));
            var gradient = LagrangianGradient([.. multipliers.Select((multiplier, index) => Math.Max(0, multiplier - penalty * spares[index]))]);
            subproblem.Linearise(traced, scaled);
            var (step, estimates) = subproblem.Solve(gradient, spares, multipliers, penalty);
            var length = LineSearch(x, step, multipliers, penalty);
            hessian.Damping = Math.Max(LeastDamping, hessian.Damping * length switch { 1 => 0.5, 0.5 => 1, 0 => 8, _ => 2 });
            if (length == 0)
            {
                hessian.Forget();
                continue;
            }

            multipliers.Add(length, estimates.Plus(-1, multipliers));
            var before = LagrangianGradient(multipliers);
            Trace(x.Add(length, step));
            hessian.Learn(new double[x.Length].Add(length, step), LagrangianGradient(multipliers).Add(-1, before));
            if (step.Max(Math.Abs) < 0.01 && spares.All(spare => spare > -0.01)) break;
            if (iteration % RoundEvery == 0) KeepIfBetter();
        }
        KeepIfBetter();
        return best with { Evaluations = evaluations };
    }

    /// <summary>Backtracks until the merit falls by a fair part of what the model promises. Returns 0 if it never does, as at a kink.</summary>
    private double LineSearch(double[] x, double[] step, double[] multipliers, double penalty)
    {
        var (now, promised) = (Merit(traced, multipliers, penalty), step.Dot(subproblem.Hessian.Times(step)));
        var length = 1.0;
        for (var halvings = 0; halvings <= MostHalvings && double.IsFinite(promised); halvings++, length /= 2)
        {
            for (var i = 0; i < x.Length; i++) trial.Plan[window.Free[i]] = x[i] + length * step[i];
            evaluations++;
            if (Merit(trial.Run(), multipliers, penalty) <= now - Armijo * length * promised) return length;
        }
        return 0;
    }

    private double Merit<T>(Simulation<T> at, double[] multipliers, double penalty) where T : struct, IReal<T>
    {
        var merit = scaled.Joule * at.Joules.Value + scaled.Travel * (at.Waiting.Value + at.Riding.Value + at.Walking.Value) + scaled.Left * at.LeftWaiting.Value;
        foreach (var (index, run) in subproblem.Stops.Index())
        {
            var pull = Math.Max(0, multipliers[index] - penalty * Subproblem.Spare(at, run));
            merit += pull * pull / (2 * penalty);
        }
        return merit;
    }

    private void Trace(double[] x) => tape.Record(x.Length, () =>
    {
        for (var i = 0; i < x.Length; i++) traced.Plan[window.Free[i]] = new Traced(x[i], i + 1);
        evaluations++;
        objective = traced.Run().Objective(scaled);
    });

    private double[] LagrangianGradient(double[] multipliers) => tape.Gradient(subproblem.Stops.Zip(multipliers).SelectMany(pair => new[]
    {
        (traced.Leavings[pair.First.Index].Need, pair.Second), (traced.Plan[pair.First.DrawsUp], pair.Second), (traced.Plan[pair.First.Departure], -pair.Second),
    }).Append((objective, 1)));

    /// <summary>Rounding every time the same way keeps the linear rules, whose limits are whole. The repair sees to the dwells.</summary>
    private Found? Rounded(double[] x)
    {
        var plan = window.PlanOf(Array.ConvertAll(x, number => (int)Math.Floor(number + 0.5)));
        evaluations++;
        return repair.TryMend(plan) ? new Found(window.Decisions(plan), repair.Outcome.Objective(prices).Value, 0) : null;
    }
}
