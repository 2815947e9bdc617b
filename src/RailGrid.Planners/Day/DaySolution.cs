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
        var wanted = problem
            .Weights.Select(weight => Elite(outline, weight))
            .Prepend(Recommend(problem, outline))
            .Distinct()
            .Select(index => front.Members[index])
            .ToList();

        // Most of the rest go where the elites are; the far ends of the front need only be shown.
        var from = wanted.Min(plan => plan.Fitness.First);
        var to = wanted.Max(plan => plan.Fitness.First);
        var middle = Ranking.Thin(
            [.. front.Members.Where(plan => plan.Fitness.First >= from && plan.Fitness.First <= to)],
            (most - wanted.Count) * 2 / 3
        );
        wanted = [.. wanted.Union(middle)];
        return wanted
            .Union(Ranking.Thin(front.Members, most - wanted.Count))
            .Union(front.Members.Count <= most ? front.Members : [])
            .Take(most);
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
        return new Solution(
            problem.Scenario.Network,
            new("cost", "cost"),
            new("passenger_min", "passenger minutes"),
            [.. plans],
            Recommend(problem, outline),
            exact,
            problem.Today is { } today ? Row(problem, today, null) : null
        )
        {
            Notes =
            [
                $"The elite plan for each price μ of a passenger minute: {string.Join(", ", problem.Weights.Select(weight => $"{weight}: {Solution.PlanId(Elite(outline, weight))}"))}.",
            ],
        };
    }

    /// <param name="excess">
    /// The fewest trainsets over the cap in any conflict-free plan; null if there was none.
    /// </param>
    public static InfeasibleException NoPlan(DayProblem problem, int? excess, bool proved)
    {
        var settings = problem.Scenario.Settings;
        var none = proved ? "there is no" : "the search found no";
        return settings.Get(DaySettings.MaxTrainsets) is { } cap && excess is not null
            ? new(
                settings.Where(DaySettings.MaxTrainsets),
                $"{none} day within day.max_trainsets = {cap}; the smallest fleet was {cap + excess}",
                "Raise it, or raise day.max_headway_s"
            )
            : new(
                settings.Where(DaySettings.MaxHeadway),
                $"{none} day in which all of day.lines run every day.max_headway_s ({problem.Rules.MaxGap}) and keep trains.safety_headway_s ({settings.Get(ScenarioSettings.SafetyHeadway)})",
                "Raise day.max_headway_s, start the period earlier than day.first_departure, or move a line to day.extra_lines"
            );
    }

    private static int Elite(Fitness[] front, double weight) => Recommendation.Pick(front, [1, weight], null);

    private static int Recommend(DayProblem problem, Fitness[] front) =>
        Recommendation.Pick(front, null, problem.Today is { } today ? Objectives(today) : null);

    /// <summary>From the settings and the trips alone, sharing nothing with the search.</summary>
    private static Plan Check(DayProblem problem, Judgement judged, string eliteFor)
    {
        var scenario = problem.Scenario;
        var extra = problem.Scenario.Get(DaySettings.ExtraLines) ?? [];
        var departures = judged.Trips.ToLookup(trip => (trip.Line, trip.Direction), trip => trip.Calls[0].Departure);
        foreach (var pattern in problem.Rules.Patterns)
        {
            var times = departures[(pattern.Line, pattern.Direction)].Order().ToList();
            var gaps = times.Zip(times.Skip(1), (a, b) => b - a).ToList();
            var runsAllDay =
                times.Count > 0
                && times[0] <= (scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start)
                && times[^1]
                    >= (scenario.Get(DaySettings.LastDeparture) ?? scenario.End - scenario.Get(DaySettings.Step) + 1)
                && gaps.TrueForAll(gap => gap <= scenario.Get(DaySettings.MaxHeadway));
            if (
                gaps.DefaultIfEmpty(int.MaxValue).Min() < scenario.Get(DaySettings.MinHeadway)
                || !(runsAllDay || extra.Contains(pattern.Line))
            )
            {
                throw new InvalidOperationException(
                    $"a plan breaks the limits of [day] on {pattern.Line}/{pattern.Direction}"
                );
            }
        }
        return judged.Circulation.Trainsets > scenario.Get(DaySettings.MaxTrainsets)
            ? throw new InvalidOperationException("a plan needs more than day.max_trainsets")
            : JudgedPlan.Of(scenario.Network, judged, Row(problem, judged, eliteFor));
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
