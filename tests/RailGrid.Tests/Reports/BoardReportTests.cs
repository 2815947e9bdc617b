using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ExcelDataReader;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>A day that is planned under a limit on losses, as a board gets to see it.</summary>
public sealed class BoardReportTests(BoardReportTests.Planned day) : IClassFixture<BoardReportTests.Planned>
{
    private const int MostLoss = 150;

    [Fact]
    public void Every_plan_keeps_the_limit_and_the_summary_agrees_with_the_files()
    {
        double Worst(string plan) =>
            Sheet(day.Output[$"plans/{plan}/by_station.csv"]).Max(row => double.Parse(row["change_s"]));
        Assert.All(Sheet(day.Output["front.csv"]), row => Assert.InRange(Worst(row["plan"]), -3600, MostLoss));
        Assert.Equal(Worst(day.Plan), (double)day.Result["winners"]!["most_loss_s"]!);

        var plan = day.Result["plans"]!.AsArray().Single(own => (string?)own!["plan"] == day.Plan)!;
        var saving = (double)day.Result["today"]!["cost"]! - (double)plan["cost"]!;
        Assert.Equal((double)plan["cost"]!, (double)plan["running_cost"]! + (double)plan["trainset_cost"]!, 0.02);
        Assert.StartsWith($"Plan {day.Plan} saves {100 * saving:N0} ", (string?)day.Result["answer"]);
        Assert.Contains("Winners and losers", day.Printed);
        Assert.Equal(
            ["as assumed", "trains 15% smaller", "demand 10% up", "delays doubled"],
            Sheet(day.Output[$"plans/{day.Plan}/how_sure.csv"]).Select(row => row["case"])
        );
    }

    [Fact]
    public async Task The_report_charts_the_losers_and_prints_the_paper_on_its_first_page()
    {
        await using var browser = await OpenReport(day.Output["report.html"]);
        var page = browser.Page;
        Assert.Equal(
            Sheet(day.Output[$"plans/{day.Plan}/by_station.csv"]).Length,
            await page.Locator("#winners .change").CountAsync()
        );
        Assert.False(await page.IsVisibleAsync("#board"));
        await browser.AssertTidy("board");

        await page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Print });
        Assert.Matches(
            "(?s)a year.*Trainsets.*Delays doubled.*Winners and losers.*rests on",
            await page.InnerTextAsync("#board")
        );
        await page.AddStyleTagAsync(new() { Content = "#board ~ * { display: none !important }" });
        var paper = Encoding.Latin1.GetString(await page.PdfAsync(new() { Format = "A4" }));
        Assert.Single(Regex.Matches(paper, @"/Type /Page\b"));
    }

    [Fact]
    public void The_workbook_has_todays_trains_an_hour_beside_the_plans()
    {
        InProcess.RailGrid("export", "xlsx", day.Output.Root, "--out", day.Output["plan.xlsx"]).Succeeded();

        using var book = ExcelReaderFactory.CreateReader(File.OpenRead(day.Output["plan.xlsx"]));
        while (book.Name != "Trains an hour")
            Assert.True(book.NextResult());
        var trains = new Dictionary<string, double>();
        for (book.Read(); book.Read(); )
        {
            var inRow = Enumerable.Range(5, book.FieldCount - 5).Sum(book.GetDouble);
            trains[book.GetString(4)] = trains.GetValueOrDefault(book.GetString(4)) + inRow;
        }
        Assert.Equal((double)day.Result["today"]!["trips"]!, trains["today"]);
        Assert.Equal(
            Sheet(day.Output[$"plans/{day.Plan}/hourly_trains.csv"]).Sum(row => int.Parse(row["trains"])),
            trains["plan"]
        );
        Assert.Equal(trains["plan"] - trains["today"], trains["change"]);
    }

    public sealed class Planned : IDisposable
    {
        public Planned()
        {
            string[] settings =
            [
                "search.evaluations=150000",
                "day.max_plans=3",
                "reliability.samples=4",
                "reliability.knock_on=true",
                "trains.seats=150",
                "passengers.crowding_weight=0.5",
                "cost.days_per_year=100",
                $"standards.max_loss_s={MostLoss}",
            ];
            string[] command = ["solve", "day", Places.Example("shared-trunk"), "--out", Output.Root];
            Printed = InProcess
                .RailGrid([.. command, .. settings.Select(setting => $"--set={setting}")])
                .Succeeded()
                .Output;
            Result = JsonNode.Parse(Output.Read("result.json"))!;
        }

        public string Printed { get; }

        public JsonNode Result { get; }

        public string Plan => (string)Result["recommended"]!;

        internal TempFolder Output { get; } = new();

        public void Dispose() => Output.Dispose();
    }
}
