using Google.OrTools.LinearSolver;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The one plan that minimises the weighted objective (5), by the mixed-integer model of §4 on SCIP. It is then judged
/// like any other.
/// </summary>
internal sealed class MilpSearch(RoutesProblem problem, int seed) : ISearch
{
    private const int MostFlows = 40_000;
    private const int MostServices = 3_000;
    private const int DefaultNodes = 20_000;
    private int[]? fallback;
    private Result? result;

    /// <param name="Genes">Null if the solver found no plan.</param>
    /// <param name="Bound">No plan's objective, as the model counts it, is lower.</param>
    internal sealed record Result(int[]? Genes, bool IsInfeasible, double Objective, double Bound, long Nodes);

    public SearchStatus Status =>
        new("solving the model", 0, result?.Nodes ?? 0, (result?.Genes ?? fallback) is null ? 0 : 1);

    /// <summary>Counts, without building it, what the model would hold.</summary>
    public static void RefuseIfTooLarge(RoutesProblem problem)
    {
        var rules = problem.Rules;
        var services = rules.Patterns.Length * rules.Headways.Sum(headway => (long)headway / rules.Step);
        var useful = PassengerAssignment.UsefulHops(rules, problem.Scenario.Network.Stations.Length);
        var hops = problem
            .Scenario.Flows()
            .Select(flow => flow.Destination)
            .Distinct()
            .Sum(destination => useful(destination).Sum(hops => (long)hops.Count(leads => leads)));
        var flows = 2 * hops * ((rules.LastDeparture - rules.Start) / rules.Step + 1);
        if (flows <= MostFlows && services <= MostServices)
            return;
        throw new InputException(
            problem.Scenario.Settings.Where(RoutesSettings.Method),
            $"the MILP would have about {flows:N0} passenger flows and {services:N0} services, and it can solve up to {MostFlows:N0} and {MostServices:N0}",
            "Use routes.method=auto, or raise routes.step_s, or shorten the period and routes.tail_s"
        );
    }

    public static Result Solve(RoutesProblem problem, int nodes, CancellationToken stop)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var (costWeight, timeWeight) = problem.Weights;
        var choice = new ServiceChoice(problem, solver);
        var objective = new LinearSum();
        choice.AddCost(objective, costWeight);
        var assignment = new PassengerAssignment(problem, solver, choice, objective, timeWeight);
        assignment.Build();
        objective.Minimise(solver, assignment.Constant);

        // A count of nodes, not a time, keeps the result repeatable. General cuts cost this model more than they gain.
        solver.SetSolverSpecificParametersAsString(
            $"limits/totalnodes = {nodes}\nmisc/catchctrlc = FALSE\nseparating/maxrounds = 0\nseparating/maxroundsroot = 0\nbranching/pscost/priority = 100000\n"
        );
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(
            MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP,
            problem.Scenario.Get(RoutesSettings.Gap)
        );
        var status = SolveUnlessStopped(solver, parameters, stop);
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            return new Result(null, status == Solver.ResultStatus.INFEASIBLE, 0, 0, 0);
        return new Result(
            Service.Encode(choice.Runs.Where(run => run.Value.SolutionValue() > 0.5).Select(run => run.Key)),
            false,
            solver.Objective().Value(),
            solver.Objective().BestBound(),
            solver.Nodes()
        );
    }

    public IEnumerable<Round> Rounds()
    {
        // A moment's evolution first, so that a run stopped before the solver has a plan still has one.
        var (costWeight, timeWeight) = problem.Weights;
        var glance = new IslandSearch(new EvolutionOptions(40, 1, 40, 40, 0), seed);
        var price = problem.Scenario.Get(ScenarioSettings.PerTrainMinute);
        foreach (var round in glance.Rounds((order, accept) => problem.Evolve.Unit(new(order, null), accept)))
            yield return round;
        fallback = glance
            .Islands.Front.Members.MinBy(plan =>
                costWeight * price * plan.Fitness.First + timeWeight * plan.Fitness.Second
            )
            ?.Genes;

        yield return new Round([
            problem.SolveMilp.Unit(problem.Scenario.Get(SearchSettings.Evaluations) ?? DefaultNodes, solved =>
                result = solved
            ),
        ]);
        if (Status.Plans == 0)
        {
            throw RoutesSolution.NoPlan(
                problem,
                fleetBinds: glance.Islands.Everyone.Any(),
                proved: result!.IsInfeasible
            );
        }
    }

    public Solution Conclude(bool complete)
    {
        var solution = RoutesSolution.Of(
            problem,
            [new Individual(result?.Genes ?? fallback!, default)],
            exact: false
        ) with
        {
            Method = "milp",
        };
        if (result?.Genes is null)
        {
            return solution with
            {
                Notes =
                [
                    "The solver stopped before it had a plan. This one comes from a few random trials, and has no bound.",
                ],
            };
        }

        var figures = solution.Plans[0].Figures;
        var gap = result.Objective > 0 ? Math.Clamp(1 - result.Bound / result.Objective, 0, 1) : 0;
        var judged =
            problem.Weights.Cost * figures.Number("cost") + problem.Weights.Time * figures.Number("passenger_min");
        return solution with
        {
            Details = new()
            {
                ["objective"] = result.Objective,
                ["bound"] = result.Bound,
                ["gap"] = gap,
                ["nodes"] = result.Nodes,
                ["judged_objective"] = judged,
            },
            Notes =
            [
                $"The model's objective is {result.Objective:N2}, with a gap of {gap * 100:0.00}% to its bound. As passengers would really choose, it is {judged:N2}.",
            ],
        };
    }

    /// <summary>An interrupt sent before the solver has started is lost, so it is repeated.</summary>
    private static Solver.ResultStatus SolveUnlessStopped(
        Solver solver,
        MPSolverParameters parameters,
        CancellationToken stop
    )
    {
        stop.ThrowIfCancellationRequested();
        var watch = new Timer(_ => _ = stop.IsCancellationRequested && solver.InterruptSolve(), null, 100, 100);
        try
        {
            return solver.Solve(parameters);
        }
        finally
        {
            watch.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
