using System.IO.Compression;
using System.Text.Json.Nodes;

namespace RailGrid.Tests;

/// <summary>The example, with headways so long that trains must give way, solved once for all the tests.</summary>
public sealed class CrowdedWeek : IDisposable
{
    public CrowdedWeek()
    {
        Scenario.Edit("scenario.toml", "departure_headway_s = 240", "departure_headway_s = 480\neffort = 0.1");
        InProcess.RailGrid("solve", "week", Scenario.Root, "--out", Result.Root, "--threads", "2").Succeeded();
    }

    internal TempFolder Scenario { get; } = TempFolder.CopyOf(Places.Example("high-speed-week"));

    internal TempFolder Result { get; } = new();

    public void Dispose()
    {
        Scenario.Dispose();
        Result.Dispose();
    }
}

public class WeekTests(CrowdedWeek week) : IClassFixture<CrowdedWeek>
{
    private static readonly string[] Counts = ["cancelled_train_days", "shifted_train_days", "extra_dwell_min"];

    private string Timetable => week.Result["plans/p001/timetable.csv"];

    [Fact]
    public void The_front_agrees_with_check_and_the_reference()
    {
        Assert.StartsWith(
            "plan,penalty,cancelled_train_days,shifted_train_days,extra_dwell_min,utility,",
            week.Result.Read("front.csv")
        );
        var plan = JsonNode.Parse(week.Result.Read("result.json"))!["plans"]![0]!;
        void AssertAgrees(Outcome check) =>
            Assert.Equal(
                Counts.Select(count => (double)plan[count]!),
                Counts.Select(count => (double)check.Succeeded().Json[count]!)
            );
        AssertAgrees(InProcess.RailGrid("check", week.Scenario.Root, "--timetable", Timetable, "--json"));
        Assert.Equal((double)plan["penalty"]!, Rows("trains.csv").Sum(train => double.Parse(train[9])), 0.5);
        AssertAgrees(RunningProgram.Reference("week.py", week.Scenario.Root, Timetable));
    }

    [Fact]
    public void Check_names_a_broken_weekly_rule()
    {
        var outcome = InProcess.RailGrid(
            "check",
            week.Scenario.Root,
            "--timetable",
            Timetable,
            "--set",
            "week.mandatory_slots=[\"08:01\"]"
        );
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("no mandatory train of Coast/0 at 08:01 on Mon", outcome.Output);
    }

    [Fact]
    public void Check_holds_the_duties_to_the_turnaround()
    {
        string[] slowTurns = ["--set", "trains.turnaround_s=7200"];
        var outcome = InProcess.RailGrid(["check", week.Scenario.Root, "--timetable", Timetable, .. slowTurns]);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("to turn, and needs 7200 s", outcome.Output);
    }

    [Fact]
    public void Check_gives_each_conflict_its_rule()
    {
        var outcome = InProcess.RailGrid(
            "check",
            week.Scenario.Root,
            "--timetable",
            Timetable,
            "--json",
            "--set",
            "week.departure_headway_s=3600",
            "--set",
            "week.brake_s=1"
        );
        var rules = outcome.Json["conflicts"]!.AsArray().Select(conflict => (string)conflict!["rule"]!);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Equal(["running time", "headway"], rules.Distinct());
    }

    [Fact]
    public void Each_train_that_gives_way_is_listed_with_running_trains_that_block_it()
    {
        var outcomes = Rows("trains.csv").ToDictionary(train => train[0], train => train[4]);
        var changes = Rows("changes.csv");
        Assert.Contains("cancelled", outcomes.Values);
        Assert.Equal(
            outcomes.Where(train => train.Value != "runs").Select(train => (train.Key, train.Value)),
            changes.Select(change => (change[0], change[1]))
        );
        Assert.All(changes.SelectMany(change => change[^1].Split(' ')), blocker =>
            Assert.NotEqual("cancelled", outcomes[blocker])
        );
    }

    [Fact]
    public void One_thread_gives_the_same_files()
    {
        using var again = new TempFolder();
        InProcess.RailGrid("solve", "week", week.Scenario.Root, "--out", again.Root, "--threads", "1").Succeeded();
        Assert.Equal(Scenarios.RepeatableFiles(week.Result.Root), Scenarios.RepeatableFiles(again.Root));
    }

    [Fact]
    public void The_feed_has_a_calendar_and_no_call_where_a_train_passes()
    {
        using var folder = new TempFolder();
        InProcess
            .RailGrid(
                "export",
                "gtfs",
                week.Result.Root,
                "--plan",
                "p001",
                "--out",
                folder["feed.zip"],
                "--from",
                "2027-01-04",
                "--to",
                "2027-01-10"
            )
            .Succeeded();
        ZipFile.ExtractToDirectory(folder["feed.zip"], folder.Root);
        var calls = Rows("timetable.csv");
        Assert.Contains(calls, call => call[7] == "0");
        Assert.Equal(
            calls.Where(call => call[7] == "1").Select(call => $"{call[0]},{call[4]},{call[5]},{call[3]}"),
            File.ReadLines(folder["stop_times.txt"]).Skip(1).Select(row => row[..row.LastIndexOf(',')])
        );
        Assert.Contains("SatSun,0,0,0,0,0,1,1,20270104,20270110", folder.Read("calendar.txt"));
    }

    [Fact]
    public void A_solver_that_is_stopped_leaves_a_valid_timetable()
    {
        Thorough.Require();
        using var output = new TempFolder();
        var corridor = Places.Reference("synthetic", "intercity-corridor");
        using var run = RunningProgram.StartRailGrid(
            "solve",
            "week",
            corridor,
            "--out",
            output.Root,
            "--set",
            "week.method=monolithic",
            "--set",
            "week.effort=1000",
            "--time-limit",
            "6"
        );
        run.Finish().Succeeded();
        Assert.NotNull((string?)JsonNode.Parse(output.Read("result.json"))!["stopped"]);
        RunningProgram.Reference("week.py", corridor, output["plans/p001/timetable.csv"]).Succeeded();
    }

    private List<string[]> Rows(string file) =>
        [.. File.ReadLines(week.Result[$"plans/p001/{file}"]).Skip(1).Select(row => row.Split(','))];
}
