using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Runs each finished plan over the whole period, checks it, and keeps those that make the front.</summary>
internal static class EnergySolution
{
    private const string Energy = "energy_kwh";
    private const string Travel = "travel_min";

    public static Solution Of(EnergyProblem problem, IEnumerable<(double Factor, int[] Plan)> found)
    {
        var railway = problem.Railway;
        var plans = found.Select(each => (Times: each.Plan, Written: Check(problem, each.Plan, each.Factor))).ToList();
        var best = plans.MinBy(plan => plan.Written.Figures.Number("objective"));

        // The best plan stays even if another beats it on these two figures, since it then leaves fewer waiting.
        var front = new List<Plan>();
        var leastTravel = double.PositiveInfinity;
        foreach (
            var plan in plans
                .Select(plan => plan.Written)
                .OrderBy(plan => (plan.Figures.Number(Energy), plan.Figures.Number(Travel), plan != best.Written))
        )
        {
            if (plan.Figures.Number(Travel) < leastTravel || plan == best.Written)
                front.Add(plan);
            leastTravel = Math.Min(leastTravel, plan.Figures.Number(Travel));
        }
        var today = railway.IsTimetabled ? problem.Simulate(problem.Whole(railway.Initial)) : null;
        return new Solution(
            railway.Scenario.Network,
            new(Energy, "kWh"),
            new(Travel, "travel minutes"),
            front,
            front.IndexOf(best.Written),
            Exact: false,
            today is null ? null : Row(problem, today, factor: null)
        )
        {
            Notes = [.. Remarks(problem, best.Times, today)],
        };
    }

    private static Plan Check(EnergyProblem problem, int[] plan, double factor)
    {
        var railway = problem.Railway;
        var outcome = problem.Simulate(problem.Whole(plan));
        if (new PlanCheck(railway, plan, outcome.Leavings).Breaches().FirstOrDefault() is { } breach)
            throw new InvalidOperationException($"a plan failed the rule checker: {breach}");
        var files = new PlanFiles(railway, plan, outcome);
        TimetableChecker
            .For(railway.Scenario)
            .Require(new Operation(railway.Scenario.Network, files.Trips, Recurrence.Once));
        return new Plan(Row(problem, outcome, factor), files.Trips, files.Sheets());
    }

    private static Figures Row(EnergyProblem problem, Simulation<Plain> outcome, double? factor) =>
        new()
        {
            ["objective"] = new Figure(outcome.Objective(problem.Prices()).Value, 4),
            [Energy] = new Figure(outcome.Joules.Value / Traction.JoulesPerKwh),
            [Travel] = new Figure(outcome.Travel.Value / 60),
            ["left_waiting_min"] = new Figure(outcome.LeftWaiting.Value / 60),
            ["wait_min"] = new Figure(outcome.Waiting.Value / 60),
            ["ride_min"] = new Figure(outcome.Riding.Value / 60),
            ["walk_min"] = new Figure(outcome.Walking.Value / 60),
            ["onward_min"] = new Figure(outcome.Onward.Value / 60),
            ["delivered"] = new Figure(outcome.Delivered),
            ["still_travelling"] = new Figure(outcome.Crowd().Count()),
            ["peak_load"] = new Figure(outcome.Leavings.Max(leaving => leaving.Load.Value)),
            ["weight_factor"] = factor is { } known ? new Figure(known, 3) : null,
        };

    private static IEnumerable<string> Remarks(EnergyProblem problem, int[] best, Simulation<Plain>? today)
    {
        var railway = problem.Railway;
        if (railway.Inflows.Unjoined > 0)
            yield return $"No trains of the period join the stations of {railway.Inflows.Unjoined:#,0.##} passengers, who are left out.";
        if (
            railway.Runs.Count(run => run.Stretch is null && best[run.Arrival] != railway.Initial[run.Arrival])
            is > 0
                and var held
        )
        {
            yield return $"Trains under way at the start that must be held before their next station to keep the rules: {held:N0}.";
        }
        if (
            today is not null
            && new PlanCheck(railway, railway.Initial, today.Leavings).Breaches().ToList() is [var first, ..] breaches
        )
        {
            yield return $"Today's timetable does not keep all the rules that the plans keep. Breaches: {breaches.Count:N0}; for one, {first}.";
        }

        var outcome = problem.Simulate(problem.Whole(best));
        if (
            railway.Runs.Count(run =>
                run.Stretch is not null && !run.IsFirst && outcome.Leavings[run.Index].Need.Value >= run.Dwell.Most
            )
            is > 0
                and var crowded
        )
        {
            yield return $"Stops of the recommended plan at which the crowd needs more than the longest dwell, and is taken to manage in it: {crowded:N0}.";
        }
    }
}
