using RailGrid.Core;
using RailGrid.Planners.Energy;

namespace RailGrid.Tests.Energy;

public class EnergyTests
{
    private const string Example = "two-loops";
    private const string OnePlan = "energy.front=[]";
    private static readonly Lazy<Solution> BySqp = new(() => Solve(Scenarios.Example(Example)));

    public static TheoryData<int> Seeds => Scenarios.Seeds(24);

    [Fact]
    public void Sqp_beats_the_fixed_headway_with_scheduled_dwells_by_the_papers_margin()
    {
        Thorough.Require();
        var even = Solve(Scenarios.Example(Example, "energy.method=fixed-headway", OnePlan)).Best();
        Assert.InRange(Objective(BySqp.Value) / even.Figures.Number("objective"), 0.8, 1 - 0.072);
        Assert.InRange(
            BySqp.Value.Best().Figures.Number("energy_kwh") / even.Figures.Number("energy_kwh"),
            0.5,
            1 - 0.189
        );
        Assert.All(
            even.Timetable.Where(trip => trip.Calls[0].Station == trip.Calls[^1].Station)
                .GroupBy(trip => trip.Line, trip => trip.Calls[0].Departure),
            starts => Assert.Single(starts.Zip(starts.Skip(1), (first, second) => second - first).Distinct())
        );
    }

