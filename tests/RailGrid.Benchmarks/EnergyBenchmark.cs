using System.Diagnostics;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Formats;
using RailGrid.Planners.Energy;

namespace RailGrid.Benchmarks;

/// <summary>The paper's case by each method, and Bengaluru's peak hour by rolling horizon.</summary>
internal static class EnergyBenchmark
{
    private const string OnePlan = "energy.front=[]";
    private const string Fixed = "energy.method=fixed-headway";
    private const string Ga = "energy.method=ga";
    private static readonly string TwoLoops = Path.Combine(Cluster.Repository(), "examples", "two-loops");

    public static void Run(Bench bench)
    {
        var sqp = Row(bench, "SQP as it stands, with restarts and a front", null);
        Row(bench, "SQP, ten starts alone", sqp, OnePlan, "energy.restart_rounds=0");
        Row(bench, "genetic algorithm", sqp, Ga, OnePlan, "search.evaluations=120000");
        Row(bench, "fixed headway 1", sqp, Fixed, OnePlan);
        Row(bench, "fixed headway 2", sqp, Fixed, OnePlan, "energy.fixed_interchange_dwell_s=90");
        Row(bench, "fixed headway, quickest ways only", sqp, Fixed, OnePlan, "energy.detour_s=0");
        Row(bench, "fixed headway, best pace", sqp, Fixed, OnePlan, "energy.fixed_runs=optimised");
        Bengaluru(bench);
    }

    /// <summary>The spread over ten seeds, as in the paper's Table 7.</summary>
    public static void Seeds(Bench bench)
    {
        foreach (var method in new[] { Fixed, "energy.method=sqp", Ga })
        {
            double[] found =
            [
                .. Enumerable
                    .Range(1, 10)
                    .Select(seed =>
                        (double)Recommended(bench.Solve("energy", TwoLoops, method, $"--seed={seed}"))["objective"]!
                    ),
            ];
            var mean = found.Average();
            Console.WriteLine(
                $"{method}: mean {mean:N3}, σ {Math.Sqrt(found.Sum(value => (value - mean) * (value - mean)) / (found.Length - 1)):N3}, from {found.Min():N3} to {found.Max():N3}"
            );
        }
    }

    private static JsonNode Recommended(Solved run) =>
        run.Result["plans"]!.AsArray().Single(plan => (string)plan!["plan"]! == (string)run.Result["recommended"]!)!;

    private static JsonNode Row(Bench bench, string name, JsonNode? sqp, params string[] settings)
    {
        var run = bench.Solve("energy", TwoLoops, settings);
        var plan = Recommended(run);
        double Of(string column) => (double)plan[column]!;
        Console.WriteLine(
            $"{name}: objective {Of("objective"):N3}, {run.Process.Seconds:N1} s, {3.6e6 * Of("energy_kwh"):0.000e0} J, {Of("delivered"):N0} finished, "
                + $"{Of("still_travelling"):N0} did not, travel {60 * Of("travel_min"):0.000e0} s, left waiting {60 * Of("left_waiting_min"):0.000e0} s"
                + (
                    sqp is null
                        ? ""
                        : $"; SQP's objective is {(double)sqp["objective"]! / Of("objective") - 1:+0.00%;-0.00%} and its energy {(double)sqp["energy_kwh"]! / Of("energy_kwh") - 1:+0.0%;-0.0%}"
                )
        );
        return plan;
    }

    /// <summary>
    /// In this process, since a window's time cannot be seen from outside. Each round is one window, for the whole
    /// front.
    /// </summary>
    private static void Bengaluru(Bench bench)
    {
        var folder = bench.NewFolder();
        Bench.RailGrid("import", "gtfs", bench.Data("raw", "bengaluru", "gtfs-2024"), "--out", folder);
        Bench.RailGrid(
            "import",
            "demand",
            bench.Data("raw", "bengaluru", "stationpair-hourly.parquet"),
            "--into",
            folder,
            "--time-is",
            "exit",
            "--aliases",
            bench.Data("raw", "bengaluru", "aliases.csv"),
            "--drop-unmatched",
            "--week-of",
            "2025-08-04"
        );
        var scenario = new ScenarioFolder(
            folder,
            ["period.start=08:30", "period.end=09:30", "period.day=Tue", "trains.capacity=1626"],
            _ => { }
        ).Read();

        var clock = Stopwatch.StartNew();
        var search = new EnergyProblem(scenario).Begin(seed: 1);
        foreach (var round in search.Rounds())
        {
            var results = new byte[round.Units.Count][];
            Parallel.For(
                0,
                results.Length,
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                unit => results[unit] = round.Units[unit].Step.Run(round.Units[unit].Input, CancellationToken.None)
            );
            foreach (var (unit, result) in round.Units.Zip(results))
                unit.Accept(result);
            Console.WriteLine($"Bengaluru, {search.Status.Stage}: {clock.Elapsed.TotalSeconds:N1} s");
            clock.Restart();
        }
        var solution = search.Conclude(complete: true);
        foreach (var (index, plan) in solution.Plans.Index())
        {
            double Change(params string[] columns) =>
                columns.Sum(plan.Figures.Number) / columns.Sum(solution.Today!.Number) - 1;
            Console.WriteLine(
                $"weights times {plan.Figures["weight_factor"]}{(index == solution.Recommended ? " (recommended)" : "")}: {plan.Figures.Number("energy_kwh"):N0} kWh, "
                    + $"{Change("energy_kwh"):+0.0%;-0.0%} on today's {solution.Today!.Number("energy_kwh"):N0}; passenger time {Change("travel_min", "left_waiting_min"):+0.0%;-0.0%}"
            );
        }
    }
}
