using System.Text.Json.Nodes;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>Each planner's report, opened in a browser and compared with the result's other files.</summary>
public sealed class PlannerReportTests : IDisposable
{
    private readonly TempFolder output = new();

    public void Dispose() => output.Dispose();

    [Fact]
    public async Task Routes_opens_with_the_answer_and_a_click_or_a_key_chooses_a_plan()
    {
        await using var browser = await Solve("routes", Places.Example("four-stations"));
        var page = browser.Page;
        var front = Sheet(output["front.csv"]);
        Assert.Contains(
            $"Plan {JsonNode.Parse(output.Read("result.json"))!["recommended"]} is recommended",
            await page.InnerTextAsync("#answer")
        );
        Assert.Contains($"The front of {front.Length} plans is proved", await page.InnerTextAsync("#answer"));
        Assert.Equal(
            ["The front", "Real days", "Trains", "Load", "Left behind", "Network", "Trainsets"],
            await page.Texts("h2")
        );
        await browser.AssertTidy("routes");

        await page.ClickPoint("p001");
        await page.Shows("p001");
        Assert.Equal(double.Parse(front[0]["cost"]), await page.Figure("Running cost"), 0.5);
        Assert.Equal(int.Parse(front[0]["trips"]), await page.Locator("#duties .trip").CountAsync());
        var left = Sheet(output["plans/p001/loads.csv"]).Sum(row => double.Parse(row["left_behind"]));
        Assert.True(left > 0);
        Assert.Equal(left, (await page.Rows("#left-behind")).Sum(row => double.Parse(row[2])), 0.2);

        await page.Locator("#front svg").PressAsync("ArrowRight");
        await page.Shows("p002");
        await page.Keyboard.PressAsync("End");
        await page.Shows(front[^1]["plan"]);
        Assert.Equal(double.Parse(front[^1]["passenger_min"]), await page.Figure("Time lost"), 0.5);

        await browser.OpenReport(output["report.html"], "p005");
        Assert.Equal(double.Parse(front[4]["cost"]), await page.Figure("Running cost"), 0.5);
    }

    [Fact]
    public async Task First_train_shows_the_chosen_plans_connections()
    {
        await using var browser = await Solve("first-train", Places.Example("first-trains"), "search.evaluations=4000");
        var page = browser.Page;
        var last = Sheet(output["front.csv"])[^1]["plan"];
        Assert.Matches(
            "Against today it cuts expected travel time by .*searched, not proved",
            await page.TextContentAsync("#answer")
        );
        await page.Choose("Plan", last);
        await page.Shows(last);
        await page.Choose("Interchange", "Northeast Cross");
        Assert.Equal(
            Sheet(output[$"plans/{last}/connections.csv"])
                .Where(row => row["station"] == "NE")
                .Select(row => (row["departure"], double.Parse(row["wait_s"]) / 60)),
            (await page.Rows("#connections h3 + div")).Select(row => (row[4], double.Parse(row[7])))
        );
        await browser.AssertTidy("first-train");
    }

