using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Lays out the front of penalty against waiting, beside today's timetable.</summary>
/// <param name="searches">With the first estimate's rates, so that every method's penalty is on one scale.</param>
internal sealed class WeekSolution(WeekProblem problem, CorridorSearch[] searches, Dictionary<string, double> estimate)
{
    private readonly long bound = searches.Sum(search => search.UnavoidableCost + search.Bound);
    private readonly long unavoidable = searches.Sum(search => search.UnavoidableCost);

    public Solution Of(WeekFinishing finished)
    {
        var front = finished.Front;
        var today = finished.Today;
        var plans = front.ConvertAll(PlanOf);
        var least = Cost(front[0]);
        if (bound > least)
            throw new InvalidOperationException($"the lower bound {bound} is above a timetable's penalty {least}");
        var recommended = finished.Recommended;
        var todays = today is null ? null : TodaysFigures(today, plans[0].Figures);
        return new Solution(
            problem.Scenario.Network,
            new("penalty", "penalty"),
            new("wait_min", "minutes of waiting"),
            plans,
            recommended,
            Exact: bound == least,
            todays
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
            Notes =
            [
                .. Notes(plans[recommended].Figures, least),
                .. PassedOver([.. front.Select(week => week.Review)], recommended),
                .. TrainsetNotes(front[recommended].Review.Circulation!),
                .. todays is null ? [] : AgainstToday(plans[recommended].Figures, todays),
            ],
        };
    }

    /// <summary>Why a plan that is as good on both figures is not the recommended one.</summary>
    /// <param name="front">By rising penalty.</param>
    internal static IEnumerable<string> PassedOver(WeekReview[] front, int recommended)
    {
        var chosen = front[recommended];
        var rival = Array.FindLastIndex(front[..recommended], review => review.WaitMinutes <= chosen.WaitMinutes);
        if (rival < 0)
            yield break;
        var lacksRoom = front[rival].Circulation!.Faults.Length > 0 && chosen.Circulation!.Faults.Length == 0;
        var reason = lacksRoom ? "its trainsets do not fit" : "it leaves longer gaps between trains";
        yield return $"{Solution.PlanId(rival)} has no more penalty or waiting than {Solution.PlanId(recommended)}, "
            + $"but {reason}.";
    }

    private static Figure Penalty(long cost) => new(PenaltyRates.Points(cost));

    private static void AddUtility(Figures figures, EvaluatedWeek week)
    {
        var utility = Math.Round(week.Days.Sum(day => day.Utility), 2);
        figures["utility"] = new Figure(utility);
        figures["lost_utility"] = new Figure(week.Days.Sum(day => day.Demand) - utility);
    }

    private static void AddReview(Figures figures, WeekReview review)
    {
        figures["wait_min"] = new Figure(review.WaitMinutes);
        figures["trainsets"] = review.Trainsets;
        figures["empty_min"] = review.Circulation is { } circulation ? new Figure(circulation.EmptyMinutes) : null;
        figures["stranded"] = new Figure(review.Stranded);
    }

    private long Cost(EvaluatedWeek week) =>
        unavoidable + searches.Sum(search => search.CostOf(week.Times[search.Index]));

    private double Gap(long cost) => cost == 0 ? 0 : 1 - (double)bound / cost;

    private Plan PlanOf(EvaluatedWeek week)
    {
        var network = problem.Scenario.Network;
        var trips = problem.Trips(week.Times);
        var cost = Cost(week);
        var concessions = new Concessions(problem.Plan, trips);
        var figures = new Figures
        {
            ["penalty"] = Penalty(cost),
            ["cancelled_train_days"] = concessions.CancelledTrainDays,
            ["shifted_train_days"] = concessions.ShiftedTrainDays,
            ["extra_dwell_min"] = new Figure(concessions.ExtraDwellMinutes),
        };
        AddUtility(figures, week);
        figures["avoidable_penalty"] = Penalty(cost - unavoidable);
        figures["bound"] = Penalty(bound);
        figures["gap"] = new Figure(Gap(cost), 4);
        Indicators.Add(figures, problem.Plan, trips, week.Days);
        AddReview(figures, week.Review);

        var duties = week.Review.Circulation!.Duties;
        Sheet[] sheets =
        [
            .. WeekSheets.Of(network, searches, week, estimate),
            DutySheets.Trips(duties, isDated: true),
            DutySheets.EmptyRuns(network, duties, isDated: true),
            .. PlatformSheet.OfWeek(problem.Trainsets.Operated, duties),
        ];
        return new Plan(figures, trips, sheets);
    }

    /// <summary>Today has no line plan to fall short of, so its penalty and concessions are blank.</summary>
    private Figures TodaysFigures(EvaluatedWeek today, Figures ofAPlan)
    {
        var figures = new Figures();
        foreach (var column in ofAPlan.Keys)
            figures[column] = null;
        AddUtility(figures, today);
        Indicators.Add(figures, problem.Today!.Plan, problem.Today.Trips, today.Days);
        AddReview(figures, today.Review);
        figures["mandatory_trains_a_day"] = null;
        return figures;
    }

    private IEnumerable<string> Notes(Figures best, long least)
    {
        yield return $"Of {problem.Plan.TrainDays:N0} train-days, {best["cancelled_train_days"]} are cancelled "
            + $"and {best["shifted_train_days"]} shifted.";
        if (bound < least)
        {
            yield return $"No timetable has a penalty below {PenaltyRates.Points(bound):N2}: "
                + $"a gap of {100 * Gap(least):0.0}%.";
        }
        if (!problem.Plan.HasKm)
        {
            yield return "Some sections have no distance, so load factors are weighted by running time, "
                + "and speeds are left blank.";
        }
    }

    private IEnumerable<string> TrainsetNotes(WeekCirculation circulation)
    {
        yield return $"The week takes {circulation.Trainsets} trainsets, "
            + $"and {circulation.EmptyMinutes:N0} minutes of empty running.";
        if (problem.Trainsets.Note is { } note)
            yield return note;
        foreach (var fault in circulation.Faults)
            yield return fault;
    }

    private IEnumerable<string> AgainstToday(Figures plan, Figures today)
    {
        (string Column, string Label)[] compared =
        [
            ("train_days", "trains a week"),
            ("trainsets", "trainsets"),
            ("utility", "utility"),
            ("passenger_speed_kmh", "km/h for passengers"),
            ("stranded", "passengers with no train"),
        ];
        var parts = compared
            .Where(figure => plan[figure.Column] is not null && today[figure.Column] is not null)
            .Select(figure => $"{plan.Number(figure.Column):N0} {figure.Label} ({today.Number(figure.Column):N0})");
        yield return $"With today's in brackets: {string.Join(", ", parts)}.";
        var nearToday = $"{WeekSettings.NearToday.InWords} keeps trains near today's times.";
        if (plan.Number("wait_min") > today.Number("wait_min"))
            yield return $"Passengers wait longer than today. {nearToday}";
        if (plan.Number("trainsets") > today.Number("trainsets"))
            yield return $"It takes more trainsets than today, since trains are not timed to save them. {nearToday}";
        if (problem.Today!.LeftOut > 0)
        {
            yield return $"{problem.Today.LeftOut:N0} of today's trips run on other lines or at other hours, "
                + "and are not compared.";
        }
    }
}
