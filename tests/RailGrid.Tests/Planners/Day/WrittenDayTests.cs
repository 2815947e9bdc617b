using System.Text.Json.Nodes;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests.Day;

/// <summary>A day's files, as <c>check</c>, <c>evaluate</c> and the reference read them.</summary>
public sealed class WrittenDayTests : IDisposable
{
    private readonly TempFolder output = new();

    private JsonNode Result => Cli.SolveTests.Result(output.Root);

    public void Dispose() => output.Dispose();

    [Fact]
    public void Every_plan_for_the_example_city_passes_the_reference_at_the_same_price()
    {
        Thorough.Require();
        var city = Places.Example("riverton");
        Solve(city, "search.evaluations=60000", "day.max_plans=4", "reliability.samples=3");

        foreach (var plan in Sheet(output["front.csv"]))
            AssertReferenceAgrees(city, plan);
    }

    [Theory]
    [InlineData("bengaluru-operations", 400_000, 2, -6)]
    [InlineData("bart-operations", 800_000, 2, -1)]
    public void A_real_networks_recommended_plan_passes_the_reference(
        string name,
        int evaluations,
        int plans,
        double changeBelow
    )
    {
        Thorough.Require();
        var scenario = Places.Shared("data", name);
        Solve(scenario, $"search.evaluations={evaluations}", $"day.max_plans={plans}");

        var plan = Sheet(output["front.csv"]).Single(row => row["plan"] == (string)Result["recommended"]!);
        AssertReferenceAgrees(scenario, plan);
        Assert.InRange(double.Parse(plan["cost_change_pct"]), -100, changeBelow);
        Assert.InRange(double.Parse(plan["passenger_min_change_pct"]), -100, changeBelow);
    }

    [Fact]
    public void Check_and_evaluate_read_a_plans_own_trainsets()
    {
        Thorough.Require();
        var city = Places.Example("riverton");
        Solve(city, "search.evaluations=20000", "day.max_plans=2");
        string[] plan = [city, "--timetable", output["plans/p001/timetable.csv"], "--json"];

        InProcess.RailGrid(["check", .. plan]).Succeeded();
        var judged = InProcess.RailGrid(["evaluate", .. plan]).Succeeded().Json;
        Assert.Equal((double)Result["plans"]![0]!["cost"]!, (double)judged["cost"]!, 0.01);

        // Without its empty runs, the Green line's sets never leave their depot.
        output.Write("plans/p001/empty_runs.csv", "trainset,trip,station,arrival,departure\n");
        var outcome = InProcess.RailGrid(["check", .. plan]);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("stabling", outcome.Json["conflicts"]!.AsArray().Select(fault => (string)fault!["rule"]!));
    }

    [Fact]
    public void In_a_week_each_day_starts_from_where_the_day_before_left_the_sets()
    {
        Thorough.Require();
        using var city = TempFolder.QuickRiverton();
        var rows = city.Read("demand.csv").Trim().Split('\n');
        var friday = rows.Skip(1).Select(row => $"Fri{row}");
        var saturday = rows.Skip(1).Where((_, index) => index % 4 == 0).Select(row => $"Sat{row}");
        city.Write("demand.csv", string.Join('\n', [rows[0], .. friday, .. saturday]));

        Solve(city.Root, "day.days=[\"Fri\",\"Sat\"]", "search.evaluations=30000", "day.max_plans=3");

        Assert.Equal(0, (int)Result["week"]!["faults"]!);
        var calls = Sheet(output["timetable.csv"])
            .Concat(Sheet(output["empty_runs.csv"]))
            .ToLookup(call => call["trip"]);
        var worked = Sheet(output["circulation.csv"])
            .Concat(Sheet(output["empty_runs.csv"]))
            .DistinctBy(row => row["trip"]);
        var duties = worked.ToLookup(row => row["trainset"], row => calls[row["trip"]].ToList());
        Assert.Equal((int)Result["week"]!["trainsets"]!, duties.Count);
        foreach (var duty in duties)
        {
            var runs = duty.OrderBy(run => run[0]["days"]).ThenBy(run => run[0]["departure"]).ToList();
            Assert.Equal(
                runs.SkipLast(1).Select(run => run[^1]["station"]),
                runs.Skip(1).Select(run => run[0]["station"])
            );
        }
        InProcess
            .RailGrid("check", city.Root, "--set", "period.day=Sat", "--timetable", output["timetable.csv"])
            .Succeeded();
    }

    [Fact]
    public async Task The_report_shows_what_changes_and_each_empty_run()
    {
        Thorough.Require();
        Solve(Places.Example("riverton"), "search.evaluations=60000", "day.max_plans=8", "reliability.samples=3");
        var plan = $"plans/{Result["recommended"]}";

        await using var browser = await OpenReport(output["report.html"]);

        var page = browser.Page;
        Assert.Contains("Last journeys:", await page.InnerTextAsync("#answer"));
        Assert.Equal(
            Sheet(output[$"{plan}/line_changes.csv"]).Select(way => $"{way["trips"]}\u00a0({way["today_trips"]})"),
            (await page.Rows("#changes > .scroll")).Select(row => row[1])
        );
        Assert.Equal(
            Sheet(output[$"{plan}/overnight.csv"]).Select(night => night["trainsets_at_end"]),
            (await page.Rows("#nights")).Select(row => row[2])
        );
        var emptyRuns = Sheet(output[$"{plan}/empty_runs.csv"]).DistinctBy(call => call["trip"]).Count();
        Assert.NotEqual(0, emptyRuns);
        Assert.Equal(emptyRuns, await page.Locator("#duties .empty-run").CountAsync());
        await browser.AssertTidy("day-changes");
    }

    private void Solve(string scenario, params string[] settings)
    {
        var options = settings.SelectMany(setting => new[] { "--set", setting });
        InProcess.RailGrid(["solve", "day", scenario, "--out", output.Root, .. options]).Succeeded();
    }

    private void AssertReferenceAgrees(string scenario, Dictionary<string, string> plan)
    {
        var found = RunningProgram.Reference("operations.py", scenario, output[$"plans/{plan["plan"]}"]).Json;
        Assert.Empty(found["faults"]!.AsArray().Select(fault => (string)fault!));
        foreach (var figure in new[] { "cost", "trainsets", "empty_min" })
            Assert.Equal((double)found[figure]!, double.Parse(plan[figure]), 0.0051);
    }
}
