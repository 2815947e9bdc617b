using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>Whole days with default settings and five seeds, each beside an earlier build if there is one.</summary>
internal static class SharedTrackBenchmark
{
    private const int Seeds = 5;
    private const string Expected = "expected_passenger_min";

    /// <summary>The share of the earlier build's time in which its result is to be reached.</summary>
    private const double Hurry = 0.2;

    public static void Run(Bench bench, RealFeed feed)
    {
        var scenario = feed.ImportWith(AppContext.BaseDirectory, bench);
        var change = DoorToDoor(scenario);
        Console.WriteLine(feed.Name);
        if (EarlierBuildBenchmark.Build is { } earlier)
        {
            var theirs = bench.SolveWith(earlier, "day", feed.ImportWith(earlier, bench));
            Report("the earlier build", theirs, change(Judge(scenario, theirs)));
            if (feed.Name == "Washington")
            {
                var hurried = bench.Solve("day", scenario, $"--time-limit={Hurry * theirs.Process.Seconds:0}");
                Report("in a fifth of its time", hurried, change(Best(hurried)));
            }
        }
        EachSeed(bench, scenario, run => change(Best(run)));
    }

    /// <summary>Networks whose lines share no track. Passenger time is the objective as it stands.</summary>
    public static void CrossingLines(Bench bench)
    {
        static double Change(Solved run) => (double)Best(run)["passenger_min_change_pct"]!;
        var days = new[]
        {
            ("Bengaluru", bench.Data("bengaluru-week")),
            ("Large metro", LargeBenchmark.Metro(bench, seed: 1)),
        };
        foreach (var (name, scenario) in days)
        {
            Console.WriteLine(name);
            if (EarlierBuildBenchmark.Build is { } earlier)
            {
                var theirs = bench.SolveWith(earlier, "day", scenario);
                Report("the earlier build", theirs, Change(theirs));
            }
            EachSeed(bench, scenario, Change);
        }
    }

    /// <summary>
    /// From a timetable's figures to the expected change door to door, in percent of today's waiting. Riding beyond the
    /// quickest way counts in the objective, so that changes as the whole journey does, but for the unserved.
    /// </summary>
    private static Func<JsonNode, double> DoorToDoor(string scenario)
    {
        var penalty =
            new Formats.ScenarioFolder(scenario, [], _ => { }).Read().Get(Core.ScenarioSettings.UnservedPenalty) / 60.0;
        var today = Evaluate(scenario).Figures;
        var waiting = Evaluate(
            scenario,
            "--set=passengers.excess_ride_weight=0",
            "--set=passengers.unserved_penalty_s=0"
        ).Figures;
        return plan =>
        {
            var rescued = Math.Max(0, (double)today["unserved"]! - (double)plan["unserved"]!);
            var change = (double)plan[Expected]! + penalty * rescued - (double)today[Expected]!;
            return 100 * change / (double)waiting[Expected]!;
        };
    }

    private static (JsonNode Figures, double Seconds) Evaluate(string scenario, params string[] options)
    {
        var run = Bench.RailGrid(["evaluate", scenario, "--json", .. options]);
        return (JsonNode.Parse(run.Output)!, run.Seconds);
    }

    /// <summary>Another build's plan, on this one's scenario. It comes without its duties, which are found anew.</summary>
    private static JsonNode Judge(string scenario, Solved run)
    {
        var timetable = Path.Combine(run.Folder, "alone.csv");
        File.Copy(Path.Combine(run.Folder, "plans", (string)Best(run)["plan"]!, "timetable.csv"), timetable);
        var (figures, seconds) = Evaluate(scenario, "--timetable", timetable);
        Console.WriteLine(
            $"  evaluating its plan takes {seconds:N1} s, and finds a roughness of {figures["roughness"]}"
        );
        return figures;
    }

    /// <summary>Today's figures, if it is to be kept.</summary>
    private static JsonNode Best(Solved run) => run.Recommended ?? run.Result["today"]!;

    private static double CostChange(Solved run) => 100 * ((double)Best(run)["cost"]! / run.Today.First - 1);

    private static void EachSeed(Bench bench, string scenario, Func<Solved, double> timeChange)
    {
        var runs = new List<Solved>();
        foreach (var seed in Enumerable.Range(1, Seeds))
        {
            runs.Add(bench.Solve("day", scenario, $"--seed={seed}"));
            Report($"seed {seed}", runs[^1], timeChange(runs[^1]));
        }
        string Spread(Func<Solved, double> figure) =>
            $"{runs.Select(figure).Order().ElementAt(Seeds / 2):N1} ({runs.Max(figure):N1})";
        Console.WriteLine(
            $"  median (worst): cost {Spread(CostChange)}%, passenger time {Spread(timeChange)}%, "
                + $"{Spread(run => run.Process.Seconds)} s, {Spread(run => run.Process.PeakMegabytes)} MB"
        );
    }

    private static void Report(string name, Solved run, double timeChange) =>
        Console.WriteLine(
            $"  {name}: cost {CostChange(run):N2}%, passenger time {timeChange:N2}%, "
                + $"roughness {Best(run)["roughness"]} ({run.Result["today"]!["roughness"]}), "
                + $"{Best(run)["trainsets"]} trainsets ({run.Result["today"]!["trainsets"]}), "
                + $"{run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB, {Replay.Describe(run.Result)}"
        );
}
