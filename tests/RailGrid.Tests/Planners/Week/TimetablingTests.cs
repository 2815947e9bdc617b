using RailGrid.Planners.Weekly;
using RailGrid.Search;

namespace RailGrid.Tests;

public class TimetablingTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(30);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_models_optimum_equals_brute_force_and_the_bound_by_periods_is_no_higher(int seed)
    {
        using var week = new RandomWeek(seed, trains: 4, steps: 3);
        var rates = week.RandomRates();
        var least = new WeekBruteForce(week.Problem).LeastCost(rates);
        AssertModelFinds(least, week.Problem, rates, seed);

        var search = new CorridorSearch(week.Problem, 0, rates, seed);
        var rounds = FirstTimetable.Rounds(search).Concat(LowerBound.Rounds(search));
        foreach (var unit in rounds.SelectMany(round => round.Units))
            unit.Accept(unit.Step.Run(unit.Input, CancellationToken.None));
        Assert.InRange(search.Bound, 0, least);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Insertion_finds_the_cheapest_path_that_the_rule_checker_allows(int seed)
    {
        using var week = new RandomWeek(seed, trains: 10, steps: 6, periods: 3);
        AssertInsertionIsCheapest(week.Problem, week.RandomRates(), week.Random);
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
    public void The_smallest_corridor_is_proved_optimal() =>
        Assert.True(
            Scenarios
                .Solve(
                    "week",
                    Scenarios.Read(
                        Places.Reference("synthetic", "intercity-corridor"),
                        "week.line_plan=line_plan_51.csv"
                    )
                )
                .Exact
        );

    [Fact]
    public void Annealing_keeps_the_rules_and_nearly_always_finds_the_optimum_of_brute_force() =>
        Assert.InRange(Enumerable.Range(1, 30).Count(AnnealsToTheOptimum), 28, 30);

    internal static void AssertModelFinds(long least, WeekProblem problem, PenaltyRates[] rates, int seed)
    {
        var search = new CorridorSearch(problem, 0, rates, seed);
        var corridor = search.Corridor;
        foreach (var goal in Enum.GetValues<ModelGoal>())
        {
            var order = search.Order(corridor.Empty(), search.Free(corridor.Trains), goal, effort: 100);
            var result = ModelSolver.Solve(corridor, order, CancellationToken.None);
            Assert.Empty(new WeekBruteForce(problem).Check(problem.Trips([result.Times!])));
            Assert.Equal((least, least), (search.CostOf(result.Times!), result.Bound));
        }
    }

    internal static void AssertInsertionIsCheapest(WeekProblem problem, PenaltyRates[] rates, RandomStream random)
    {
        var corridor = problem.Corridors.Single();
        var bruteForce = new WeekBruteForce(problem);
        var timetable = new PartialTimetable(corridor, rates, corridor.Empty(), random);
        foreach (var (train, path) in corridor.Paths.Index())
        {
            var cheapest = bruteForce.CheapestAmong(problem.Trips([timetable.Times]), path.Train, rates[train]);
            timetable.TryInsert(train, path.AnyPeriod);
            Assert.Equal(cheapest, timetable.Cost(train));
            Assert.True(bruteForce.IsSafe(problem.Trips([timetable.Times])));
        }
    }

    private static bool AnnealsToTheOptimum(int seed)
    {
        using var week = new RandomWeek(seed, trains: 4, steps: 3);
        var search = new CorridorSearch(week.Problem, 0, week.RandomRates(), seed);
        var bruteForce = new WeekBruteForce(week.Problem);
        foreach (var round in FirstTimetable.Rounds(search))
            round.RunHere();

        foreach (var round in new LayoutRace(search, stream: 1).Rounds(20_000).Concat(Reheating.Of(search, 5000)))
            round.RunHere();
        foreach (var round in Cooling.OfBest(search, moves: 5000, Cooling.Warm, stream: 0))
            round.RunHere();

        Assert.Empty(bruteForce.Check(week.Problem.Trips([search.Best])));
        return search.Cost == bruteForce.LeastCost(search.Rates);
    }
}
