using Google.OrTools.Sat;

namespace RailGrid.Planners.Crews;

/// <summary>The integer master problem over a short list of duties, by CP-SAT.</summary>
/// <param name="effort">In its deterministic time, which counts work and not the clock.</param>
internal sealed class ExactCover(
    IReadOnlyList<DutyColumn> duties,
    IEnumerable<int> pieces,
    double effort,
    CancellationToken stop
)
{
    /// <summary>Whole numbers in a cost of 1.</summary>
    private const double Fineness = 1e6;

    /// <summary>Whether every answer so far is proved.</summary>
    public bool IsProved { get; private set; } = true;

    /// <summary>Pieces may be left out, at the penalty. Null if it found nothing in time.</summary>
    public DutyColumn[]? Cheapest(DutyCost cost) =>
        Solve(duty => (long)Math.Round(Fineness * cost.Of(duty.Paid)), (long)(Fineness * VolumeMaster.Penalty), null);

    /// <summary>The least paid time for each number of duties, from the most duties down. None is left out.</summary>
    public IEnumerable<DutyColumn[]> Front()
    {
        // Of two with the same paid time, the one with fewer duties.
        var many = pieces.Count() + 1L;
        for (
            int? most = null;
            Solve(duty => duty.Paid * many + 1, penalty: null, most) is { } found;
            most = found.Length - 1
        )
        {
            yield return found;
        }
    }

    private DutyColumn[]? Solve(Func<DutyColumn, long> costOf, long? penalty, int? mostDuties)
    {
        var model = new CpModel();
        BoolVar[] runs = [.. duties.Select(_ => model.NewBoolVar(""))];
        var total = LinearExpr.NewBuilder().AddWeightedSum(runs, duties.Select(costOf));
        var drivers = duties
            .Index()
            .SelectMany(own => own.Item.Pieces, (own, piece) => (piece, own.Index))
            .ToLookup(own => own.piece, own => runs[own.Index]);
        foreach (var piece in pieces)
        {
            List<BoolVar> ways = [.. drivers[piece]];
            if (penalty is { } price)
            {
                ways.Add(model.NewBoolVar(""));
                total.AddTerm(ways[^1], price);
            }
            model.AddExactlyOne(ways);
        }
        if (mostDuties is { } most)
            model.Add(LinearExpr.Sum(runs) <= most);
        model.Minimize(total);

        using var solver = new CpSolver();
        solver.StringParameters =
            "num_workers:1 catch_sigint_signal:false linearization_level:2 add_lp_constraints_lazily:false "
            + "cp_model_probing_level:0 "
            + $"symmetry_level:0 cp_model_presolve:false max_deterministic_time:{effort:F3}";
        var status = NativeSolve.Run(() => solver.Solve(model), solver.StopSearch, stop);
        stop.ThrowIfCancellationRequested();
        IsProved &= status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible;
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. duties.Where((_, duty) => solver.BooleanValue(runs[duty]))]
            : null;
    }
}
