using RailGrid.Core;
using RailGrid.Planners.FirstTrain;
using RailGrid.Search;

namespace RailGrid.Tests.Reliability;

public class PlanForDelaysTests
{
    private const string ForDelays = "reliability.plan_for_delays=true";

    public static TheoryData<int> Seeds => Scenarios.Seeds(5);

    [Theory]
    [InlineData("day", "two-lines", "passenger_min", "search.evaluations=20000")]
    [InlineData("routes", "four-stations", "passenger_min", "routes.max_routings=2")]
    [InlineData("first-train", "first-trains", "travel_min", "search.evaluations=2000")]
    public void With_it_every_plan_has_the_expected_figure_and_without_it_the_recommended_one(
        string planner,
        string example,
        string column,
        string budget
    )
    {
        var expected = $"expected_{column}";
        var onPaper = Scenarios.Solve(planner, Scenarios.Example(example, budget));
        Assert.Equal(column, onPaper.Second.Column);
        Assert.NotNull(onPaper.Plans[onPaper.Recommended].Figures[expected]);
        Assert.True(onPaper.Today is null || onPaper.Today[expected] is not null);
        Assert.Matches(@"plan is p\d+: expected .* With every train on time: ", string.Join(' ', onPaper.Answer()));

        var solution = Scenarios.Solve(planner, Scenarios.Example(example, budget, ForDelays));
        Assert.Equal(expected, solution.Second.Column);
        Scenarios.AssertSameFront(Scenarios.NonDominated(solution.Front()), solution.Front());
        Assert.All(solution.Plans, plan =>
        {
            var samples = plan.Sheets.Single(sheet => sheet.File == "real_days.csv").ToJson();
            Assert.Equal(16, samples.Count);
            Assert.Equal(plan.Figures.Number(expected), samples.Average(sample => (double)sample![column]!), 0.01);
        });
    }

    [Fact]
    public void A_listed_front_is_exact_only_where_no_estimate_decides_it()
    {
        var estimated = Scenarios.Solve("routes", Scenarios.Example("four-stations", ForDelays));
        Assert.False(estimated.Exact);
        Assert.Contains(Solution.ListedByEstimate, estimated.Notes);

        var calm = Scenarios.Solve("routes", Scenarios.Example("four-stations", [ForDelays, .. RealDaysTests.Calm]));
        Assert.True(calm.Exact);
        Scenarios.AssertSameFront(Scenarios.Solve("routes", Scenarios.Example("four-stations")).Front(), calm.Front());
    }

    [Fact]
    public void A_day_planned_for_delays_leaves_margins_that_pay()
    {
        Thorough.Require();
        string[] settings = ["search.evaluations=300000", "day.weights=[0.15]", "day.max_plans=2"];
        double Generalised(Solution solution) =>
            solution.Plans.Min(plan =>
            {
                var scenario = Scenarios.Example("two-lines");
                var judged = new Judgement(scenario, new PassengerModel(scenario), plan.Timetable);
                return judged.Cost + 0.15 * judged.Expected.Mean();
            });

        var onPaper = Generalised(Scenarios.Solve("day", Scenarios.Example("two-lines", settings)));
        var forDelays = Generalised(Scenarios.Solve("day", Scenarios.Example("two-lines", [ForDelays, .. settings])));
        Assert.True(forDelays < onPaper, $"{forDelays} against {onPaper}");
    }

    [Fact]
    public void First_trains_planned_for_delays_can_be_expected_to_do_better()
    {
        Thorough.Require();
        var onPaper = Scenarios.Solve("first-train", Scenarios.Shared("xian-first-trains", "search.evaluations=12000"));
        var forDelays = Scenarios.Solve(
            "first-train",
            Scenarios.Shared("xian-first-trains", "search.evaluations=12000", ForDelays)
        );
        var chosen = onPaper.Plans[onPaper.Recommended].Figures;
        var best = ParetoArchive.FromOutline(forDelays.Front()).BestWithin(chosen.Number("deviation_min"));
        Assert.True(best < 0.995 * chosen.Number("expected_travel_min"));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_calm_morning_takes_the_travel_time_on_paper_and_a_late_one_about_the_estimate(int seed)
    {
        var calm = new FirstTrainProblem(
            Scenarios.Example("first-trains", [.. RealDaysTests.Calm, "reliability.samples=1"])
        );
        var plan = Array.ConvertAll(calm.Rules.Values, new RandomStream(seed).Pick);
        var onPaper = calm.TravelMinutes(plan);
        Scenarios.AssertClose(onPaper, new LateOpening(calm.Scenario, calm.Tables, plan).Sample(until: 0).Mean());

        var late = new FirstTrainProblem(Scenarios.Example("first-trains", ForDelays, "reliability.samples=400"));
        var routes = new RouteTracer(late.Tables, new TravelTimeKernel(late.Tables)).Trace(plan);
        var estimate = onPaper + new RiskyRoutes(late.Risks!).ExtraMinutes(routes, plan);
        Scenarios.AssertClose(late.Expected(plan).Mean(), estimate, 0.015);
    }
}
