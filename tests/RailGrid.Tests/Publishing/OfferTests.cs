using System.Text.Json.Nodes;
using RailGrid.Server;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>A sweep's points offer each other their plans, and a schedule starts from its last.</summary>
public sealed class OfferTests : IDisposable
{
    private static readonly string[] Quick =
    [
        "search.evaluations=20000",
        "day.max_plans=3",
        "reliability.plan_for_delays=false",
    ];
    private readonly TempFolder city = TempFolder.QuickRiverton();

    public void Dispose() => city.Dispose();

    [Fact]
    public void No_front_is_worse_than_that_of_a_smaller_train_whatever_the_threads()
    {
        Thorough.Require();
        var result = Sweep("one", "--vary=trains.capacity=520,480,500", "--threads=1");
        Sweep("two", "--vary=trains.capacity=520,480,500", "--threads=3");
        Assert.Equal(Scenarios.RepeatableFiles(city["one"]), Scenarios.RepeatableFiles(city["two"]));

        var fronts = result["points"]!
            .AsArray()
            .OrderBy(point => $"{point!["values"]!["trains.capacity"]}", StringComparer.Ordinal)
            .Select(point => Sheet(city[$"one/{point!["folder"]}/front.csv"]).Select(FiguresOf).ToList())
            .ToList();
        foreach (var (smaller, larger) in fronts.Zip(fronts.Skip(1)))
        {
            Assert.All(smaller, plan =>
                Assert.Contains(larger, other => other.Cost <= plan.Cost && other.Lost <= plan.Lost)
            );
        }

        Assert.StartsWith("From trains.capacity = 480 to 520, the recommended plan", (string?)result["answer"]);
    }

    [Fact]
    public async Task A_sweep_over_the_changes_draws_their_gain()
    {
        Thorough.Require();
        var result = Sweep("curve", "--vary=day.max_changed_trips=10,40,160");
        await using var browser = await OpenReport(city["curve/report.html"]);
        Assert.Contains((string)result["answer"]!, await browser.Page.InnerTextAsync("#answer"));
        Assert.Equal(6, await browser.Page.Locator("#gains .gain").CountAsync());
        await browser.AssertTidy("gain-curve");
    }

    [Fact]
    public async Task A_schedule_changes_little_of_its_previous_plan()
    {
        Thorough.Require();
        await using var server = await new TestServer { Threads = 2 }.Start();
        string[] settings =
        [
            "reliability.samples=2",
            "search.evaluations=200000",
            "day.max_plans=2",
            "day.days=[\"Tue\"]",
        ];
        var cron = $"0 0 * * {(int)DateTime.UtcNow.AddDays(3).DayOfWeek}";
        var body = new ScheduleBody(cron, "day", await server.Upload("riverton"), Demand: "counts", Set: settings);
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", body);

        async Task<JsonNode> NextPlan()
        {
            var job = await server.NextWeek(city["demand.csv"]);
            var result = JsonNode.Parse(await server.Text(job, "result.json"))!;
            return result["days"]?[0]!["recommended"] ?? NearToday.Recommended(result);
        }

        var first = await NextPlan();
        File.WriteAllLines(city["demand.csv"], File.ReadAllLines(city["demand.csv"]).Where((_, row) => row % 50 < 49));
        var second = await NextPlan();

        Assert.InRange((double)first["changed_trips"]! / (double)first["trips"]!, 0.5, 2);
        Assert.InRange((double)second["changed_trips"]! / (double)second["trips"]!, 0, 0.1);
    }

    private static (double Cost, double Lost) FiguresOf(Dictionary<string, string> plan) =>
        (double.Parse(plan["cost"]), double.Parse(plan["passenger_min"]));

    private JsonNode Sweep(string folder, params string[] options)
    {
        InProcess
            .RailGrid([
                "sweep",
                "day",
                city.Root,
                "--out",
                city[folder],
                .. options,
                .. Quick.Select(own => $"--set={own}"),
            ])
            .Succeeded();
        return Cli.SolveTests.Result(city[folder]);
    }
}
