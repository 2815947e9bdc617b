using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>Days that can be run, against the real timetables, as the reference check finds them.</summary>
internal static class OperationsBenchmark
{
    /// <summary>Each feed, and the passengers of its synthetic day.</summary>
    private static readonly (string Feed, int Passengers)[] Feeds =
    [
        ("hyderabad-2026", 480_000),
        ("madrid-metro", 2_000_000),
        ("caltrain-2017", 60_000),
        ("mexico-city-2018", 3_000_000),
    ];

    public static void Run(Bench bench)
    {
        Report(bench, "Bengaluru", bench.Data("bengaluru-operations"));
        Report(bench, "Bengaluru, for a poster", bench.Data("bengaluru-operations"), "day.max_headway_changes=12");
        Report(bench, "BART", bench.Data("bart-operations"));
    }

    /// <summary>From a feed to a plan, with no editing.</summary>
    public static void Imported(Bench bench)
    {
        foreach (var (feed, passengers) in Feeds)
        {
            var scenario = bench.Import(bench.Data("raw", "feeds", $"{feed}.zip"));
            SyntheticDemand.Write(scenario, passengers);
            Report(bench, feed, scenario);
        }
    }

    private static void Report(Bench bench, string name, string scenario, params string[] settings)
    {
        var run = bench.Solve("day", scenario, settings);
        if (run.Recommended is not { } plan)
        {
            Console.WriteLine($"{name}: {run.Result["answer"]}");
            return;
        }
        var id = (string)plan["plan"]!;
        var today = run.Result["today"]!;

        // The check exits with 1 when it finds faults, which are to be counted.
        string[] check = [Bench.Reference("operations.py"), scenario, Path.Combine(run.Folder, "plans", id)];
        var found = JsonNode.Parse(Bench.Run("python3", ["-B", .. check, .. settings], mayFail: true).Output)!;
        var faults = found["faults"]!
            .AsArray()
            .CountBy(fault => ((string)fault!).Split(':')[0])
            .Select(kind => $"{kind.Value} {kind.Key}");
        Console.WriteLine(
            $"{name}: {run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB, "
                + $"cost {plan["cost_change_pct"]}%, passenger time {plan["passenger_min_change_pct"]}%, "
                + $"{plan["trainsets"]} trainsets ({today["trainsets"]}), "
                + $"{plan["empty_min"]} empty minutes ({today["empty_min"]}), "
                + $"reference's cost off by {(double)found["cost"]! - (double)plan["cost"]!:N2}, "
                + $"faults: {string.Join(", ", faults.DefaultIfEmpty("none"))}"
        );
    }
}
