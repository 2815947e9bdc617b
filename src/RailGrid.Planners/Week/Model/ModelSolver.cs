using Google.OrTools.Sat;

namespace RailGrid.Planners.Weekly;

/// <summary>What a model is solved for.</summary>
internal enum Aim
{
    /// <summary>A good timetable, soon.</summary>
    Improve,

    /// <summary>A high lower bound.</summary>
    Bound,
}

/// <summary>One unit of CP-SAT.</summary>
/// <param name="Effort">CP-SAT's deterministic time, which counts work and not the clock.</param>
internal sealed record ModelOrder(
    int Corridor,
    Rates[] Rates,
    int[] Times,
    Freedom[] Free,
    Aim Aim,
    double Effort,
    int Seed,
    bool WithSlots = true
);

/// <param name="Times">Null if the solver found no timetable.</param>
/// <param name="Bound">The free trains cannot cost less.</param>
internal sealed record ModelResult(int[]? Times, long Bound, bool IsInfeasible);

/// <summary>Runs CP-SAT repeatably: one thread, a seed, and deterministic time.</summary>
internal static class ModelSolver
{
    /// <summary>The linear relaxation of either-or headways is too weak to pay for itself, and so is probing.</summary>
    private const string Parameters =
        "num_workers:1 catch_sigint_signal:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 max_presolve_iterations:1";

    public static ModelResult Solve(Corridor corridor, ModelOrder order, CancellationToken stop)
    {
        var model = new TimetableModel(corridor, order.Rates, order.Times, order.Free, order.WithSlots);
        using var solver = new CpSolver();
        solver.StringParameters =
            $"{Parameters} random_seed:{order.Seed & int.MaxValue} max_deterministic_time:{order.Effort:F6} "
            + $"optimize_with_core:{(order.Aim == Aim.Bound ? "true" : "false")}";

        var status = SolveUnlessStopped(solver, model.Model, stop);
        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException($"the timetabling model is invalid: {model.Model.Validate()}");
        return new ModelResult(
            status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null,
            status == CpSolverStatus.Infeasible ? 0 : (long)Math.Max(0, Math.Round(solver.BestObjectiveBound)),
            status == CpSolverStatus.Infeasible
        );
    }

    /// <summary>A stop sent before the solver has started is lost, so it is repeated.</summary>
    private static CpSolverStatus SolveUnlessStopped(CpSolver solver, CpModel model, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        void Look(object? _)
        {
            if (stop.IsCancellationRequested)
                solver.StopSearch();
        }
        var watch = new Timer(Look, null, 50, 50);
        try
        {
            return solver.Solve(model);
        }
        finally
        {
            watch.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
