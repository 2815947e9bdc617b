namespace RailGrid.Benchmarks;

/// <summary>Whole days of networks with hundreds of stations. All their demand is synthetic.</summary>
internal static class LargeBenchmark
{
    private const int UsualRadius = 13;

    /// <summary>For each line that ends there.</summary>
    private const int RoomOfATerminus = 30;

    public static void Run(Bench bench)
    {
        Report("metro 2", bench.Solve("day", Metro(bench, seed: 2)));
        Report("metro 1, within 15 s", bench.Solve("day", Metro(bench, seed: 1), "--time-limit=15"));
    }

    public static void Effort(Bench bench) =>
        Report("metro 1, effort 8", bench.Solve("day", Metro(bench, seed: 1), "--effort=8"));

    /// <summary>With stabling, the span and delays.</summary>
    public static void WithRules(Bench bench)
    {
        var metro = Metro(bench, seed: 1);
        var network = new Formats.ScenarioFolder(metro, [], _ => { }).Read().Network;
        var termini = network.Patterns.CountBy(pattern => network.Stations[pattern.Calls[0].Station].Id);
        var rows = termini.Select(terminus => $"{terminus.Key},{RoomOfATerminus * terminus.Value}");
        File.WriteAllLines(Path.Combine(metro, "stabling.csv"), rows.Prepend("station,trainsets"));
        Report("metro 1", bench.Solve("day", metro, "standards.keep_span_s=300", "reliability.plan_for_delays=true"));
    }

    public static void Growth(Bench bench)
    {
        foreach (var radius in new[] { 19, 26 })
        {
            var metro = Metro(bench, seed: 1, radius);
            var stations = File.ReadLines(Path.Combine(metro, "stations.csv")).Count() - 1;
            Report($"{stations:N0} stations", bench.Solve("day", metro));
        }
    }

    public static string Metro(Bench bench, int seed, int radius = UsualRadius)
    {
        var folder = bench.NewFolder();
        Bench.Run("python3", ["-B", bench.Data("make_large_metro.py"), folder, $"{seed}", $"{radius}"]);
        return folder;
    }

    private static Solved Report(string name, Solved run)
    {
        var files = new DirectoryInfo(run.Folder).EnumerateFiles("*", SearchOption.AllDirectories);
        Console.WriteLine(
            $"{name}: {run.Process.Seconds:N1} s, {run.Process.PeakMegabytes:N0} MB, "
                + $"{files.Sum(file => file.Length) / 1e6:N0} MB written, "
                + $"model error {(double)run.Result["search"]!["model_error"]!:P1}. {run.Result["answer"]}"
        );
        if (run.Result["work"] is not null)
            Console.WriteLine($"  {Replay.Describe(run.Result)}");
        return run;
    }
}
