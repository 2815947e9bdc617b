using System.Text.Json.Nodes;
using RailGrid.Formats;

namespace RailGrid.Benchmarks;

/// <summary>What a limited number of changes buys, and how much a weekly plan changes.</summary>
internal static class FewChangesBenchmark
{
    private const double Fifth = 0.2;
    private static readonly double[] Shares = [0.025, 0.05, 0.1, Fifth, 0.4];

    public static void Bengaluru(Bench bench) => Curve(bench, bench.Data("bengaluru-operations"));

    public static void Washington(Bench bench) =>
        Curve(bench, RealFeed.Washington(bench).ImportWith(AppContext.BaseDirectory, bench));

    /// <summary>As a schedule does: the next week's ridership, with the last plan to start from.</summary>
    public static void NextWeek(Bench bench)
    {
        var scenario = bench.Data("bengaluru-operations");
        var later = Directory.CreateDirectory(bench.NewFolder()).FullName;
        foreach (var path in Directory.GetFiles(scenario))
            File.Copy(path, Path.Combine(later, Path.GetFileName(path)));
        File.Copy(
            Path.Combine(RealScenarios.ImportBengaluru(bench, "2025-08-11"), "demand.csv"),
            Path.Combine(later, "demand.csv"),
            overwrite: true
        );

        foreach (var seed in Enumerable.Range(1, Bench.Seeds))
        {
            var first = bench.Solve("day", scenario, $"--seed={seed}");
            var kept = JsonNode.Parse(Bench.RailGrid("compare", later, "today", first.Folder, "--json").Output)![
                "change_pct"
            ]!;
            Report($"seed {seed}", bench.Solve("day", later, $"--seed={seed}", $"day.start_from={first.Folder}"));
            Console.WriteLine(
                $"    last week's plan, unchanged: cost {kept["cost"]}%, time lost {kept["passenger_min"]}% on paper"
            );
        }
    }

    private static void Curve(Bench bench, string scenario)
    {
        var trips = new ScenarioFolder(scenario, [], _ => { }).Read().Today().Length;
        foreach (var share in Shares)
        {
            var most = (int)(share * trips);
            foreach (var seed in Enumerable.Range(1, share == Fifth ? Bench.Seeds : 1))
            {
                Report(
                    $"at most {most} of {trips}, seed {seed}",
                    bench.Solve("day", scenario, $"--seed={seed}", $"day.max_changed_trips={most}")
                );
            }
        }
    }

    private static void Report(string name, Solved run)
    {
        var plan = run.Recommended;
        var gains = plan is null
            ? "today's is kept"
            : $"{plan["changed_trips"]} of its {plan["trips"]} trips changed, cost {plan["cost_change_pct"]}%, "
                + $"time lost {plan["expected_passenger_min_change_pct"]}% ({plan["passenger_min_change_pct"]}% "
                + "on paper)";
        Console.WriteLine($"  {name}: {gains}, {run.Process.Seconds:N0} s");
    }
}
