using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// What each further trainset would gain. The leader runs whatever trips pay with the sets that there are, and each
/// stair has one more than the last. The price of a passenger minute is the same for all.
/// </summary>
internal sealed class FurtherTrainsets(DayProblem problem) : Aim
{
    /// <summary>A set is at work in an hour if its line has this many more trains under way, on average.</summary>
    private const double AtWork = 0.5;

    private readonly Scenario scenario = problem.Scenario;

    public override bool Insists => true;

    public override Bent Leader => new(Trainsets: Owned);

    /// <summary>The first has no further set, so that what more searching gains is not put down to one.</summary>
    public override Bent[] Stairs =>
        [.. Enumerable.Range(Owned, Further + 1).Select(sets => new Bent(Trainsets: sets))];

    private int Further => scenario.Get(DaySettings.FurtherTrainsets);

    private int Owned => scenario.Get(DaySettings.MaxTrainsets) ?? problem.Days.Max(day => day.TodaysTrainsets);

    public override int? MostTrainsets => Owned + Further;

    /// <summary>With its trainsets paid for.</summary>
    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices) =>
        plans.MinBy(plan => plan.Objectives.First + prices!.Weight * plan.Objectives.Second)!;

    public override Description Reply(Entrant picked, List<Entrant> plans, Fitness today, Prices prices)
    {
        var steps = new JsonArray();
        if (Best(plans.Where(plan => plan.Trainsets <= Owned), prices) is not { } fewer)
        {
            return new(
                [$"No plan was found with {Owned} trainsets to measure further ones against."],
                new() { ["trainsets"] = steps }
            );
        }

        var share = ShareOf(fewer.Objectives, today);
        List<string> sentences =
        [
            $"With {Owned} trainsets, and every trip that pays at {prices.Weight:0.###} a passenger minute, "
                + $"the day costs {Against(share.First)} than today, and passengers lose {Against(share.Second)} time.",
        ];
        for (var sets = Owned + 1; sets <= Owned + Further; sets++)
        {
            var more = Best(
                plans.Where(plan =>
                    plan.Trainsets > fewer.Trainsets
                    && plan.Trainsets <= sets
                    && plan.Objectives.Second < fewer.Objectives.Second
                ),
                prices
            ) ?? fewer;
            var minutes = fewer.Objectives.Second - more.Objectives.Second;
            var running = Running(more) - Running(fewer);
            var (line, hours) = more.Trainsets > fewer.Trainsets ? Work(fewer, more) : default;
            sentences.Add(
                line is null
                    ? $"For trainset {sets} the search found no work that passengers would gain by."
                    : $"Trainset {sets} would work on {line}, {hours}. It saves passengers {minutes:N0} minutes a "
                        + $"day ({minutes / today.Second:0.0%} of today's time lost), "
                        + $"for {Math.Abs(running):N0} a day {(running < 0 ? "less" : "more")} in running."
            );
            steps.Add(
                new JsonObject
                {
                    ["trainset"] = sets,
                    ["line"] = line,
                    ["hours"] = hours,
                    ["passenger_min_saved"] = line is null ? 0 : Math.Round(minutes),
                    ["running_cost_change"] = line is null ? 0 : Math.Round(running),
                }
            );
            fewer = more;
        }

        return new([.. sentences], new() { ["trainsets"] = steps });
    }

    private static double Running(Entrant plan) => plan.Day.Row.ForABoard[Headline.RunningCost];

    private static Entrant? Best(IEnumerable<Entrant> plans, Prices prices) =>
        plans.MinBy(plan => Running(plan) + prices.Weight * plan.Objectives.Second);

    /// <summary>The line that gains most running, and the hours in which it does.</summary>
    private (string? Line, string? Hours) Work(Entrant fewer, Entrant more)
    {
        var before = UnderWay(fewer);
        var gains = UnderWay(more)
            .Select(own => (own.Key.Line, own.Key.Hour, Trains: own.Value - before.GetValueOrDefault(own.Key)));
        var line = gains.GroupBy(own => own.Line).MaxBy(own => own.Sum(hour => hour.Trains))!;
        var least = Math.Min(AtWork, line.Max(hour => hour.Trains));
        var spells = new List<TimeRange>();
        foreach (var start in line.Where(hour => hour.Trains >= least).Select(hour => hour.Hour * Clock.Hour).Order())
        {
            if (spells is [.., var last] && last.To == start)
                spells[^1] = last with { To = start + Clock.Hour };
            else
                spells.Add(new TimeRange(start, start + Clock.Hour));
        }

        return (
            line.Key,
            string.Join(" and ", spells.Select(spell => $"{Clock.Short(spell.From)} to {Clock.Short(spell.To)}"))
        );
    }

    /// <summary>Trains, on the average of each hour.</summary>
    private Dictionary<(string Line, int Hour), double> UnderWay(Entrant plan)
    {
        var shares =
            from trip in problem.TripsOf(plan.Day.Candidate)
            let running = new TimeRange(trip.Origin.Departure, trip.Destination.Arrival)
            from hour in Enumerable.Range(
                running.From / Clock.Hour,
                running.To / Clock.Hour - running.From / Clock.Hour + 1
            )
            group (double)running.SecondsOf(hour * Clock.Hour, (hour + 1) * Clock.Hour) / Clock.Hour by (
                trip.Line,
                hour
            );
        return shares.ToDictionary(hour => hour.Key, hour => hour.Sum());
    }
}
