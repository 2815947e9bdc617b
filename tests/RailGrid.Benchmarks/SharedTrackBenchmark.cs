using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>Whole days with five seeds, each beside an earlier build if there is one.</summary>
internal static class SharedTrackBenchmark
{
    /// <summary>The share of the earlier build's time in which its result is to be reached.</summary>
    private const double Hurry = 0.2;

    /// <summary>What an import assumes of passengers and delays, with a stricter limit on losses.</summary>
    private static readonly string[] ForABoard =
    [
        "--set=trains.seats=400",
        "--set=passengers.crowding_weight=0.5",
        "--set=passengers.excess_ride_weight=1",
        "--set=reliability.start_delay_s=60",
        "--set=reliability.drift_s=25",
        "--set=reliability.knock_on=true",
        "--set=reliability.plan_for_delays=true",
        "--set=standards.max_loss_s=180",
    ];

    public static void Run(Bench bench, RealFeed feed)
    {
        var scenario = feed.ImportWith(AppContext.BaseDirectory, bench);
        if (EarlierBuildBenchmark.Build is { } earlier)
        {
            var theirs = bench.SolveWith(earlier, "day", feed.ImportWith(earlier, bench));
            ReportEarlier(scenario, theirs);
            if (feed.Name == "Washington")
            {
                Report(
                    "in a fifth of its time",
                    bench.Solve("day", scenario, $"--time-limit={Hurry * theirs.Process.Seconds:0}")
                );
            }
        }
        EachSeed(bench, scenario);
    }

    /// <summary>A network whose lines share no track, with its scenario's own settings.</summary>
    public static void CrossingLines(Bench bench, string scenario)
    {
        if (EarlierBuildBenchmark.Build is { } earlier)
            ReportEarlier(scenario, bench.SolveWith(earlier, "day", scenario));
        EachSeed(bench, scenario);
    }

    /// <summary>
    /// Bengaluru with stabling, crowding, real delays and a limit on losses; and then with smaller trains.
    /// </summary>
    public static void Board(Bench bench)
    {
        var scenario = bench.Data("bengaluru-operations");
        foreach (var run in EachSeed(bench, scenario, ForABoard))
        {
            string[] smaller = ["compare", scenario, "today", run.Folder, "--json", "--set=trains.capacity=1400"];
            var compared = JsonNode.Parse(Bench.RailGrid([.. smaller, .. ForABoard]).Output)!;
            var gains = new DayGains(compared["b"]!["figures"]!, compared["a"]!["figures"]!, Penalty(run));
            Console.WriteLine($"  with 1,400 places: time lost {gains.TimeLost:N2}%");
        }
    }

    private static double Penalty(Solved run) =>
        (double)run.Result["settings"]!["passengers"]!["unserved_penalty_s"]! / 60;

    /// <summary>Today's figures, if it is to be kept.</summary>
    private static JsonNode Best(Solved run) => run.Recommended ?? run.Result["today"]!;

    private static DayGains GainsOf(Solved run) => new(Best(run), run.Result["today"]!, Penalty(run));

    private static string OnPaper(Solved run) =>
        "time lost on paper "
        + $"{100 * ((double)Best(run)["passenger_min"]! / (double)run.Result["today"]!["passenger_min"]! - 1):N2}%";

    public static List<Solved> EachSeed(Bench bench, string scenario, params string[] options)
    {
        var runs = new List<Solved>();
        foreach (var seed in Enumerable.Range(1, Bench.Seeds))
        {
            runs.Add(bench.Solve("day", scenario, [$"--seed={seed}", .. options]));
            Report($"seed {seed}", runs[^1]);
        }
        string Spread(Func<Solved, double> figure) =>
            $"{runs.Select(figure).Order().ElementAt(Bench.Seeds / 2):N1} ({runs.Max(figure):N1})";
        Console.WriteLine(
            $"  median (worst): cost {Spread(run => GainsOf(run).Cost)}%, "
                + $"time lost {Spread(run => GainsOf(run).TimeLost)}%, "
                + $"a journey {Spread(run => GainsOf(run).SecondsAJourney)} s, "
                + $"{Spread(run => GainsOf(run).OfTheJourney)}% of it, "
                + $"{Spread(run => GainsOf(run).OfTheWaiting)}% of today's waiting, "
                + $"{Spread(run => run.Process.Seconds)} s, {Spread(run => run.Process.PeakMegabytes)} MB"
        );
        return runs;
    }

    private static void Report(string name, Solved run)
    {
        var doubts = run.Result["board"]?["how_sure"]?.AsArray().Skip(1) ?? [];
        Console.WriteLine(
            $"  {name}: {GainsOf(run)}, {OnPaper(run)}, {run.Front.Length} plans, "
                + $"{run.Result["winners"]?["lose_pct"]}% lose over two minutes, "
                + $"{Best(run)["repeating_departures"]} departures repeat "
                + $"({run.Result["today"]!["repeating_departures"]}), "
                + string.Concat(doubts.Select(own => $"{own!["case"]} {own["change_pct"]}%, "))
                + $"{run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB, {Replay.Describe(run.Result)}"
        );
    }

    /// <summary>
    /// Another build's plan, on this one's scenario. It comes without its duties, which are found anew.
    /// </summary>
    private static void ReportEarlier(string scenario, Solved run)
    {
        Console.WriteLine(
            $"  the earlier build: {run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB; by its own judge "
                + $"cost {100 * ((double)Best(run)["cost"]! / run.Today.First - 1):N2}%, {OnPaper(run)}"
        );
        if (run.Recommended is not { } plan)
            return;
        var timetable = Path.Combine(run.Folder, "alone.csv");
        File.Copy(Path.Combine(run.Folder, "plans", (string)plan["plan"]!, "timetable.csv"), timetable);
        var theirs = Bench.RailGrid("evaluate", scenario, "--json", "--timetable", timetable);
        var today = Bench.RailGrid("evaluate", scenario, "--json");
        var gains = new DayGains(JsonNode.Parse(theirs.Output)!, JsonNode.Parse(today.Output)!, Penalty(run));
        Console.WriteLine($"  its plan, evaluated in {theirs.Seconds:N1} s: {gains}");
    }
}
