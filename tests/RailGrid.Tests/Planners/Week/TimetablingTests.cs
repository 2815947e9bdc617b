using RailGrid.Core;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

public class TimetablingTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_models_optimum_equals_brute_force_and_the_bound_by_periods_is_no_higher(int seed)
    {
        using var week = new RandomWeek(seed, trains: 4, steps: 3);
        var corridor = week.Corridor;
        var rates = week.RandomRates();
        var search = new CorridorSearch(week.Problem, 0, rates, seed);
        var least = BruteForce(week, rates);
        foreach (var aim in Enum.GetValues<Aim>())
        {
            var result = ModelSolver.Solve(
                corridor,
                search.Order(corridor.Empty(), search.Free(corridor.Trains), aim, 100),
                CancellationToken.None
            );
            Assert.Empty(week.Check(week.Problem.Trips([result.Times!])).Breaches);
            Assert.Equal((least, least), (search.CostOf(result.Times!), result.Bound));
        }

        foreach (var unit in search.Open().Concat(LowerBound.Rounds(search)).SelectMany(round => round.Units))
            unit.Accept(unit.Step.Run(unit.Input, CancellationToken.None));
        Assert.InRange(search.Bound, 0, least);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Insertion_finds_the_cheapest_path_that_the_rule_checker_allows(int seed)
    {
        using var week = new RandomWeek(seed, trains: 10, steps: 6, periods: 3);
        var rates = week.RandomRates();
        var draft = new Draft(week.Corridor, rates, week.Corridor.Empty(), week.Random);
        foreach (var (train, path) in week.Corridor.Paths.Index())
        {
            var others = week.Problem.Trips([draft.Times]);
            var cheapest = week.Choices(path.Train, rates[train])
                .Where(choice => RandomWeek.IsSafe(week.Check([.. others, .. choice.Trips])))
                .Select(choice => choice.Cost)
                .Append(rates[train].Cancel)
                .Min();
            draft.Insert(train, path.Any, long.MaxValue);
            Assert.Equal(cheapest, draft.Cost(train));
            Assert.True(RandomWeek.IsSafe(week.Check(week.Problem.Trips([draft.Times]))));
        }
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6)]
    public void The_default_is_never_worse_than_the_three_stages_and_no_bound_is_above_any_penalty(int seed)
    {
        using var week = new RandomWeek(seed, trains: 12, steps: 6, periods: 3);
        string[] methods = ["auto", "hierarchical", "monolithic"];
        var figures = Array.ConvertAll(methods, method =>
            Scenarios
                .Solve("week", Scenarios.Read(week.Root, $"week.method={method}", "week.effort=0.05"))
                .Plans[0]
                .Figures
        );
        Assert.True(figures[0].Number("penalty") <= figures[1].Number("penalty"));
        Assert.True(figures.Max(method => method.Number("bound")) <= figures.Min(method => method.Number("penalty")));
    }

    [Fact]
    public void The_smallest_corridor_is_proved_optimal_and_Taiwan_runs_in_full()
    {
        Assert.True(
            Scenarios.Solve("week", Scenarios.Shared("intercity-corridor", "week.line_plan=line_plan_51.csv")).Exact
        );
        var taiwan = Scenarios.Solve("week", Scenarios.Shared("taiwan-hsr-week")).Plans[0].Figures;
        Assert.Equal(
            (973, 0, 0),
            (taiwan.Number("train_days"), taiwan.Number("cancelled_train_days"), taiwan.Number("shifted_train_days"))
        );
    }

    private static long BruteForce(RandomWeek week, Rates[] rates)
    {
        var choices = week
            .Corridor.Paths.Select(
                (path, train) =>
                    week.Choices(path.Train, rates[train])
                        .Append(([], rates[train].Cancel))
                        .OrderBy(choice => choice.Item2)
                        .ToList()
            )
            .ToList();
        var least = long.MaxValue;
        void Try(int train, Trip[] trips, long cost)
        {
            if (cost >= least || week.Check(trips) is not { } rules || !RandomWeek.IsSafe(rules))
                return;
            if (train == choices.Count && rules.Breaches.Count == 0)
                least = cost;
            foreach (var (more, extra) in choices.ElementAtOrDefault(train) ?? [])
                Try(train + 1, [.. trips, .. more], cost + extra);
        }
        Try(0, [], 0);
        return least;
    }
}
