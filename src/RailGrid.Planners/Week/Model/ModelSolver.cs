using Google.OrTools.Sat;

namespace RailGrid.Planners.Weekly;

/// <summary>What a model is solved for.</summary>
internal enum ModelGoal
{
    /// <summary>A good timetable, soon.</summary>
    Improve,

    /// <summary>A high lower bound.</summary>
    Bound,
}

/// <summary>One unit of CP-SAT.</summary>
/// <param name="Times">Where the trains that are not free stay, and where the free ones start.</param>
/// <param name="Effort">CP-SAT's deterministic time, which counts work and not the clock.</param>
internal sealed record ModelOrder(
    int Corridor,
    PenaltyRates[] Rates,
    int[] Times,
    FreeTrain[] Free,
    ModelGoal Goal,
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
    private const string FixedParameters =
        "num_workers:1 catch_sigint_signal:false linearization_level:0 cp_model_probing_level:0 symmetry_level:0 "
        + "max_presolve_iterations:1";

    public static ModelResult Solve(Corridor corridor, ModelOrder order, CancellationToken stop)
    {
        var model = new TimetableModel(corridor, order);
        using var solver = new CpSolver();
        solver.StringParameters = Parameters(order);

        var status = NativeSolve.Run(() => solver.Solve(model.Model), solver.StopSearch, stop);
        if (status == CpSolverStatus.ModelInvalid)
            throw new InvalidOperationException($"the timetabling model is invalid: {model.Model.Validate()}");
        if (status == CpSolverStatus.Infeasible)
            return new ModelResult(Times: null, Bound: 0, IsInfeasible: true);

        var times = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null;
        var bound = (long)Math.Max(0, Math.Round(solver.BestObjectiveBound));
        return new ModelResult(times, bound, IsInfeasible: false);
    }

    private static string Parameters(ModelOrder order)
    {
        var seed = order.Seed & int.MaxValue;
        var byCores = order.Goal == ModelGoal.Bound ? "true" : "false";
        return $"{FixedParameters} random_seed:{seed} max_deterministic_time:{order.Effort:F6} "
            + $"optimize_with_core:{byCores}";
    }
}
