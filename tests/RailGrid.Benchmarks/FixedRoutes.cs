using Google.OrTools.Sat;
using RailGrid.Planners.ClockFace;

namespace RailGrid.Benchmarks;

/// <summary>
/// The usual method: passengers take the routes that are quickest with every activity at its shortest, and one CP-SAT
/// model on all cores minimises their slack. It is given the same merging of fixed activities as RailGrid's search.
/// </summary>
internal static class FixedRoutes
{
    /// <summary>By event. Null if it found none.</summary>
    public static int[]? Solve(InstanceModel instance, double seconds)
    {
        var groups = instance.Groups;
        var router = new Router(instance.Graph);
        var boarding = instance.NewBoarding();
        var weights = new Weights(groups.Links.Length);
        boarding.TravelTime(router, []);
        boarding.Weigh(router, new Tracer(instance.Graph), weights);

        var model = new CpModel();
        var times = Enumerable.Range(0, groups.Count).Select(_ => model.NewIntVar(0, groups.Period - 1, "")).ToArray();
        var total = LinearExpr.NewBuilder();
        foreach (var (link, weight) in groups.Links.Zip(weights.Linear))
        {
            if (link.From == link.To || (weight == 0 && link.Span == groups.Period - 1))
                continue;
            var slack = model.NewIntVar(0, link.Span, "");
            model.Add(
                slack == times[link.To] - times[link.From] + link.Base + groups.Period * model.NewIntVar(-1, 1, "")
            );
            total.AddTerm(slack, (long)weight);
        }
        model.Minimize(total);

        using var solver = new CpSolver { StringParameters = $"max_time_in_seconds:{seconds:F1}" };
        return solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? groups.EventTimes(Array.ConvertAll(times, time => (int)solver.Value(time)))
            : null;
    }
}
