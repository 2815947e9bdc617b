using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Day;
using RailGrid.Search;
using RailGrid.Tests.Day;

namespace RailGrid.Tests.Reliability;

public class DayGroupTests
{
    private const string Quick = "search.evaluations=30000";

    [Theory]
    [InlineData("Mon-Fri Sat Sun", "day.groups=[\"Sun\", \"weekdays\", \"Sat\"]")]
    [InlineData("Mon-Tue,Thu Wed Fri Sat Sun", "day.groups=[\"Mon Tue Thu\"]", "day.days=all")]
    [InlineData("Mon,Sat-Sun", "day.groups=[\"Sat-Mon\"]")]
    public void Days_outside_every_group_are_planned_alone_if_they_are_asked_for(
        string names,
        params string[] settings
    ) =>
        Assert.Equal(
            names.Split(' '),
            DayGroups.Of(Scenarios.Example("two-lines", settings).Settings).Select(Week.NameOf)
        );

    [Theory]
    [InlineData("Wed in two groups", "day.groups=[\"Mon-Wed\", \"Wed-Fri\"]")]
    [InlineData("cannot be 'Workdays'", "day.groups=[\"Workdays\"]")]
    [InlineData("cannot be ''", "day.groups=[\"\"]")]
    [InlineData("asks for several", "day.group=Mon-Fri", "day.days=all")]
    public void Muddled_groups_are_refused(string cause, params string[] settings) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => DayGroups.Of(Scenarios.Example("two-lines", settings).Settings)).Message
        );

    [Fact]
    public void The_prices_see_a_crowded_day_that_the_mean_demand_would_hide()
    {
        var usual = Scenarios.Example("two-lines", "trains.capacity=900", "day.group=Mon-Tue");
        var uneven = usual with
        {
            Demand = new Demand(true, day => usual.Demand.Scaled(day == Days.Mon ? 0.4 : 1.6).On(day)),
        };
        var problem = new DayProblem(uneven);
        var genes = Chromosome.Of(new DayStart(problem).Even(share: 0.6, new RandomStream(1)));

        var judged = problem.Judge(problem.Rules.Trips(genes), circulation: null).PassengerMinutes;
        var mean = new DayProblem(usual);
        var ofTheMean = mean.Judge(problem.Rules.Trips(genes), circulation: null).PassengerMinutes;
        double Priced(DayProblem own) => Reading.Of(PricingTests.DraftOf(own, genes)).Minutes;
        Assert.True(judged > 2 * ofTheMean);

        // The prices follow only each line's busiest section, so they see most of the difference and not all.
        Assert.InRange(Priced(problem) / Priced(mean), 0.6 * judged / ofTheMean, judged / ofTheMean);
    }

    [Fact]
    public void One_timetable_keeps_the_rules_of_each_of_its_days()
    {
        using var folder = TempFolder.CopyOf(Places.Example("two-lines"));
        var line = Scenarios.Read(folder.Root).Network.Lines()[0];
        folder.Write("standards.csv", "start,end,days,max_gap_s\n10:00,12:00,Wed,240\n");
        folder.Write("line_limits.csv", $"line,max_headway_s,days\n{line},420,Tue\n");
        var solution = Scenarios.Solve(
            "day",
            Scenarios.Read(folder.Root, Quick, "day.group=Mon-Wed", "day.max_plans=3")
        );

        foreach (var day in new[] { "Mon", "Tue", "Wed" })
        {
            var scenario = Scenarios.Read(folder.Root, $"period.day={day}");
            Assert.All(solution.Plans, plan =>
                Assert.Empty(new Planners.TimetableAudit(scenario, [.. plan.Timetable], null).Violations())
            );
        }
    }

    [Fact]
    public async Task A_week_of_groups_can_be_run_and_shows_each_days_gain()
    {
        Thorough.Require();
        using var folder = TempFolder.QuickRiverton();
        var riverton = folder.Root;
        string[] solve =
        [
            "solve",
            "day",
            riverton,
            "--set",
            Quick,
            "--set",
            "day.max_plans=3",
            "--set",
            "day.groups=[\"Mon-Wed\", \"Sat\"]",
        ];
        var printed = InProcess.RailGrid([.. solve, "--out", folder["two"]]).Succeeded().Output;
        InProcess.RailGrid([.. solve, "--out", folder["one"], "--threads", "1"]).Succeeded();
        Assert.Equal(Scenarios.RepeatableFiles(folder["one"]), Scenarios.RepeatableFiles(folder["two"]));
        Assert.Contains("105%", printed);

        var rows = ReportReader
            .Sheet(folder["two/timetable.csv"])
            .ToLookup(row => row["days"], row => row["departure"]);
        Assert.Equal(["Mon", "Tue", "Wed", "Sat"], rows.Select(day => day.Key));
        Assert.Equal(rows["Mon"], rows["Wed"]);
        InProcess.RailGrid("check", riverton, "--timetable", folder["two/timetable.csv"]).Succeeded();

        var group = JsonNode.Parse(folder.Read("two/days/Mon-Wed/result.json"))!;
        var plan = group["plans"]!.AsArray().Single(plan => $"{plan!["plan"]}" == $"{group["recommended"]}")!;
        var gains = group["by_day"]!.AsArray().ToLookup(day => (int)day!["demand_pct"]!, day => day!);
        Assert.Equal(
            (double)plan["expected_passenger_min"]!,
            gains[100].Average(day => (double)day["expected_passenger_min"]!),
            0.02
        );
        Assert.All(gains[100].Zip(gains[105]), pair =>
            Assert.Equal(1.05 * (double)pair.First["passengers"]!, (double)pair.Second["passengers"]!, 0.02)
        );

        var timetable = folder[$"two/days/Mon-Wed/plans/{plan["plan"]}/timetable.csv"];
        var wednesday = InProcess
            .RailGrid("evaluate", riverton, "--timetable", timetable, "--set", "period.day=Wed", "--json")
            .Json;
        Assert.Equal(
            (double)wednesday["expected_passenger_min"]!,
            (double)gains[100].Last()["expected_passenger_min"]!,
            0.01
        );

        await using var browser = await ReportReader.OpenReport(folder["two/report.html"]);
        Assert.Contains("of 4 days", (await browser.Page.Texts("#answer p"))[0]);
        Assert.Equal(6, (await browser.Page.Rows("#by-day")).Length);
        await browser.AssertTidy("groups");

        await browser.OpenReport(folder["two/days/Mon-Wed/report.html"]);
        Assert.Contains("expected time lost", await browser.Page.InnerTextAsync("#answer"));
        Assert.NotEmpty(await browser.Page.Rows("#real-days"));
        await browser.AssertTidy("group");
    }
}
