namespace RailGrid.Tests.Cli;

public class SweepTests
{
    [Fact]
    public void A_sweep_says_its_size_and_can_keep_only_the_recommended_plans_of_the_same_fronts()
    {
        using var folder = new TempFolder();
        string[] sweep =
        [
            "sweep",
            "routes",
            Places.Example("guangzhou-line3-north"),
            "--vary",
            "cost.per_trainset=0,9",
        ];
        var said = InProcess.RailGrid([.. sweep, "--out", folder["all"]]).Succeeded().Error;
        InProcess.RailGrid([.. sweep, "--out", folder["one"], "--keep", "recommended"]).Succeeded();

        var promised = double.Parse(
            said.Split("2 points. The result will take roughly ")[1].Split(" MB. With --keep")[0]
        );
        var files = new DirectoryInfo(folder["all"]).EnumerateFiles("*", SearchOption.AllDirectories);
        Assert.InRange(files.Sum(file => file.Length) / 1e6, promised / 3, promised * 3);
        Assert.Equal(folder.Read("all/sweep.csv"), folder.Read("one/sweep.csv"));
        var kept = Path.GetFileName(Assert.Single(Directory.GetDirectories(folder["one/points/002/plans"])));
        Assert.Contains($"\"recommended\": \"{kept}\"", folder.Read("one/points/002/result.json"));
    }

    private static readonly string FourStations = Places.Example("four-stations");

    [Fact]
    public void Each_point_equals_its_own_run_and_a_change_of_price_reuses_the_search()
    {
        using var output = new TempFolder();
        InProcess
            .RailGrid(
                "sweep",
                "routes",
                FourStations,
                "--vary",
                "passengers.walk_s=60,240",
                "--vary",
                "cost.per_train_minute=20,30",
                "--out",
                output["sweep"]
            )
            .Succeeded();
        InProcess
            .RailGrid(
                "solve",
                "routes",
                FourStations,
                "--set",
                "passengers.walk_s=60",
                "--set",
                "cost.per_train_minute=30",
                "--out",
                output["single"]
            )
            .Succeeded();

        Assert.Equal(
            Scenarios.RepeatableFiles(output["single"]),
            Scenarios.RepeatableFiles(output["sweep/points/002"])
        );
        Assert.Equal(
            [false, true, false, true],
            Enumerable
                .Range(1, 4)
                .Select(point => (int)SolveTests.Result(output[$"sweep/points/00{point}"])["reused_units"]! > 0)
        );
        var rows = output.Read("sweep/sweep.csv").Split('\n');
        Assert.StartsWith("passengers.walk_s,cost.per_train_minute,plan,cost,passenger_min,services,", rows[0]);
        Assert.Equal(
            output.Read("single/front.csv").Trim().Split('\n').Skip(1).Select(row => $"60,30,{row},points/002"),
            rows.Where(row => row.StartsWith("60,30,", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Failed_points_are_named_and_do_not_sink_the_others()
    {
        using var output = new TempFolder();
        var run = InProcess.RailGrid(
            "sweep",
            "routes",
            FourStations,
            "--vary",
            "routes.max_routings=0,1,2",
            "--vary",
            "routes.weights=[1,0],[0,1]",
            "--out",
            output.Root
        );

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("routes.max_routings cannot be '0'", run.Error);
        Assert.Contains("no plan covers the network", run.Error);
        Assert.Equal(["005", "006"], Directory.GetDirectories(output["points"]).Select(Path.GetFileName).Order());
        Assert.Equal("p001", (string)SolveTests.Result(output["points/005"])["recommended"]!);
    }

    [Fact]
    public void A_sweep_that_was_killed_resumes_to_the_same_bytes()
    {
        Thorough.Require();
        using var output = new TempFolder();
        string[] Command(string folder) =>
            [
                "sweep",
                "first-train",
                Places.Example("first-trains"),
                "--vary",
                "passengers.walk_s=60,120,180",
                "--set",
                "search.patience=0",
                "--set",
                "search.evaluations=120000",
                "--out",
                output[folder],
            ];
        using (var doomed = RunningProgram.StartRailGrid([.. Command("resumed"), "--threads", "1"]))
        {
            doomed.WaitUntil(() => SolveTests.Checkpoints(output["resumed"]) >= 1);
            doomed.Kill();
        }
        InProcess.RailGrid(Command("resumed")).Succeeded();
        InProcess.RailGrid(Command("whole")).Succeeded();

        Assert.Contains(Directory.GetDirectories(output["resumed/points"]), point =>
            (int)SolveTests.Result(point)["reused_units"]! > 0
        );
        Assert.Equal(Scenarios.RepeatableFiles(output["whole"]), Scenarios.RepeatableFiles(output["resumed"]));
    }

    [Theory]
    [InlineData("trains.capcity=1,2", "The nearest known is 'trains.capacity'")]
    [InlineData("trains.capacity", "Write table.key=a,b,c")]
    [InlineData("trains.capacity=-1,-2", "trains.capacity cannot be '-1'")]
    public void A_grid_that_cannot_work_is_bad_input(string vary, string message)
    {
        using var output = new TempFolder();
        var run = InProcess.RailGrid("sweep", "routes", FourStations, "--vary", vary, "--out", output["out"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.False(Directory.Exists(output["out"]));
    }
}
