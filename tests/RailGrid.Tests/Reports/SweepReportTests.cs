using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

public sealed class SweepReportTests : IDisposable
{
    private readonly TempFolder output = new();

    public void Dispose() => output.Dispose();

    [Fact]
    public async Task A_sweep_overlays_its_fronts_explains_a_failed_point_and_links_to_the_chosen_plan()
    {
        Thorough.Require();
        InProcess.RailGrid(
            "sweep",
            "routes",
            Places.Example("four-stations"),
            "--vary",
            "trains.capacity=30,0,50",
            "--out",
            output.Root
        );
        await using var browser = await OpenReport(output["report.html"]);
        var page = browser.Page;
        var plans = Sheet(output["sweep.csv"]);
        Assert.Equal(
            plans.Select(row => $"{row["trains.capacity"]}, {row["plan"]}").Order(),
            (
                await page.Locator("[data-point]")
                    .EvaluateAllAsync<string[]>("marks => marks.map(mark => mark.dataset.point)")
            ).Order()
        );
        Assert.Contains("Every front is proved. 1 of 3 points gave no plan", await page.InnerTextAsync("#answer"));
        Assert.Contains("trains.capacity cannot be '0'", (await page.Rows("#points"))[1][1]);
        await browser.AssertTidy("sweep");

        await page.ClickPoint("50, p001");
        await page.ClickAsync("#figures a");
        await page.Shows("p001");
        Assert.EndsWith("points/003/report.html#p001", page.Url);
        Assert.Equal(
            double.Parse(plans.First(row => row["trains.capacity"] == "50")["passenger_min"]),
            await page.Figure("Time lost"),
            0.5
        );
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_run_over_several_days_adds_them_up_and_links_to_each()
    {
        Thorough.Require();
        InProcess
            .RailGrid(
                "solve",
                "day",
                Places.Example("two-lines"),
                "--out",
                output.Root,
                "--set",
                "day.days=[\"Sat\", \"Sun\"]",
                "--set",
                "search.evaluations=1000",
                "--set",
                "day.max_plans=4"
            )
            .Succeeded();
        await using var browser = await OpenReport(output["report.html"]);
        var page = browser.Page;
        var days = Sheet(output["front.csv"]);
        Assert.Contains(
            $"it costs {days.Sum(day => double.Parse(day["cost"])):N0}",
            await page.InnerTextAsync("#answer")
        );
        await browser.AssertTidy("days");

        await page.Choose("Day", "Sun");
        await page.ClickAsync("#figures a");
        await page.Shows(days[1]["plan"]);
        Assert.Contains("days/Sun/report.html", page.Url);
        Assert.Empty(browser.Problems);
    }
}
