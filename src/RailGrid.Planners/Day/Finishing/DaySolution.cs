using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Judges and checks the days that were found, and compares them with today's.</summary>
internal sealed class DaySolution(DayProblem problem)
{
    private readonly Scenario scenario = problem.Scenario;
    private readonly Operation? today = problem.Today is { } now
        ? ServiceChanges.TodayInPeriod(problem.Scenario, now.Trips, now.Circulation)
        : null;

    public static Fitness Objectives(Judgement judged) =>
        new(Math.Round(judged.Cost, 6), Math.Round(judged.Loading.PassengerMinutes, 6));

    public static int Elite(Fitness[] front, double weight) => Recommendation.Pick(front, [1, weight], null);

    /// <summary>Of the plans that are not worse than today in both objectives, if there are any.</summary>
    public static int Recommend(DayProblem problem, Fitness[] front)
    {
        var today = problem.TodaysObjectives;
        var eligible = Array.FindAll(front, plan => !(plan.First > today?.First && plan.Second > today?.Second));
        if (eligible.Length == 0)
            eligible = front;
        return Array.IndexOf(front, eligible[Recommendation.Pick(eligible, null, today)]);
    }

    public Solution Of(IReadOnlyList<FinishedDay> days, bool exact)
    {
        // Each is known by its place in the list, so that of two equal days the first is kept.
        var judged = days.Select(Judge).ToList();
        var front = new ParetoArchive(judged.Select((day, index) => new Individual([index], Objectives(day))));
        var outline = front.Outline();
        var elites = problem.Weights.ToLookup(weight => Elite(outline, weight));
        var plans = front
            .Members.Select((plan, index) => Check(judged[plan.Genes[0]], string.Join(' ', elites[index])))
            .ToList();

        var recommended = Recommend(problem, outline);
        var changes = plans[recommended].Changes;
        var source = days[front.Members[recommended].Genes[0]].Candidate.Source;
        var eliteIds = problem.Weights.Select(weight => $"{weight}: {Solution.PlanId(Elite(outline, weight))}");
        var todaysRow = problem.Today is null ? null : Row(problem.Today, null);
        return new Solution(
            scenario.Network,
            new("cost", "cost"),
            new("passenger_min", "passenger minutes"),
            [.. plans.Select(plan => plan.Plan)],
            recommended,
            exact,
            todaysRow
        )
        {
            Changes = changes is null ? null : new ChangesAsData(changes).ToJson(),
            TodaysPlan =
                problem.Today is null || todaysRow is null ? null : JudgedPlan.Of(scenario, problem.Today, todaysRow),
            Notes =
            [
                .. Verdict(outline[recommended], source),
                .. changes is null ? [] : new ChangesInWords(changes).Sentences(),
                .. Caveats(),
                $"The elite plan for each price μ of a passenger minute: {string.Join(", ", eliteIds)}.",
            ],
        };
    }

    private Judgement Judge(FinishedDay day)
    {
        var trips = problem.TripsOf(day.Candidate) ?? [];
        return new Judgement(
            scenario,
            problem.Model,
            trips,
            circulation: new Circulator(scenario).With(trips, day.EmptyRuns)
        );
    }

    private (Plan Plan, ServiceChanges? Changes) Check(Judgement judged, string eliteFor)
    {
        var operation = judged.AsOperation(Recurrence.Weekly);
        problem.Checker.Require(operation);
        var plan = JudgedPlan.Of(scenario, judged, Row(judged, eliteFor));
        var changes = today is null ? null : new ServiceChanges(scenario, today, operation);
        plan.Figures["later_first_trains"] = changes?.LaterFirstTrains.Length;
        plan.Figures["earlier_last_journeys"] = changes?.EarlierLastJourneys.Length;
        return (
            changes is null ? plan : plan with { Sheets = [.. plan.Sheets, .. new ChangesAsData(changes).Sheets()] },
            changes
        );
    }

    /// <summary>Nothing, if the recommended plan beats today.</summary>
    private IEnumerable<string> Verdict(Fitness recommended, Source source)
    {
        if (problem.Today is not { } now)
            yield break;
        var (cost, minutes, _) = Objectives(now);
        if (recommended.First >= cost || recommended.Second >= minutes)
            yield return "No plan was found that beats today's timetable in both cost and passenger time.";
        if (source != Source.Search)
            yield return "The recommended plan is today's own timetable, with any conflicts mended.";
    }

    private IEnumerable<string> Caveats()
    {
        var ownLimits = problem
            .Rules.Services.Select(service => service.Pattern.Line)
            .Distinct()
            .Where(line => !scenario.Operating.LineLimits.For(line).IsBlank);
        if (ownLimits.Any())
            yield return $"{LineLimits.Shape.File} sets limits in place of those of [day] for {Names.Some(ownLimits)}.";
        if (problem.Today is not { } now)
            yield break;

        if (TimetableDoubts.Imbalance(scenario.Network, now.Trips) is { } imbalance)
            yield return imbalance;
        var operation = new Operation(scenario.Network, now.Trips, Recurrence.Once)
        {
            Circulation = now.Circulation,
            Loading = now.Loading,
        };
        var rules = TimetableChecker
            .OfWholeDay(scenario)
            .Append(new LineServiceRule(problem.Rules.Services))
            .Concat(TimetableChecker.OfTrainsets(scenario));
        foreach (var broken in new TimetableChecker([.. rules]).Check(operation).GroupBy(violation => violation.Rule))
        {
            var others = broken.Count() > 1 ? $" (and {broken.Count() - 1:N0} more)" : "";
            yield return $"Today is priced although it breaks the {broken.Key} rule, which plans keep: "
                + $"{broken.First().Description}{others}.";
        }
    }

    private Figures Row(Judgement judged, string? eliteFor)
    {
        static Figure? Change(double value, double? before) =>
            before > 0 ? new Figure(100 * (value / before.Value - 1)) : null;
        var figures = new Figures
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
        figures["empty_min"] = new Figure(judged.Bill.EmptyMinutes);
        return figures;
    }
}
