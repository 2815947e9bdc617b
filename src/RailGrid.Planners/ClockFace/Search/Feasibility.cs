using Google.OrTools.Sat;
using Google.OrTools.Util;
using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <param name="Times">By event. Null if none were found.</param>
/// <param name="Contradiction">Activities that cannot all be kept. Null unless that is proved.</param>
internal sealed record Feasible(int[]? Times, int[]? Contradiction);

/// <summary>Has CP-SAT find any times that keep every limit, or else limits that contradict each other.</summary>
internal sealed class Feasibility(EventNetwork network, int seed, CancellationToken stop)
{
    // In its deterministic time, which counts work and not the clock.
    private const double Effort = 40;
    private const double EffortOfARetry = 0.5;

    /// <summary>A longer list is not cut down any further, since each of it takes a solve.</summary>
    private const int MostRetries = 200;

    public Feasible Solve()
    {
        var limits = network.Activities.Index().Where(own => own.Item.Upper - own.Item.Lower < network.Period - 1);
        int[] all = [.. limits.Select(own => own.Index)];
        var found = Solve(all, Effort, blames: false);
        if (found.Contradiction is null)
            return found;

        // Each that the others can do without is left out, so that all which are named matter.
        var blamed = Solve(all, Effort, blames: true).Contradiction ?? all;
        foreach (var activity in blamed.Length <= MostRetries ? blamed : [])
        {
            blamed = Solve([.. blamed.Where(own => own != activity)], EffortOfARetry, blames: false).Contradiction
                ?? blamed;
        }

        return new Feasible(null, blamed);
    }

    /// <param name="blames">The solver is to say which it needed for a contradiction, which slows it.</param>
    private Feasible Solve(int[] activities, double effort, bool blames)
    {
        var model = new CpModel();
        var times = new Dictionary<int, IntVar>();
        IntVar TimeOf(int @event)
        {
            if (!times.ContainsKey(@event))
                times[@event] = model.NewIntVar(0, network.Period - 1, "");
            return times[@event];
        }

        var switches = new Dictionary<int, int>();
        foreach (var index in activities)
        {
            var activity = network.Activities[index];
            var limit = model.AddLinearExpressionInDomain(
                TimeOf(activity.To) - TimeOf(activity.From),
                Allowed(activity)
            );
            if (!blames)
                continue;
            var isKept = model.NewBoolVar("");
            limit.OnlyEnforceIf(isKept);
            model.AddAssumption(isKept);
            switches[isKept.GetIndex()] = index;
        }

        using var solver = new CpSolver();
        solver.StringParameters =
            $"num_workers:1 catch_sigint_signal:false linearization_level:0 random_seed:{seed & int.MaxValue} "
            + $"max_deterministic_time:{effort:F3}";
        var status = NativeSolve.Run(() => solver.Solve(model), solver.StopSearch, stop);
        stop.ThrowIfCancellationRequested();
        int Found(int @event) => times.TryGetValue(@event, out var time) ? (int)solver.Value(time) : 0;
        return status switch
        {
            CpSolverStatus.Optimal or CpSolverStatus.Feasible => new(
                [.. Enumerable.Range(0, network.Events.Length).Select(Found)],
                null
            ),
            CpSolverStatus.Infeasible
                when blames && solver.SufficientAssumptionsForInfeasibility() is { Count: > 0 } needed => new(
                null,
                [.. needed.Select(literal => switches[literal]).Order()]
            ),
            CpSolverStatus.Infeasible => new(null, activities),
            _ => new(null, null),
        };
    }

    /// <summary>The differences between its two times that it allows.</summary>
    private Domain Allowed(PeriodicActivity activity)
    {
        // No two times are a whole period apart, so that stands for a limit which nothing meets.
        if (activity.Upper < activity.Lower)
            return new Domain(network.Period);
        var starts = Enumerable
            .Range(-2, 3)
            .Select(periods => (long)network.Wrap(activity.Lower) + periods * network.Period);
        return Domain.FromIntervals([
            .. starts.Select(start => new[] { start, start + activity.Upper - activity.Lower }),
        ]);
    }
}
