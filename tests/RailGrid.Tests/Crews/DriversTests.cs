using System.Text;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Crews;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>The drivers of a day's plan, and how they are handed over.</summary>
public sealed class DriversTests(DriversTests.StaffedDay day) : IClassFixture<DriversTests.StaffedDay>
{
    private static readonly string Riverton = Places.Example("riverton");

    [Fact]
    public void Compare_makes_the_same_duties_as_the_days_answer_and_check_passes_them()
    {
        Thorough.Require();
        var crews = day.Result["crews"]!;
        var compared = InProcess.RailGrid("compare", Riverton, "today", day.Plan, "--json").Succeeded().Json["crews"]!;
        var found = InProcess
            .RailGrid(
                "check",
                Riverton,
                "--timetable",
                day.Plan,
                "--duties",
                Path.Combine(day.Plan, "duties.csv"),
                "--json"
            )
            .Succeeded()
            .Json;

        Assert.Equal((double)crews["plan"]!["cost"]!, (double)compared["b"]!["cost"]!);
        Assert.Equal((double)crews["today"]!["cost"]!, (double)compared["a"]!["cost"]!);
        Assert.Equal(
            100 * (double)found["duties"]! + 0.5 * (double)found["paid_min"]!,
            (double)crews["plan"]!["cost"]!,
            0.01
        );
        Assert.Contains($"needs {found["duties"]} duties", (string?)day.Result["answer"]);
    }

    [Fact]
    public void The_answer_says_so_if_drivers_eat_the_saving()
    {
        var scenario = Scenarios.Example("suburban", "crews.per_duty=100");
        var trips = scenario.Today();
        Circulation Trainsets(Trip[] own) => Circulation.Fewest(own, scenario.Network, scenario.Operating.Fleets);
        var costing = new DriverCosting(
            new(scenario),
            scenario,
            ("few", Trainsets(trips[..1])),
            ("many", Trainsets(trips[..8]))
        );
        foreach (var unit in costing.Rounds().SelectMany(round => round.Units))
            unit.Accept(unit.Step.Run(unit.Input, TestContext.Current.CancellationToken));

        Assert.StartsWith("Drivers eat the saving", costing.Describe(saving: 1, ("a", "b")).Sentences[1]);
        Assert.StartsWith("With drivers, the saving", costing.Describe(saving: 1e6, ("a", "b")).Sentences[1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Run_events_drive_every_trip_of_the_feed_and_every_empty_run_from_end_to_end(bool isMerged)
    {
        using var output = new TempFolder();
        string[] into = isMerged ? ["--into-feed", Places.Example("riverton-feed")] : [];
        InProcess.RailGrid(["export", "gtfs", day.Folder, "--out", output["feed.zip"], .. into]).Succeeded();
        foreach (var (name, bytes) in ResultFiles.Unpack(File.ReadAllBytes(output["feed.zip"])))
            output.Write(name, Encoding.UTF8.GetString(bytes));

        var events = Sheet(output["feed-tods/run_events.txt"]);
        var service = Assert.Single(events.Select(row => row["service_id"]).Distinct());
        // A train that has not changed keeps the operator's service.
        string[] running = isMerged ? [service, "daily"] : [service];
        var trips = Sheet(output["trips.txt"])
            .Concat(Sheet(output["feed-tods/trips_supplement.txt"]))
            .Where(row => running.Contains(row["service_id"]));
        var calls = Sheet(output["stop_times.txt"])
            .Concat(Sheet(output["feed-tods/stop_times_supplement.txt"]))
            .ToLookup(row => row["trip_id"]);
        var driven = events
            .Where(row => row["trip_id"] != "")
            .OrderBy(row => row["start_time"])
            .ToLookup(row => row["trip_id"]);
        Assert.Equal(trips.Select(row => row["trip_id"]).Order(), driven.Select(own => own.Key).Order());
        Assert.Contains(events, row => row["event_type"] == "drive empty");
        foreach (var trip in driven)
        {
            var first = calls[trip.Key].First();
            var last = calls[trip.Key].Last();
            Assert.Equal(
                (first["stop_id"], first["departure_time"], "2"),
                (trip.First()["start_location"], trip.First()["start_time"], trip.First()["start_mid_trip"])
            );
            Assert.Equal(
                (last["stop_id"], last["arrival_time"], "2"),
                (trip.Last()["end_location"], trip.Last()["end_time"], trip.Last()["end_mid_trip"])
            );
        }
    }

    [Fact]
    public async Task The_report_charts_every_event_and_the_workbook_has_a_card_for_every_duty()
    {
        using var work = new RandomWork(seed: 1, trainsets: 3, piecesEach: 4, isPlain: true);
        work.Files.Write("scenario.toml", "");
        InProcess.RailGrid("solve", "crews", work.Files.Root, "--out", work.Files["out"]).Succeeded();
        foreach (var plan in new[] { day.Plan, work.Files["out/plans/p001"] })
        {
            var result = Path.GetFullPath(Path.Combine(plan, "..", ".."));
            var events = Sheet(Path.Combine(plan, "duty_events.csv"));
            InProcess.RailGrid("export", "xlsx", result, "--out", work.Files["cards.xlsx"]).Succeeded();
            var text = string.Concat(
                ResultFiles.Unpack(File.ReadAllBytes(work.Files["cards.xlsx"])).Values.Select(Encoding.UTF8.GetString)
            );
            Assert.All(events, row => Assert.Contains($">Duty {row["duty"]}: ", text));

            await using var browser = await OpenReport(Path.Combine(result, "report.html"));
            Assert.Equal(
                events.Count(row => row["start"] != row["end"]),
                await browser.Page.Locator("#drivers .duty-event").CountAsync()
            );
            await browser.AssertTidy("drivers");
        }
    }

    public sealed class StaffedDay : IDisposable
    {
        private readonly TempFolder output = new();

        public StaffedDay() =>
            InProcess
                .RailGrid("solve", "day", Riverton, "--out", Folder, "--set", "search.evaluations=150000")
                .Succeeded();

        public string Folder => output["out"];

        public JsonNode Result => JsonNode.Parse(output.Read("out/result.json"))!;

        public string Plan => output[$"out/plans/{Result["recommended"]}"];

        public void Dispose() => output.Dispose();
    }
}
