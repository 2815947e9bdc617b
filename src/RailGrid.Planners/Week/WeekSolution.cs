using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Checks the timetables that were evaluated, and lays out those of which no other has both less penalty and more
/// utility.
/// </summary>
/// <param name="corridors">With the first estimate's rates, so that every method's penalty is on one scale.</param>
internal sealed class WeekSolution(WeekProblem problem, CorridorSearch[] corridors, Dictionary<string, double> estimate)
{
    private readonly long bound = corridors.Sum(search => search.Unavoidable + search.Bound);
    private readonly long unavoidable = corridors.Sum(search => search.Unavoidable);

    public Solution Of(IEnumerable<Evaluated> evaluated)
    {
        var front = new List<Evaluated>();
        foreach (var week in evaluated.OrderBy(week => (Cost(week), -Utility(week))))
        {
            if (front.Count == 0 || Utility(week) > Utility(front[^1]))
                front.Add(week);
        }
        var plans = front.ConvertAll(Check);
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
                ["bound"] = Rates.Points(bound),
                ["gap"] = Math.Round(Gap(least), 4),
                ["corridors"] = corridors.Length,
            },
            Notes = [.. Notes(plans[0].Figures, least)],
        };
    }

    private static double Utility(Evaluated week) => Math.Round(week.Days.Sum(day => day.Utility), 2);

    private long Cost(Evaluated week) =>
        unavoidable + corridors.Zip(week.Times, (search, times) => search.CostOf(times)).Sum();

    private double Gap(long cost) => cost == 0 ? 0 : 1 - (double)bound / cost;

    private IEnumerable<string> Notes(Figures best, long cost)
    {
        var planned = problem.Plan.Trains.Sum(train => train.TrainDays);
        yield return $"Of {planned:N0} train-days, {best["cancelled_train_days"]} are cancelled and {best["shifted_train_days"]} shifted.";
        if (bound < cost)
            yield return $"No timetable has a penalty below {Rates.Points(bound):N2}: a gap of {100 * Gap(cost):0.0}%.";
        if (!problem.Plan.HasKm)
            yield return "Some sections have no km in lines.csv, so load factors are weighted by running time, and speeds are left blank.";
        if (Week.Each.Sum(day => problem.Scenario.OnDay(day).SameStationPassengers()) is > 0 and var count)
            yield return $"{count:#,0.##} passengers a week who enter and leave at the same station are left out.";
    }

    private Plan Check(Evaluated week)
    {
        var trips = problem.Trips(week.Times);
        var rules = new WeekRules(problem.Scenario, problem.Plan, trips);
        if (rules.Breaches is [var breach, ..])
            throw new InvalidOperationException($"a plan failed the rule checker: {breach.Description}");
        var figures = new Figures
        {
            ["penalty"] = new Figure(Rates.Points(Cost(week))),
            ["cancelled_train_days"] = rules.CancelledTrainDays,
            ["shifted_train_days"] = rules.ShiftedTrainDays,
            ["extra_dwell_min"] = new Figure(rules.ExtraDwellMinutes),
            ["utility"] = new Figure(Utility(week)),
            ["lost_utility"] = new Figure(week.Days.Sum(day => day.Demand) - Utility(week)),
            ["avoidable_penalty"] = new Figure(Rates.Points(Cost(week) - unavoidable)),
            ["bound"] = new Figure(Rates.Points(bound)),
            ["gap"] = new Figure(Gap(Cost(week)), 4),
        };
        Indicators.Add(figures, problem.Plan, trips, week.Days);
        return new Plan(figures, trips, [Trains(week), Changes(week), Loads(week)]);
    }

    private IEnumerable<(CorridorSearch Search, int Train, TrainPath Path, int[] Times)> Paths(Evaluated week) =>
        corridors.SelectMany(
            (search, index) => search.Corridor.Paths.Select((path, train) => (search, train, path, week.Times[index]))
        );

    private static string Outcome(TrainPath path, int[] times) =>
        !path.Runs(times) ? "cancelled"
        : path.IsShifted(times) ? "shifted"
        : "runs";

    private static string? Departure(TrainPath path, int[] times) =>
        path.Runs(times) ? Clock.Format(path.Clock(times[path.FirstLeg])) : null;

    private Sheet Trains(Evaluated week)
    {
        var loadFactors = DayLoads.LoadFactors(week.Days);
        return new Sheet(
            "trains.csv",
            [
                "train",
                "mode",
                "days",
                "train_days",
                "outcome",
                "departure",
                "extra_dwell_s",
                "estimated_load_factor",
                "load_factor",
                "penalty",
            ],
            from row in Paths(week)
            let train = row.Path.Train
            select new object?[]
            {
                train.Name,
                train.Mode,
                Week.Format(train.Days),
                train.TrainDays,
                Outcome(row.Path, row.Times),
                Departure(row.Path, row.Times),
                row.Path.ExtraDwell(row.Times) * row.Search.Corridor.Step,
                new Figure(estimate[train.Name], 4),
                loadFactors.TryGetValue(train.Name, out var factor) ? new Figure(factor, 4) : null,
                new Figure(
                    Rates.Points(
                        row.Search.LeastDwells(row.Train) + row.Search.Rates[row.Train].Cost(row.Path, row.Times)
                    )
                ),
            }
        );
    }

    /// <summary>
    /// Each cancelled or shifted train, with the departure in its own period that the fewest trains block, and those
    /// trains.
    /// </summary>
    private Sheet Changes(Evaluated week) =>
        new(
            "changes.csv",
            ["train", "change", "days", "period", "departure", "clearest_departure", "blocked_by"],
            from row in Paths(week)
            where Outcome(row.Path, row.Times) != "runs"
            let own = row.Path.Own
            let clearest = Enumerable
                .Range(own.First, own.Last - own.First + 1)
                .Select(step => (Step: step, Trains: Blockers(row.Search.Corridor, row.Train, step, row.Times)))
                .MinBy(choice => choice.Trains.Count)
            select new object?[]
            {
                row.Path.Train.Name,
                Outcome(row.Path, row.Times),
                Week.Format(row.Path.Train.Days),
                row.Path.Train.IsPeriodic ? null : Clock.Short(row.Path.Clock(own.First)),
                Departure(row.Path, row.Times),
                Clock.Format(row.Path.Clock(clearest.Step)),
                string.Join(' ', clearest.Trains.Order().Select(train => row.Search.Corridor.Paths[train].Train.Name)),
            }
        );

    private static List<int> Blockers(Corridor corridor, int train, int step, int[] times)
    {
        var found = new List<int>();
        corridor.Obstacles.InTheWay(train, 0, new(step, step), times, found);
        return found;
    }

    private Sheet Loads(Evaluated week) =>
        new(
            "loads.csv",
            ["trip", "from", "to", "departure", "boarded", "load", "left_behind", "day", "seats"],
            from day in week.Days
            from hop in day.Hops
            let stations = problem.Scenario.Network.Stations
            select new object?[]
            {
                hop.Trip,
                stations[hop.From].Id,
                stations[hop.To].Id,
                Clock.Format(hop.Departure),
                new Figure(hop.Boarded),
                new Figure(hop.Load),
                new Figure(hop.LeftBehind),
                $"{day.Day}",
                new Figure(hop.Seats, 0),
            }
        );
}
