using System.Text.Json.Nodes;

namespace RailGrid.Tests.Cli;

public class SolveTests
{
    private static readonly string FourStations = Places.Example("four-stations");

    [Fact]
    public void A_result_folder_has_the_documented_files_and_every_plan_passes_check_and_evaluate()
    {
        using var output = new TempFolder();
        var run = InProcess.RailGrid("solve", "routes", FourStations, "--out", output.Root).Succeeded();

        Assert.Contains("proved to be the exact front", run.Output);
        Assert.Equal(
            ["front.csv", "network", "plans", "report.html", "result.json"],
            Directory.GetFileSystemEntries(output.Root).Select(Path.GetFileName).Order()
        );
        Assert.Equal(
            ["circulation.csv", "loads.csv", "timetable.csv"],
            Directory.GetFiles(output["plans/p020"]).Select(Path.GetFileName).Order()
        );
        Assert.StartsWith("plan,cost,passenger_min,services,", output.Read("front.csv"));
        var result = Result(output.Root);
        Assert.Equal(
            (1, "routes", true, 1, 50),
            (
                (int)result["format"]!,
                (string)result["problem"]!,
                (bool)result["exact"]!,
                (int)result["seed"]!,
                (int)result["settings"]!["trains"]!["capacity"]!
            )
        );
        Assert.Equal(64, ((string)result["inputs"]!["demand.csv"]!).Length);

        InProcess.RailGrid("check", FourStations, "--timetable", output["plans/p013/timetable.csv"]).Succeeded();
        Assert.Equal(
            2932.5,
            (double)
                InProcess
                    .RailGrid("evaluate", FourStations, "--timetable", output["plans/p013/timetable.csv"], "--json")
                    .Json["passenger_min"]!,
            1e-6
        );
    }

    [Theory]
    [InlineData("guangzhou-line3", "routes.step_s=120", "routes.max_headway_s=720")]
    [InlineData("guangzhou-line3", "routes.method=evolve", "search.evaluations=100000")]
    public void A_run_that_was_killed_resumes_to_the_same_bytes(string example, string first, string second)
    {
        Thorough.Require();
        using var output = new TempFolder();
        string[] Command(string folder) =>
            ["solve", "routes", Places.Example(example), "--set", first, "--set", second, "--out", output[folder]];
        using (var doomed = RunningProgram.StartRailGrid([.. Command("resumed"), "--threads", "1"]))
        {
            doomed.WaitUntil(() => Checkpoints(output["resumed"]) >= 2);
            doomed.Kill();
        }
        Assert.False(File.Exists(output["resumed/front.csv"]));

        // Both at once, which also shows that two runs do not collide.
        using var whole = RunningProgram.StartRailGrid(Command("whole"));
        InProcess.RailGrid(Command("resumed")).Succeeded();
        whole.Finish().Succeeded();

        Assert.True((int)Result(output["resumed"])["reused_units"]! > 0);
        Assert.Equal(Scenarios.RepeatableFiles(output["whole"]), Scenarios.RepeatableFiles(output["resumed"]));
    }

    [Fact]
    public void Ctrl_C_writes_the_best_front_so_far_and_a_second_run_cannot_use_the_same_folder()
    {
        using var output = new TempFolder();
        using var run = RunningProgram.StartRailGrid(
            "solve",
            "routes",
            Places.Example("guangzhou-line3"),
            "--threads",
            "1",
            "--out",
            output.Root
        );
        run.WaitUntil(() => Checkpoints(output.Root) >= 3);
        var second = InProcess.RailGrid("solve", "routes", FourStations, "--out", output.Root);
        run.Signal("TERM");

        Assert.Equal((130, 2), (run.Finish().ExitCode, second.ExitCode));
        Assert.Contains("another run is writing", second.Error);
        Assert.Equal(
            (false, "interrupted"),
            ((bool)Result(output.Root)["exact"]!, (string)Result(output.Root)["stopped"]!)
        );
        Assert.True(File.Exists(output["plans/p001/timetable.csv"]));
    }

    [Fact]
    public void A_time_limit_writes_an_inexact_front_beside_a_finished_result_and_not_over_it()
    {
        using var output = new TempFolder();
        output.Write("notes.txt", "mine");
        InProcess.RailGrid("solve", "routes", FourStations, "--out", output.Root).Succeeded();
        var finished = output.Read("front.csv");

        var run = RunningProgram
            .RailGrid(
                "solve",
                "routes",
                Places.Example("guangzhou-line3"),
                "--set",
                "routes.step_s=20",
                "--set",
                "routes.method=enumerate",
                "--time-limit",
                "0.01",
                "--out",
                output.Root
            )
            .Succeeded();

        Assert.Contains("too large to enumerate", run.Error);
        Assert.Equal((finished, "mine"), (output.Read("front.csv"), output.Read("notes.txt")));
        Assert.Equal(
            (false, "time-limit"),
            ((bool)Result(output["partial"])["exact"]!, (string)Result(output["partial"])["stopped"]!)
        );
    }

    [Fact]
    public void Names_stay_text_in_the_report_and_the_tables()
    {
        using var scenario = TempFolder.CopyOf(FourStations);
        scenario.Write("lines.csv", scenario.Read("lines.csv").Replace("\n2,0,", "\n\"=[red]<b>南, x\",0,"));
        var run = InProcess
            .RailGrid(
                "solve",
                "routes",
                scenario.Root,
                "--set",
                "name=A & B </title><script>",
                "--out",
                scenario["out"]
            )
            .Succeeded();

        Assert.Contains("=[red]<b>南, x every 8 min", run.Output);
        Assert.Contains(",\"'=[red]<b>南, x/0:480+420", scenario.Read("out/front.csv"));
        Assert.DoesNotContain("<script>", scenario.Read("out/report.html"));
        Assert.DoesNotContain("<b>", scenario.Read("out/report.html"));
        InProcess.RailGrid("check", scenario.Root, "--timetable", scenario["out/plans/p001/timetable.csv"]).Succeeded();
    }

    internal static JsonNode Result(string folder) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))!;

    internal static int Checkpoints(string folder)
    {
        var journals = Path.Combine(folder, ".railgrid", "store", "journals");
        if (!Directory.Exists(journals))
            return 0;
        return Directory.GetFiles(journals, "*", SearchOption.AllDirectories).Count(path => !Path.HasExtension(path));
    }
}
