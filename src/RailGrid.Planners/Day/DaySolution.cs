using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Judges and checks the days that were found, and compares them with today's.</summary>
internal static class DaySolution
{
    public static Fitness Objectives(Judgement judged) =>
        new(Math.Round(judged.Cost, 6), Math.Round(judged.Loading.PassengerMinutes, 6));

    /// <summary>
    /// At most <c>day.max_plans</c>: the recommended plan and the elites, then others spread along the front.
    /// </summary>
    public static IEnumerable<Individual> Shortlist(DayProblem problem, ParetoArchive front)
    {
        var outline = front.Outline();
        var most = problem.Scenario.Get(DaySettings.MaxPlans);
        var picked = problem.Weights.Select(weight => Elite(outline, weight)).Prepend(Recommend(problem, outline));
        var wanted = picked.Distinct().Select(index => front.Members[index]).ToList();

        // Two thirds of the rest go where the elites are; the far ends of the front need only be shown.
        var from = wanted.Min(plan => plan.Fitness.First);
        var to = wanted.Max(plan => plan.Fitness.First);
        var between = front.Members.Where(plan => plan.Fitness.First >= from && plan.Fitness.First <= to);
        wanted = [.. wanted.Union(Ranking.Thin([.. between], (most - wanted.Count) * 2 / 3))];
        var spread = wanted.Union(Ranking.Thin(front.Members, most - wanted.Count));
        return spread.Union(front.Members.Count <= most ? front.Members : []).Take(most);
    }

    public static Solution Of(DayProblem problem, IEnumerable<Individual> found, bool exact)
    {
        var judged = found.ToDictionary(
            plan => plan.Genes,
            plan => new Judgement(problem.Scenario, problem.Model, problem.Rules.Trips(plan.Genes))
        );
        var front = new ParetoArchive(judged.Select(plan => new Individual(plan.Key, Objectives(plan.Value))));
        var outline = front.Outline();
        var elites = problem.Weights.ToLookup(weight => Elite(outline, weight));
        var plans = front.Members.Select(
            (plan, index) => Check(problem, judged[plan.Genes], string.Join(' ', elites[index]))
        );
        var eliteIds = problem.Weights.Select(weight => $"{weight}: {Solution.PlanId(Elite(outline, weight))}");
        var today = problem.Today is null ? null : Row(problem, problem.Today, null);
        return new Solution(
            problem.Scenario.Network,
            new("cost", "cost"),
            new("passenger_min", "passenger minutes"),
            [.. plans],
            Recommend(problem, outline),
            exact,
            today
        )
        {
            Notes = [$"The elite plan for each price μ of a passenger minute: {string.Join(", ", eliteIds)}."],
        };
    }

    /// <param name="excess">
    /// The fewest trainsets over the cap in any conflict-free plan; null if there was none.
    /// </param>
    public static InfeasibleException NoPlan(DayProblem problem, int? excess, bool proved)
    {
        var settings = problem.Scenario.Settings;
        var none = proved ? "there is no" : "the search found no";
        if (settings.Get(DaySettings.MaxTrainsets) is { } cap && excess is not null)
        {
            return new(
                settings.Where(DaySettings.MaxTrainsets),
                $"{none} day within day.max_trainsets = {cap}; the smallest fleet was {cap + excess}",
                "Raise it, or raise day.max_headway_s"
            );
        }
        return new(
            settings.Where(DaySettings.MaxHeadway),
            $"{none} day in which all of day.lines run every day.max_headway_s ({problem.Rules.MaxGap}) "
                + $"and keep trains.safety_headway_s ({settings.Get(ScenarioSettings.SafetyHeadway)})",
            "Raise day.max_headway_s, start the period earlier than day.first_departure, "
                + "or move a line to day.extra_lines"
        );
    }

    private static int Elite(Fitness[] front, double weight) => Recommendation.Pick(front, [1, weight], null);

    private static int Recommend(DayProblem problem, Fitness[] front) =>
        Recommendation.Pick(front, null, problem.Today is { } today ? Objectives(today) : null);

    private static Plan Check(DayProblem problem, Judgement judged, string eliteFor)
    {
        var scenario = problem.Scenario;
        var lines = Array.ConvertAll(problem.Rules.Patterns, pattern => ServiceOf(scenario, pattern));
        var checker = TimetableChecker
            .For(scenario)
            .And(new LineServiceRule(lines), new FleetSizeRule(scenario, DaySettings.MaxTrainsets));
        checker.Require(judged.AsOperation(Recurrence.Weekly));
        return JudgedPlan.Of(scenario.Network, judged, Row(problem, judged, eliteFor));
    }

    /// <summary>From the settings, and not from the search's grid.</summary>
    private static LineService ServiceOf(Scenario scenario, Pattern pattern)
    {
        var minHeadway = scenario.Get(DaySettings.MinHeadway);
        if (scenario.Get(DaySettings.ExtraLines)?.Contains(pattern.Line) == true)
            return new LineService(pattern, minHeadway, MaxHeadway: null, First: null, Last: null);
        var first = scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        return new LineService(
            pattern,
            minHeadway,
            scenario.Get(DaySettings.MaxHeadway),
            first,
            DayLimits.LastDeparture(scenario)
        );
    }

    private static Figures Row(DayProblem problem, Judgement judged, string? eliteFor)
    {
        static Figure? Change(double value, double? before) =>
            before > 0 ? new Figure(100 * (value / before.Value - 1)) : null;
        return new Figures
        {
            ["cost"] = new Figure(judged.Cost),
            ["passenger_min"] = new Figure(judged.Loading.PassengerMinutes),
            ["trainsets"] = judged.Circulation.Trainsets,
            ["trips"] = judged.Trips.Count,
            ["cost_change_pct"] = Change(judged.Cost, problem.Today?.Cost),
            ["passenger_min_change_pct"] = Change(
                judged.Loading.PassengerMinutes,
                problem.Today?.Loading.PassengerMinutes
            ),
            ["elite_for"] = eliteFor,
            ["train_min"] = new Figure(judged.TrainMinutes),
        }.WithPassengerFigures(judged.Loading);
    }
}
