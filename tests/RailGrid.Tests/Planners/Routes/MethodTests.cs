using RailGrid.Core;
using RailGrid.Planners.Routes;
using RailGrid.Search;

namespace RailGrid.Tests.Routes;

public class MethodTests
{
    public static TheoryData<int> FiveSeeds => Scenarios.Seeds(5);

    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    [Theory, MemberData(nameof(FiveSeeds))]
    public void Evolution_comes_within_half_a_percent_of_every_exact_plan_on_Guangzhou(int seed)
    {
        Thorough.Require();
        var solution = Scenarios.Solve("routes", Scenarios.Example("guangzhou-line3", "routes.method=evolve"), seed);
        Assert.False(solution.Exact);
        AssertWithin(
            0.005,
            Scenarios.ReadFront(Path.Combine(Places.Example("guangzhou-line3"), "exact_front.csv")),
            solution
        );
    }

    [Fact]
    public void Auto_evolves_on_BART_says_why_and_beats_the_real_timetable_by_seven_percent()
    {
        Thorough.Require();
        var solution = Scenarios.Solve(
            "routes",
            Scenarios.Shared("bart-thursday", "period.start=07:30", "period.end=08:30")
        );
        Assert.Equal("evolve", solution.Method);
        Assert.Contains("too large to enumerate", solution.Notes[0]);
        Assert.InRange(ParetoArchive.FromOutline(solution.Front()).BestWithin(24_174), 0, 0.93 * 181_782);
        Assert.All(solution.Plans, plan =>
            Assert.Empty(solution.Network.Conflicts(plan.Timetable, safetyHeadway: 120))
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Evolution_finds_the_exact_front_of_small_random_networks(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 5, lines: 3);
        string[] grid =
        [
            "routes.min_headway_s=240",
            "routes.max_headway_s=480",
            "routes.step_s=120",
            "routes.tail_s=600",
            "trains.safety_headway_s=30",
            "search.evaluations=30000",
        ];
        AssertWithin(
            0.005,
            Scenarios.Solve("routes", network.Read(grid)).Front(),
            Scenarios.Solve("routes", network.Read([.. grid, "routes.method=evolve"]))
        );
    }

    [Theory]
    [InlineData("enumerate")]
    [InlineData("evolve")]
    [InlineData("milp")]
    public void A_cap_on_trainsets_is_kept_or_named_as_the_rule_that_binds(string method)
    {
        Solution Solve(int cap) =>
            Scenarios.Solve(
                "routes",
                Scenarios.Example(
                    "four-stations",
                    $"routes.method={method}",
                    $"routes.max_trainsets={cap}",
                    "period.end=08:25",
                    "routes.weights=[0,1]",
                    "search.evaluations=4000"
                )
            );
        Assert.Equal(8, Solve(8).Plans.Max(plan => plan.Figures.Number("trainsets")));
        Assert.Contains("routes.max_trainsets = 2", Assert.Throws<InfeasibleException>(() => Solve(2)).Message);
    }

    [Theory]
    [InlineData("enumerate")]
    [InlineData("evolve")]
    [InlineData("staged")]
    [InlineData("milp")]
    public void Track_too_crowded_for_any_plan_names_the_safety_headway(string method) =>
        Assert.Contains(
            "trains.safety_headway_s = 500",
            Assert
                .Throws<InfeasibleException>(() =>
                    Scenarios.Solve(
                        "routes",
                        Scenarios.Example("four-stations", $"routes.method={method}", "trains.safety_headway_s=500")
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("[1,1]", "08:50", "empty")]
    [InlineData("[0.3,1]", "08:20", "running")]
    public void With_ample_capacity_the_MILP_agrees_with_the_best_weighted_plan(
        string weights,
        string end,
        string boundary
    )
    {
        Thorough.Require();
        Scenario With(string method) =>
            Scenarios.Example(
                "four-stations",
                "trains.capacity=1000",
                $"routes.weights={weights}",
                $"period.end={end}",
                $"routes.boundary={boundary}",
                "routes.tail_s=600",
                $"routes.method={method}"
            );
        var (cost, time) = new RoutesProblem(With("milp")).Weights;
        double Weighted(Solution solution) =>
            cost * solution.Front()[solution.Recommended].First + time * solution.Front()[solution.Recommended].Second;

        var milp = Scenarios.Solve("routes", With("milp"));
        var best = Weighted(Scenarios.Solve("routes", With("enumerate")));

        Assert.InRange(Weighted(milp) / best, 1 - 1e-9, 1.01);
        Assert.InRange((double)milp.Details["objective"]! / best, 0.99, 1.01);
        Assert.InRange((double)milp.Details["gap"]!, 0, 0.001);
    }

    [Fact]
    public void A_MILP_that_would_be_too_large_is_refused_before_it_is_built() =>
        Assert.Contains(
            "passenger flows",
            Assert
                .Throws<InputException>(() =>
                    new RoutesProblem(Scenarios.Example("guangzhou-line3", "routes.method=milp"))
                )
                .Message
        );

    [Theory]
    [InlineData("four-stations")]
    [InlineData("guangzhou-line3-north")]
    public void The_integrated_front_is_nowhere_worse_than_the_staged_one_which_keeps_to_one_routing_plan(string name)
    {
        var staged = Scenarios.Solve("routes", Scenarios.Example(name, "routes.method=staged"));
        AssertWithin(1e-9, staged.Front(), Scenarios.Solve("routes", Scenarios.Example(name)));
        Assert.Single(
            staged
                .Plans.Select(plan => string.Join(' ', plan.Timetable.Select(trip => trip.Line).Distinct()))
                .Distinct()
        );
        Assert.False(staged.Exact);
    }

    [Fact]
    public void Generate_adds_each_stretch_between_turnbacks_once_in_both_directions()
    {
        using var folder = new TempFolder();
        folder.Write(
            "scenario.toml",
            """
            [period]
            start = "08:00"
            end = "08:20"
            [routes]
            generate = true
            min_headway_s = 300
            step_s = 150
            max_routings = 2
            """
        );
        folder.Write("stations.csv", "station,turnback\nA,0\nB,1\nC,0\nD,1");
        folder.Write(
            "lines.csv",
            """
            line,direction,station,run_s,dwell_s
            M,0,A,0,0
            M,0,B,100,20
            M,0,C,110,30
            M,0,D,120,0
            M,1,D,0,0
            M,1,C,125,35
            M,1,B,115,25
            M,1,A,105,0
            """
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,B,900\nB,A,900\nC,D,1");
        var scenario = Scenarios.Read(folder.Root);

        Assert.Equal(
            ["M 380", "M 405", "M-A-B 100", "M-A-B 105", "M-B-D 260", "M-B-D 275"],
            new ServiceRules(scenario).Patterns.Select(p => $"{p.Line} {p.Duration()}")
        );
        Assert.Contains(Scenarios.Solve("routes", scenario).Plans, plan =>
            plan.Timetable.Any(trip => trip.Line == "M-A-B")
        );
    }

    [Theory]
    [InlineData("[1,0]", 2880)]
    [InlineData("[1,1]", 4940)]
    [InlineData("[0,1]", 7800)]
    public void Weights_pick_the_recommended_plan(string weights, double cost)
    {
        var solution = Scenarios.Solve("routes", Scenarios.Example("four-stations", $"routes.weights={weights}"));
        Assert.Equal(cost, solution.Front()[solution.Recommended].First);
    }

    private static void AssertWithin(double share, Fitness[] target, Solution solution)
    {
        var found = ParetoArchive.FromOutline(solution.Front());
        Assert.All(target, point =>
            Assert.InRange(found.BestWithin(point.First + 0.01), 0, point.Second * (1 + share))
        );
    }
}