    [Fact]
    public async Task Day_sets_its_plans_against_today_which_can_be_chosen_too()
    {
        Thorough.Require();
        using var scenario = TempFolder.CopyOf(Places.Example("two-lines"));
        var network = Scenarios.Read(scenario.Root).Network;
        var trips = network
            .Patterns.SelectMany(pattern => Enumerable.Range(0, 171).Select(n => pattern.TripAt(19_800 + 360 * n)))
            .ToList();
        File.WriteAllBytes(
            scenario["timetable.csv"],
            Formats.CsvWriter.ToBytes(Formats.TimetableFile.ToSheet(trips, network))
        );
        await using var browser = await Solve("day", scenario.Root, "search.evaluations=3000", "day.max_plans=8");
        var page = browser.Page;
        var result = JsonNode.Parse(output.Read("result.json"))!;
        var cost = await page.Figure("Cost");
        var today = (double)result["today"]!["cost"]!;
        Assert.Contains($"cost by {Math.Abs(cost / today - 1) * 100:0.0}%", await page.InnerTextAsync("#answer"));
        await browser.AssertTidy("day");

        await page.ClickPoint("today");
        await page.Shows("today");
        Assert.Equal(today, await page.Figure("Cost"), 0.5);
        Assert.Equal(trips.Count, await page.Locator("#duties .trip").CountAsync());
        Assert.All(await page.Rows("#network"), row =>
            Assert.Equal(["171", "05:30:00", "22:30:00", "6", "6", "6"], row[1..])
        );
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Week_counts_each_days_trains_and_names_those_that_were_changed()
    {
        Thorough.Require();
        await using var browser = await Solve(
            "week",
            Places.Example("high-speed-week"),
            "week.departure_headway_s=600",
            "week.method=hierarchical"
        );
        var page = browser.Page;
        var plan = Sheet(output["front.csv"])[0];
        Assert.DoesNotContain("0", new[] { plan["shifted_train_days"], plan["cancelled_train_days"] });
        var days = await page.Rows("#week .pair");
        Assert.Equal(
            new[] { plan["train_days"], plan["shifted_train_days"], plan["cancelled_train_days"] }.Select(int.Parse),
            Enumerable.Range(1, 3).Select(column => days.Sum(day => int.Parse(day[column])))
        );
        Assert.Equal(
            Sheet(output["plans/p001/changes.csv"]).Select(row => row["train"]),
            (await page.Rows("#week h3 + div")).Select(row => row[0])
        );

        await page.Press("Fri");
        Assert.EndsWith(", Fri", await page.InnerTextAsync("#diagram figcaption span"));
        var friday = Sheet(output["plans/p001/loads.csv"]).Where(row => row["day"] == "Fri").ToList();
        Assert.Equal(
            friday.DistinctBy(row => row["trip"]).Count(),
            (await page.Rows("#network")).Sum(row => int.Parse(row[1]))
        );
        Assert.Equal(
            friday.Sum(row => double.Parse(row["left_behind"])),
            (await page.Rows("#left-behind")).Sum(row => double.Parse(row[2])),
            5.0
        );
        await browser.AssertTidy("week");
    }

    [Fact]
    public async Task Energy_shows_each_run_of_the_chosen_train()
    {
        await using var browser = await Solve(
            "energy",
            Places.Example("two-loops"),
            "energy.starts=1",
            "energy.iterations=8",
            "energy.front=[0.2, 5]"
        );
        var page = browser.Page;
        var plan = Sheet(output["front.csv"])[0];
        await page.ClickPoint(plan["plan"]);
        await page.Shows(plan["plan"]);
        Assert.Equal(double.Parse(plan["energy_kwh"]), await page.Figure("Traction energy"), 0.5);

        var train = (await page.Texts("select[name=Train] option"))[1];
        await page.Choose("Train", train);
        var runs = Sheet(output[$"plans/{plan["plan"]}/runs.csv"]).Where(row => row["trip"] == train).ToList();
        Assert.Equal(runs.Count, await page.Locator("#energy .run").CountAsync());
        Assert.Equal(
            runs.Select(run => double.Parse(run["energy_kwh"])),
            (await page.Rows("#energy")).Select(row => double.Parse(row[^1])),
            (a, b) => Math.Abs(a - b) < 0.06
        );
        Assert.NotEqual(0, await page.Locator("#load .cell").CountAsync());
        await browser.AssertTidy("energy");
    }

    private async Task<Browser> Solve(string planner, string scenario, params string[] settings)
    {
        InProcess
            .RailGrid([
                "solve",
                planner,
                scenario,
                "--out",
                output.Root,
                .. settings.SelectMany(setting => new[] { "--set", setting }),
            ])
            .Succeeded();
        return await OpenReport(output["report.html"]);
    }
}
