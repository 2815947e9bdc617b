using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <param name="Genes">Null if the solver found no plan.</param>
/// <param name="Bound">No plan's objective, as the model counts it, is lower.</param>
internal sealed record MilpResult(int[]? Genes, bool IsInfeasible, double Objective, double Bound, long Nodes);

/// <summary>Builds the mixed-integer model of §4, and solves it on SCIP.</summary>
internal static class MilpModel
{
    private const int MostFlows = 40_000;
    private const int MostServices = 3_000;

    /// <summary>Counts, without building it, what the model would hold.</summary>
    public static void RefuseIfTooLarge(RoutesProblem problem)
    {
        var rules = problem.Rules;
        var services = rules
            .LineOf.SelectMany(line => rules.HeadwaysOf[line])
            .Sum(headway => (long)headway / rules.Step);

        // About two flows for each useful hop of each train: those who ride it, and those who board.
        var useful = new UsefulHops(rules);
        var destinations = problem.Scenario.Flows().Select(flow => flow.Destination).Distinct();
        var hops = destinations.SelectMany(useful.Towards).Sum(pattern => (long)pattern.Count(isUseful => isUseful));
        var trainsOfPattern = (rules.LastDeparture - rules.Start) / rules.Step + 1;
        var flows = 2 * hops * trainsOfPattern;
        if (flows <= MostFlows && services <= MostServices)
            return;
        throw new InputException(
            problem.Scenario.Settings.Where(RoutesSettings.Method),
            $"the MILP would have about {flows:N0} passenger flows and {services:N0} services, "
                + $"and it can solve up to {MostFlows:N0} and {MostServices:N0}",
            $"Use {RoutesSettings.Method.Named}=auto, or raise {RoutesSettings.Step.Named}, "
                + $"or shorten the period and {RoutesSettings.Tail.Named}"
        );
    }

    public static MilpResult Solve(RoutesProblem problem, int nodes, CancellationToken stop)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var choice = new ServiceChoice(problem, solver);
        var objective = new LinearSum();
        choice.AddCost(objective, problem.Weights.Cost);
        var passengerTime = new PassengerObjective(solver, objective, problem.Weights.Time);
        new PassengerAssignment(problem, solver, choice, passengerTime).Build();
        objective.Minimise(solver, passengerTime.Constant);

        solver.SetSolverSpecificParametersAsString(ScipSettings(nodes));
        using var parameters = new MPSolverParameters();
        var gap = problem.Scenario.Get(RoutesSettings.Gap);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        var status = NativeSolve.Run(() => solver.Solve(parameters), () => solver.InterruptSolve(), stop);

        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return new MilpResult(
                Genes: null,
                status == Solver.ResultStatus.INFEASIBLE,
                Objective: 0,
                Bound: 0,
                Nodes: 0
            );
        }
        var genes = Service.Encode(choice.Chosen());
        var solved = solver.Objective();
        return new MilpResult(genes, IsInfeasible: false, solved.Value(), solved.BestBound(), solver.Nodes());
    }

    /// <summary>
    /// A count of nodes, not a time, keeps the result repeatable. General cuts cost this model more than they gain.
    /// </summary>
    private static string ScipSettings(int nodes) =>
        $"limits/totalnodes = {nodes}\n"
        + "misc/catchctrlc = FALSE\n"
        + "separating/maxrounds = 0\n"
        + "separating/maxroundsroot = 0\n"
        + "branching/pscost/priority = 100000\n";
}
