namespace RailGrid.Tests.Cli;

public class BadInputTests
{
    private static readonly string FourStations = Places.Example("four-stations");

    [Theory]
    [InlineData(
        "demand.csv",
        "1,2,08:01",
        "1,22,08:01",
        2,
        "demand.csv:3: destination '22' is not in stations.csv. The nearest known is '2'"
    )]
    [InlineData("demand.csv", "08:01,08:02", "08:02,08:01", 2, "demand.csv:3: end '08:01' is not after start '08:02'")]
    [InlineData("demand.csv", "08:01,08:02", "-08:01,08:02", 2, "demand.csv:3: start '-08:01' is a negative time")]
    [InlineData("demand.csv", "passengers", "people", 2, "demand.csv:1: there is no column 'passengers'")]
    [InlineData("lines.csv", "1,0,3,540", "1,0,3,-540", 2, "lines.csv:4: run_s '-540' is negative")]
    [InlineData(
        "lines.csv",
        "1,0,3,540",
        "1,0,2,540",
        2,
        "lines.csv:4: line '1' direction 0 does not join up: it runs from Station 2 to Station 2"
    )]
    [InlineData(
        "lines.csv",
        "1,0,3,540",
        "1,0,3,",
        2,
        "lines.csv:4: line '1' direction 0 does not join up: there is no running time"
    )]
    [InlineData(
        "lines.csv",
        "3,0,2,0,0\n3,0,3",
        "2,1,2,0,0\n2,1,3",
        2,
        "lines.csv:8: line '2' does not join up: direction 0 runs from Station 1 to Station 4, "
            + "but direction 1 from Station 2 to Station 3"
    )]
    [InlineData("stations.csv", "2,Station 2", "1,Station 2", 2, "stations.csv:3: station '1' is already on line 2")]
    [InlineData(
        "scenario.toml",
        "capacity",
        "capcity",
        2,
        "scenario.toml:9: 'trains.capcity' is not a setting. The nearest known is 'trains.capacity'"
    )]
    [InlineData("scenario.toml", "= 50", "= \"many\"", 2, "scenario.toml:9: trains.capacity cannot be 'many'")]
    [InlineData("scenario.toml", "\"08:50\"", "\"08:50", 2, "scenario.toml:6: this is not valid TOML")]
    [InlineData(
        "scenario.toml",
        "\"08:50\"",
        "\"07:50\"",
        2,
        "scenario.toml:6: period.end (07:50) is not after period.start"
    )]
    [InlineData("scenario.toml", "format = 1", "format = 2", 2, "scenario.toml:1: format 2 is newer")]
    [InlineData(
        "scenario.toml",
        "min_headway_s = 300",
        "min_headway_s = 900",
        2,
        "scenario.toml:23: routes.min_headway_s (900) is above routes.max_headway_s (480)"
    )]
    [InlineData(
        "scenario.toml",
        "max_routings = 3",
        "max_routings = 1",
        1,
        "scenario.toml:22: no plan covers the network with routes.max_routings = 1: it takes 2 lines"
    )]
    [InlineData(
        "scenario.toml",
        "safety_headway_s = 120",
        "safety_headway_s = 600",
        1,
        "scenario.toml:10: there is no timetable that keeps trains.safety_headway_s = 600"
    )]
    public void A_fault_is_given_with_its_file_line_and_cause_and_nothing_is_written(
        string file,
        string old,
        string spoilt,
        int exitCode,
        string message
    )
    {
        using var scenario = TempFolder.CopyOf(FourStations);
        scenario.Edit(file, old, spoilt);
        var run = InProcess.RailGrid("solve", "routes", scenario.Root, "--out", scenario["out"]);
        Assert.Contains("error: " + message, run.Error);
        Assert.Equal((exitCode, "", false), (run.ExitCode, run.Output, Directory.Exists(scenario["out"])));
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Fact]
    public void A_missing_file_is_named_in_JSON_too()
    {
        using var scenario = TempFolder.CopyOf(FourStations);
        File.Delete(scenario["lines.csv"]);
        var run = InProcess.RailGrid("check", scenario.Root, "--json");
        Assert.Equal(
            (2, scenario["lines.csv"], "the file is missing"),
            (run.ExitCode, (string)run.Json["faults"]![0]!["file"]!, (string)run.Json["faults"]![0]!["cause"]!)
        );
    }

    [Theory]
    [InlineData("--out", "solve", "routes", "somewhere")]
    [InlineData("--threads", "solve", "routes", "somewhere", "--out", "x", "--threads", "0")]
    [InlineData("no such folder", "evaluate", "somewhere")]
    public void Bad_usage_exits_with_2(string message, params string[] arguments)
    {
        var run = InProcess.RailGrid(arguments);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Check_counts_conflicts_by_place_unless_each_is_asked_for()
    {
        string[] check = ["check", Places.Example("riverton"), "--set=trains.safety_headway_s=400"];

        var byPlace = InProcess.RailGrid(check).Output.Split('\n');
        var each = InProcess.RailGrid([.. check, "--each"]).Output.Split('\n');

        var worst = byPlace[0].Split(" at ")[0];
        var there = each.Count(line => line.StartsWith($"{worst} at ", StringComparison.Ordinal));
        Assert.Contains($"That is the first of {there} there, the last at ", byPlace[0]);
        Assert.InRange(10 * byPlace.Length, 0, each.Length);
    }

    [Fact]
    public void A_sweep_does_not_take_a_thousand_for_two_values()
    {
        using var output = new TempFolder();
        var sweep = InProcess.RailGrid(
            "sweep",
            "day",
            Places.Example("two-lines"),
            "--vary=trains.capacity=1,000",
            "--out",
            output.Root
        );
        Assert.Contains("Write 1000, and not 1,000", sweep.Error);
    }

    [Fact]
    public void Check_lists_conflicts_and_exits_with_1_while_evaluate_still_judges()
    {
        using var scenario = TempFolder.CopyOf(FourStations);
        scenario.Write(
            "timetable.csv",
            "trip,line,direction,station,arrival,departure\na,1,0,1,08:00,08:00\na,1,0,2,08:05,08:05\n"
                + "b,2,0,1,08:01,08:01\nb,2,0,2,08:06,08:06"
        );
        var check = InProcess.RailGrid("check", scenario.Root);
        Assert.Equal(1, check.ExitCode);
        Assert.Contains("Station 1 to Station 2 at 08:00:00: a and b leave 60 s apart", check.Output);
        Assert.Equal(1, (int)InProcess.RailGrid("evaluate", scenario.Root, "--json").Succeeded().Json["conflicts"]!);
    }

    [Fact]
    public void Someone_elses_files_are_never_overwritten()
    {
        using var output = new TempFolder();
        output.Write("plans/mine.txt", "mine");
        Assert.Equal(2, InProcess.RailGrid("solve", "routes", FourStations, "--out", output.Root).ExitCode);
        Assert.Equal("mine", output.Read("plans/mine.txt"));
    }
}
