using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Runs each finished plan over the whole period, checks it, and keeps those that make the front.</summary>
internal static class EnergySolution
{
    private const string Objective = "objective";
    private const string Energy = "energy_kwh";
    private const string Travel = "travel_min";

    public static Solution Of(EnergyProblem problem, IEnumerable<(double Factor, int[] Plan)> found)
    {
        var railway = problem.Railway;
        var plans = found
            .Select(each => (Times: each.Plan, Written: Publish(problem, each.Plan, each.Factor)))
            .ToList();
        var best = plans.MinBy(plan => plan.Written.Figures.Number(Objective));
        var front = Front(plans.Select(plan => plan.Written), best.Written);
        var today = railway.IsTimetabled ? problem.Simulate(problem.Whole(railway.Initial)) : null;
        return new Solution(
            railway.Scenario.Network,
            new(Energy, "kWh"),
            new(Travel, "travel minutes"),
            front,
            front.IndexOf(best.Written),
            Exact: false,
            today is null ? null : FiguresOf(problem, today, factor: null)
        )
        {
            Notes = [.. Remarks(problem, best.Times, today)],
        };
    }

    /// <summary>
    /// The best plan stays even if another beats it on both figures, since it then leaves fewer waiting.
    /// </summary>
    private static List<Plan> Front(IEnumerable<Plan> plans, Plan best)
    {
        var byEnergy = plans
            .OrderBy(plan => plan.Figures.Number(Energy))
            .ThenBy(plan => plan.Figures.Number(Travel))
            .ThenBy(plan => plan != best);
        var front = new List<Plan>();
        var leastTravel = double.PositiveInfinity;
        foreach (var plan in byEnergy)
        {
            var travel = plan.Figures.Number(Travel);
            if (travel < leastTravel || plan == best)
                front.Add(plan);
            leastTravel = Math.Min(leastTravel, travel);
        }
        return front;
    }

    private static Plan Publish(EnergyProblem problem, int[] plan, double factor)
    {
        var scenario = problem.Railway.Scenario;
        var outcome = problem.Simulate(problem.Whole(plan));
        new EnergyRules(problem.Railway, plan, outcome.ByRun).Require();

        // On the real track too, where a train that skips stops meets those that make them.
        var files = new PlanFiles(problem.Railway, plan, outcome);
        TimetableChecker.For(scenario).Require(new Operation(scenario.Network, files.Trips, Recurrence.Once));
        return new Plan(FiguresOf(problem, outcome, factor), files.Trips, files.Sheets());
    }

    private static Figures FiguresOf(EnergyProblem problem, Simulation<Plain> outcome, double? factor) =>
        new()
        {
            [Objective] = new Figure(outcome.Objective(problem.Prices()).Value, 4),
            [Energy] = new Figure(outcome.Joules.Value / Traction.JoulesPerKwh),
            [Travel] = new Figure(outcome.Travel.Value / 60),
            ["left_waiting_min"] = new Figure(outcome.LeftWaiting.Value / 60),
            ["wait_min"] = new Figure(outcome.Waiting.Value / 60),
            ["ride_min"] = new Figure(outcome.Riding.Value / 60),
            ["walk_min"] = new Figure(outcome.Walking.Value / 60),
            ["onward_min"] = new Figure(outcome.Onward.Value / 60),
            ["delivered"] = new Figure(outcome.Delivered),
            ["still_travelling"] = new Figure(outcome.StillTravelling().Count()),
            ["peak_load"] = new Figure(outcome.ByRun.Max(run => run.Load.Value)),
            ["weight_factor"] = factor is { } known ? new Figure(known, 3) : null,
        };

    private static IEnumerable<string> Remarks(EnergyProblem problem, int[] best, Simulation<Plain>? today)
    {
        var railway = problem.Railway;
        var unjoined = railway.Inflows.Unjoined;
        if (unjoined > 0)
        {
            yield return $"No trains of the period join the stations of {unjoined:#,0.##} passengers, "
                + "who are left out.";
        }

        var held = railway.Runs.Count(run => !run.IsPlanned && best[run.Arrival] != railway.Initial[run.Arrival]);
        if (held > 0)
        {
            yield return "Trains under way at the start that must be held before their next station "
                + $"to keep the rules: {held:N0}.";
        }

        var breaches = today is null ? [] : new EnergyRules(railway, railway.Initial, today.ByRun).Check();
        if (breaches.Count > 0)
        {
            yield return "Today's timetable does not keep all the rules that the plans keep. "
                + $"Breaches: {breaches.Count:N0}; for one, {breaches[0].Description}.";
        }

        var figures = problem.Simulate(problem.Whole(best)).ByRun;
        var stops = railway.PlannedRuns.Where(run => !run.IsFirst);
        var crowded = stops.Count(run => figures[run.Index].DwellNeeded.Value >= run.Dwell.Most);
        if (crowded > 0)
        {
            yield return "Stops of the recommended plan at which the crowd needs more than the longest dwell, "
                + $"and is taken to manage in it: {crowded:N0}.";
        }
    }
}
