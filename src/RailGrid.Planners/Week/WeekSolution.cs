using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Checks the timetables that were evaluated, and lays out those of which no other has both less penalty and more
/// utility.
/// </summary>
/// <param name="searches">With the first estimate's rates, so that every method's penalty is on one scale.</param>
internal sealed class WeekSolution(WeekProblem problem, CorridorSearch[] searches, Dictionary<string, double> estimate)
{
    private readonly long bound = searches.Sum(search => search.UnavoidableCost + search.Bound);
    private readonly long unavoidable = searches.Sum(search => search.UnavoidableCost);

    public Solution Of(IEnumerable<EvaluatedWeek> evaluated)
    {
        var front = Front(evaluated);
        var plans = front.ConvertAll(CheckedPlan);
        var least = Cost(front[0]);
        if (bound > least)
            throw new InvalidOperationException($"the lower bound {bound} is above a timetable's penalty {least}");
        return new Solution(
            problem.Scenario.Network,
            new("penalty", "penalty"),
            new("lost_utility", "lost utility"),
            plans,
            Recommended: 0,
            Exact: bound == least,
            Today: null
        )
        {
            IsWeekly = true,
            Proof = "with the least penalty proved",
            Details = new()
            {
                ["bound"] = PenaltyRates.Points(bound),
                ["gap"] = Math.Round(Gap(least), 4),
                ["corridors"] = searches.Length,
            },
            Notes = [.. Notes(plans[0].Figures, least)],
        };
    }

    private static double Utility(EvaluatedWeek week) => Math.Round(week.Days.Sum(day => day.Utility), 2);

    private static Figure Penalty(long cost) => new(PenaltyRates.Points(cost));

    private long Cost(EvaluatedWeek week) =>
        unavoidable + searches.Sum(search => search.CostOf(week.Times[search.Index]));

    private double Gap(long cost) => cost == 0 ? 0 : 1 - (double)bound / cost;

    private List<EvaluatedWeek> Front(IEnumerable<EvaluatedWeek> evaluated)
    {
        var front = new List<EvaluatedWeek>();
        foreach (var week in evaluated.OrderBy(Cost).ThenByDescending(Utility))
        {
            if (front.Count == 0 || Utility(week) > Utility(front[^1]))
                front.Add(week);
        }
        return front;
    }

    private Plan CheckedPlan(EvaluatedWeek week)
    {
        var scenario = problem.Scenario;
        var trips = problem.Trips(week.Times);
        WeeklyChecker.For(scenario, problem.Plan).Require(new Operation(scenario.Network, trips, Recurrence.Weekly));

        var cost = Cost(week);
        var concessions = new Concessions(problem.Plan, trips);
        var figures = new Figures
        {
            ["penalty"] = Penalty(cost),
            ["cancelled_train_days"] = concessions.CancelledTrainDays,
            ["shifted_train_days"] = concessions.ShiftedTrainDays,
            ["extra_dwell_min"] = new Figure(concessions.ExtraDwellMinutes),
            ["utility"] = new Figure(Utility(week)),
            ["lost_utility"] = new Figure(week.Days.Sum(day => day.Demand) - Utility(week)),
            ["avoidable_penalty"] = Penalty(cost - unavoidable),
            ["bound"] = Penalty(bound),
            ["gap"] = new Figure(Gap(cost), 4),
        };
        Indicators.Add(figures, problem.Plan, trips, week.Days);
        return new Plan(figures, trips, WeekSheets.Of(scenario.Network, searches, week, estimate));
    }

    private IEnumerable<string> Notes(Figures best, long cost)
    {
        yield return $"Of {problem.Plan.TrainDays:N0} train-days, {best["cancelled_train_days"]} are cancelled "
            + $"and {best["shifted_train_days"]} shifted.";
        if (bound < cost)
        {
            yield return $"No timetable has a penalty below {PenaltyRates.Points(bound):N2}: "
                + $"a gap of {100 * Gap(cost):0.0}%.";
        }
        if (!problem.Plan.HasKm)
        {
            yield return "Some sections have no km in lines.csv, so load factors are weighted by running time, "
                + "and speeds are left blank.";
        }
    }
}
