using System.Text.Json.Nodes;
using RailGrid.Core;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests.Day;

/// <summary>From a feed and its ridership to a plan, with no editing between.</summary>
public sealed class ImportedDayTests : IDisposable
{
    private const int Slack = 300;
    private readonly TempFolder temp = new();
    private string warnings = "";

    private JsonNode Result => Cli.SolveTests.Result(temp["out"]);

    private string Recommended => temp[$"out/plans/{Result["recommended"]}"];

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Each_line_keeps_its_own_first_and_last_train()
    {
        Thorough.Require();
        Plan("last-train");

        var main = Lines("Main");
        Assert.Equal(2, main.Length);
        Assert.All(main, way => Assert.InRange(Time(way["first"]), 0, Time(way["today_first"]) + Slack));
        Assert.All(main, way => Assert.InRange(Time(way["last"]), Time(way["today_last"]) - Slack, int.MaxValue));
        Assert.Equal(Time("04:30"), main.Min(way => Time(way["today_first"])));
        Assert.InRange((int)Result["changes"]!["earlier_last_journeys"]!["most_s"]!, 0, Slack);
    }

    [Fact]
    public void Each_terminus_ends_the_day_with_the_sets_it_began_with()
    {
        Plan("fleet-drift");

        foreach (var plan in Directory.GetDirectories(temp["out/plans"]))
        {
            var nights = Sheet(Path.Combine(plan, "overnight.csv"));
            Assert.NotEmpty(nights);
            Assert.All(nights, night => Assert.Equal(night["trainsets"], night["trainsets_at_end"]));
        }
    }

    [Fact]
    public void Trips_that_do_not_balance_are_warned_of_on_import_and_in_the_result()
    {
        Plan("one-way-fleet");

        Assert.Contains("Today's trips do not balance: more end than begin by 96", warnings);
        Assert.Contains(
            "Today's trips do not balance",
            Result["notes"]!.AsArray().Select(note => (string)note!).Single(note => note.Contains("overstated"))
        );
    }

    [Fact]
    public void Two_lines_that_start_at_midnight_get_a_plan()
    {
        Plan("midnight-refusal");

        Assert.All(Sheet(Path.Combine(Recommended, "line_changes.csv")), way =>
            Assert.InRange(int.Parse(way["longest_gap_s"]), 1, 1200)
        );
    }

    [Fact]
    public void A_weekend_line_is_not_forced_on_Tuesday_and_a_peak_branch_keeps_its_hours()
    {
        Plan("weekend-line");

        Assert.DoesNotContain(Sheet(Path.Combine(Recommended, "timetable.csv")), call => call["line"] == "Weekend");
        Assert.All(Lines("Peak"), way => Assert.InRange(int.Parse(way["trips"]), 1, 10));
        Assert.InRange((int)Result["changes"]!["later_first_trains"]!["most_s"]!, 0, Slack);
    }

    [Fact]
    public void No_peak_trip_is_quicker_than_todays()
    {
        Plan("peak-run-times");
        var network = Scenarios.Read(temp["scenario"]).Network;
        var runs = Directory
            .GetDirectories(temp["out/plans"])
            .SelectMany(plan => Sheet(Path.Combine(plan, "timetable.csv")).GroupBy(call => call["trip"]))
            .Where(calls => calls.Count() == network.Stations.Length)
            .Select(calls => new TimeRange(Time(calls.First()["departure"]), Time(calls.Last()["arrival"])))
            .ToList();
        Assert.Equal(
            780,
            runs.Where(run => run.From >= Time("07:15") && run.To <= Time("08:45")).Min(run => run.Seconds)
        );
        Assert.Equal(570, runs.Min(run => run.Seconds));
    }

    [Fact]
    public void The_example_feed_imports_as_the_example_scenario()
    {
        var feed = Places.Example("riverton-feed");
        Import(feed, Path.Combine(feed, "ridership.csv"));

        var imported = Scenarios.RepeatableFiles(temp["scenario"]);
        var example = Scenarios.RepeatableFiles(Places.Example("riverton"));

        // These are guesses, which an operator corrects.
        foreach (var guessed in new[] { "stabling.csv", "passing_places.csv", "suggested_single_track.csv" })
        {
            Assert.True(imported.Remove(guessed));
            example.Remove(guessed);
        }
        Assert.Equal(example, imported);
    }

    private static int Time(string clock) => SyntheticFeed.At(clock);

    private Dictionary<string, string>[] Lines(string line) =>
        Array.FindAll(Sheet(Path.Combine(Recommended, "line_changes.csv")), way => way["line"] == line);

    private void Import(string feed, string ridership)
    {
        warnings = InProcess.RailGrid("import", "gtfs", feed, "--out", temp["scenario"]).Succeeded().Error;
        InProcess.RailGrid("import", "demand", ridership, "--into", temp["scenario"]).Succeeded();
    }

    /// <summary>
    /// Whatever the case, the recommended plan passes <c>check</c> and is not worse than today in both.
    /// </summary>
    private void Plan(string name)
    {
        var folder = Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Cases", name);
        Import(Path.Combine(folder, "feed"), Path.Combine(folder, "od.csv"));
        InProcess
            .RailGrid(
                "solve",
                "day",
                temp["scenario"],
                "--set",
                "search.evaluations=30000",
                "--set",
                "day.max_plans=5",
                "--out",
                temp["out"]
            )
            .Succeeded();
        InProcess
            .RailGrid("check", temp["scenario"], "--timetable", Path.Combine(Recommended, "timetable.csv"))
            .Succeeded();
        var plan = Sheet(temp["out/front.csv"]).Single(row => row["plan"] == (string)Result["recommended"]!);
        Assert.False(
            double.Parse(plan["cost_change_pct"]) > 0 && double.Parse(plan["expected_passenger_min_change_pct"]) > 0
        );
    }
}
