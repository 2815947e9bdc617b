using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>Drivers' duties for a published case, by the independent checker; and for the plans of real days.</summary>
internal static class CrewsBenchmark
{
    public static void Delhi(Bench bench)
    {
        var pieces = bench.Data("delhi-crews", "pieces.csv");
        var rules = bench.Data("delhi-crews", "rules.toml");
        var scenario = Directory.CreateDirectory(bench.NewFolder()).FullName;
        File.Copy(pieces, Path.Combine(scenario, "pieces.csv"));
        File.Copy(rules, Path.Combine(scenario, "scenario.toml"));
        foreach (var seed in Enumerable.Range(1, Bench.Seeds))
        {
            var run = bench.Solve("crews", scenario, $"--seed={seed}");
            var duties = Path.Combine(run.Folder, "plans", "p001", "duties.csv");

            // The checker fails on any fault.
            var found = JsonNode.Parse(
                Bench.Run("python3", [Bench.Reference("crews.py"), pieces, rules, duties]).Output
            )!;
            Console.WriteLine($"  seed {seed}: {found["duties"]} duties by the checker; {Figures(run)}");
        }
    }

    /// <summary>Its recommended plan, under the rules that are assumed.</summary>
    public static void OfADay(Bench bench, string scenario)
    {
        var plan = bench.Solve("day", scenario);
        Console.WriteLine($"  {Figures(bench.Solve("crews", scenario, $"crews.plan={plan.Folder}"))}");
    }

    public static void OfADay(Bench bench, RealFeed feed) =>
        OfADay(bench, feed.ImportWith(AppContext.BaseDirectory, bench));

    private static string Figures(Solved run)
    {
        var fewest = run.Result["plans"]![0]!;
        return $"{fewest["duties"]} duties of {(double)fewest["paid_min"]!:N0} minutes, "
            + $"bound {(double)fewest["duties_bound"]!:N1} "
            + $"({(double)fewest["gap_pct"]!:N1}%), {run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB";
    }
}
