using RailGrid.Core;
using RailGrid.Planners.Weekly;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>A synthetic line A B C whose day lasts so long that its last trains meet the next day's first.</summary>
public sealed class OvernightTests : IDisposable
{
    private readonly TempFolder folder = new();

    public OvernightTests()
    {
        folder.Write(
            "scenario.toml",
            """
            [period]
            start = "00:00"
            end = "25:00"
            [week]
            period_s = 3600
            step_s = 1200
            departure_headway_s = 3600
            arrival_headway_s = 3600
            effort = 0.05
            """
        );
        folder.Write("stations.csv", "station,min_dwell_s,max_dwell_s\nA,,\nB,60,1500\nC,,\n");
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\nL,0,A,0,0\nL,0,B,900,0\nL,0,C,900,0\n");
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,100\n");
    }

    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Mon", "Tue", "auto", 1)]
    [InlineData("Sun", "Mon", "auto", 1)]
    [InlineData("Sun", "Mon", "hierarchical", 1)]
    [InlineData("Sun", "Mon", "monolithic", 1)]
    [InlineData("Mon", "Mon", "auto", 0)]
    [InlineData("Tue", "Mon", "auto", 0)]
    public void A_late_train_and_an_early_one_make_way_only_if_the_early_one_runs_the_next_day(
        string lateDay,
        string earlyDay,
        string method,
        int shifted
    )
    {
        WriteTrains($"late,L,0,weekly,24:00,{lateDay},A C", $"early,L,0,weekly,00:00,{earlyDay},A C");
        var scenario = Scenarios.Read(folder.Root, $"week.method={method}");

        var plan = Scenarios.Solve("week", scenario).Plans[0];

        Assert.Equal((2, shifted), (plan.Timetable.Count, plan.Figures.Number("shifted_train_days")));
        Assert.Empty(new WeekBruteForce(new WeekProblem(scenario)).Check(plan.Timetable));
    }

    /// <summary>A step of 1,100 s does not divide a day, so each day has its grid at other clock times.</summary>
    [Theory, MemberData(nameof(Seeds))]
    public void Insertion_and_the_model_equal_brute_force_around_midnight(int seed)
    {
        var random = new RandomStream(seed);
        var step = seed % 2 == 0 ? 1200 : 1100;
        var length = 3 * step;
        string TrainRow(int train)
        {
            var period = Clock.Format(length * (train % 2 == 0 ? 0 : Clock.Day / length - random.Below(2)));
            var days = random.Pick(["Mon Sun", "Mon", "Sun", ""]);
            return $"T{train},L,0,weekly,{period},{days},{random.Pick(["A B C", "A C", "B C"])}";
        }

        WriteTrains([.. Enumerable.Range(0, 4).Select(TrainRow)]);
        var problem = new WeekProblem(
            Scenarios.Read(
                folder.Root,
                $"week.step_s={step}",
                $"week.period_s={length}",
                $"week.departure_headway_s={random.Pick([2000, 3000])}",
                $"week.arrival_headway_s={random.Pick([100, 2500])}"
            )
        );
        var corridor = problem.Corridors.Single();
        var rates = PenaltyRates.Of(problem, corridor, problem.Plan.Trains.ToDictionary(train => train.Name, _ => 1.0));

        TimetablingTests.AssertInsertionIsCheapest(problem, rates, random);
        TimetablingTests.AssertModelFinds(new WeekBruteForce(problem).LeastCost(rates), problem, rates, seed);
    }

    [Fact]
    public void A_periodic_trains_last_run_keeps_clear_of_another_train_of_the_next_day()
    {
        WriteTrains("P,L,0,periodic,,Sun,A B C", "early,L,0,weekly,00:00,Mon,A C");
        var scenario = Scenarios.Read(folder.Root);

        var plan = Scenarios.Solve("week", scenario).Plans[0];

        Assert.Equal((26, 1), (plan.Timetable.Count, plan.Figures.Number("shifted_train_days")));
    }

    [Theory]
    [InlineData("", "25:00", 3600, "P@25 and the next day's P@1 would run 0 s apart")]
    [InlineData("Mon Sun", "25:00", 3600, "P@25 and the next day's P@1 would run 0 s apart")]
    [InlineData("", "24:00", 7000, "P@13 and the next day's P@1 would run 2400 s apart")]
    [InlineData("Mon Wed", "49:00", 3600, "P@49 and P@1 of 2 days later would run 0 s apart")]
    public void A_periodic_train_that_must_meet_itself_is_refused(string days, string end, int length, string message)
    {
        WriteTrains($"P,L,0,periodic,,{days},A C");
        var scenario = Scenarios.Read(folder.Root, $"period.end={end}", $"week.period_s={length}", "week.step_s=200");

        Assert.Contains(message, Assert.Throws<InputException>(() => new WeekProblem(scenario)).Message);
    }

    [Fact]
    public void A_periodic_train_may_run_round_the_clock()
    {
        WriteTrains("P,L,0,periodic,,,A C");
        var solution = Scenarios.Solve("week", Scenarios.Read(folder.Root, "period.end=24:00"));
        Assert.Equal(24, solution.Plans[0].Timetable.Count);
    }

    private void WriteTrains(params string[] rows) =>
        folder.Write("line_plan.csv", string.Join('\n', ["train,line,direction,mode,period,days,stops", .. rows]));
}