    [Fact]
    public void Sqp_beats_the_better_fixed_headway_which_dwells_90_s_at_interchanges()
    {
        string[] settings = ["energy.method=fixed-headway", "energy.fixed_interchange_dwell_s=90", OnePlan];
        Assert.InRange(Objective(BySqp.Value) / Objective(Solve(Scenarios.Example(Example, settings))), 0.8, 1 - 0.06);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_plan_rejoins_its_day_with_no_more_trainsets_and_no_dwell_cut(int seed)
    {
        var scenario = RandomMetro.Of(
            2 * seed,
            "energy.front=[3]",
            "energy.starts=1",
            "energy.iterations=10",
            "energy.window_s=900"
        );
        var problem = new EnergyProblem(scenario);
        var solution = Solve(scenario);
        var today = scenario.Today().ToDictionary(trip => trip.Name);

        Assert.NotNull(problem.Railway.Rejoining);
        Assert.All(solution.Plans, plan =>
        {
            Assert.InRange(plan.Figures.Number("trainsets"), 1, solution.Today!.Number("trainsets"));
            foreach (var calls in plan.Rows("whole_day.csv").GroupBy(call => call["trip"]))
            {
                foreach (var (call, before) in calls.Zip(today[calls.Key].Calls))
                {
                    var arrival = (int)TimeSpan.Parse(call["arrival"]).TotalSeconds;
                    var departure = (int)TimeSpan.Parse(call["departure"]).TotalSeconds;
                    Assert.InRange(departure - arrival, before.Departure - before.Arrival, int.MaxValue);
                    if (before.Departure >= scenario.End && before != today[calls.Key].Destination)
                        Assert.Equal(before.Departure, departure);
                }
            }
        });
    }

    [Fact]
    public void The_genetic_algorithm_lands_within_three_per_cent_of_sqp() =>
        Assert.InRange(
            Objective(Solve(Scenarios.Example(Example, "energy.method=ga", "search.evaluations=100000", OnePlan)))
                / Objective(BySqp.Value),
            0.97,
            1.03
        );

    [Fact]
    public void The_front_trades_energy_for_travel_time_and_recommends_the_least_objective()
    {
        var plans = BySqp.Value.Plans;
        Assert.True(plans[0].Figures.Number("energy_kwh") < 0.9 * plans[^1].Figures.Number("energy_kwh"));
        Assert.True(plans[0].Figures.Number("travel_min") > plans[^1].Figures.Number("travel_min"));
        Assert.Equal(Objective(BySqp.Value), BySqp.Value.Best().Figures.Number("objective"));
        Assert.All(plans, plan =>
            Assert.Equal(
                plan.Figures.Number("objective"),
                3.6e6 * plan.Figures.Number("energy_kwh") / 3.436e9
                    + 2 * 60 * plan.Figures.Number("travel_min") / 1.454e7
                    + 3 * 60 * plan.Figures.Number("left_waiting_min") / 7.434e6,
                1e-5
            )
        );
        Assert.Equal([7, 7], BySqp.Value.Best().Timetable.CountBy(trip => trip.Line).Select(line => line.Value));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Every_method_keeps_the_rules_on_random_networks_and_repeats_itself(int seed)
    {
        var method = (seed / 2 % 3) switch
        {
            0 => "sqp",
            1 => "ga",
            _ => "fixed-headway",
        };
        var scenario = RandomMetro.Of(
            seed,
            $"energy.method={method}",
            "energy.front=[3]",
            "energy.starts=2",
            "energy.iterations=20",
            "search.evaluations=600",
            $"energy.window_s={(seed > 12 ? 900 : 3000)}"
        );
        var solution = Solve(scenario);
        var problem = new EnergyProblem(scenario);
        Assert.Equal(solution.Best().Csv("runs.csv"), Solve(scenario).Best().Csv("runs.csv"));
        if (method != "fixed-headway")
        {
            Assert.True(
                Objective(solution)
                    < problem.Simulate(problem.Whole(problem.Reference)).Objective(problem.Prices()).Value
            );
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Short_sighted_windows_never_leave_a_later_one_without_a_plan(int seed) =>
        Assert.NotEmpty(
            Solve(
                RandomMetro.Of(
                    100 + seed,
                    OnePlan,
                    "energy.starts=2",
                    "energy.iterations=10",
                    "energy.window_s=300",
                    "energy.lookahead_s=0",
                    $"energy.max_shift_s={seed % 3 * 150}"
                )
            ).Plans
        );

    [Fact]
    public void A_rolling_horizon_comes_close_to_planning_the_period_at_once()
    {
        string[] settings = [OnePlan, "energy.starts=2"];
        var rolled = Solve(RandomMetro.Of(4, [.. settings, "energy.window_s=600"]));
        var whole = Solve(RandomMetro.Of(4, [.. settings, "energy.window_s=3000"]));
        Assert.Equal(5, (int)rolled.Details["windows"]!);
        Assert.InRange(Objective(rolled) / Objective(whole), 0.97, 1.03);
        Assert.True(Objective(rolled) < rolled.Today!.Number("objective"));
    }

    [Fact]
    public void A_search_that_is_stopped_early_still_plans_the_whole_period()
    {
        var scenario = RandomMetro.Of(4, OnePlan, "energy.starts=1", "energy.window_s=600");
        var search = new EnergyProblem(scenario).Begin(1);
        var unit = search.Rounds().First().Units.Single();
        unit.Accept(unit.Step.Run(unit.Input, CancellationToken.None));
        foreach (var round in search.Closing(complete: false))
            round.RunHere();
        var plan = search.Conclude(complete: false).Best();
        plan.AssertKeepsRules(scenario);
        Assert.Equal(Solve(scenario).Best().Rows("runs.csv").Count, plan.Rows("runs.csv").Count);
    }

    [Fact]
    public void A_replan_answers_a_surge_better_than_the_old_plan()
    {
        using var folder = TempFolder.CopyOf(Places.Example(Example));
        folder.Write("demand.csv", folder.Read("demand.csv") + "9,10,00:50,00:55,1500\n");
        var calm = new EnergyProblem(Scenarios.Example(Example));
        var surge = new EnergyProblem(Scenarios.Read(folder.Root));
        double UnderSurge(EnergyProblem planned)
        {
            var window = planned.Open(planned.Whole(planned.Reference));
            var plan = window.PlanOf(
                new Sqp(window, planned.Prices())
                    .Search(random: null, near: null, iterations: 100, CancellationToken.None)
                    .Decisions
            );
            var repair = new Repair(surge.Open(surge.Whole(surge.Reference)));
            Assert.True(repair.TryMend(plan));
            return repair.Outcome.Objective(surge.Prices()).Value;
        }
        Assert.True(UnderSurge(surge) < UnderSurge(calm) - 0.01);
    }

    private static double Objective(Solution solution) => solution.Plans.Min(plan => plan.Figures.Number("objective"));

    private static Solution Solve(Scenario scenario)
    {
        var solution = Scenarios.Solve("energy", scenario);
        Assert.All(solution.Plans, plan => plan.AssertKeepsRules(scenario));
        return solution;
    }
}
