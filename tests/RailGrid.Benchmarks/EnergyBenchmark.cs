using System.Diagnostics;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Formats;
using RailGrid.Planners.Energy;

namespace RailGrid.Benchmarks;

/// <summary>The paper's case by each method, and Bengaluru's peak hour by rolling horizon.</summary>
internal static class EnergyBenchmark
{
    private const double JoulesPerKwh = 3.6e6;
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
            var runs = Enumerable
                .Range(1, 10)
                .Select(seed => bench.Solve("energy", TwoLoops, method, $"--seed={seed}"));
            double[] found = [.. runs.Select(run => (double)Recommended(run)["objective"]!)];
            var mean = found.Average();
            var deviation = Math.Sqrt(found.Sum(value => (value - mean) * (value - mean)) / (found.Length - 1));
            Console.WriteLine($"{method}: mean {mean:N3}, σ {deviation:N3}, from {found.Min():N3} to {found.Max():N3}");
        }
    }

    private static JsonNode Recommended(Solved run) =>
        run.Result["plans"]!.AsArray().Single(plan => (string)plan!["plan"]! == (string)run.Result["recommended"]!)!;

    private static JsonNode Row(Bench bench, string name, JsonNode? sqp, params string[] settings)
    {
        var run = bench.Solve("energy", TwoLoops, settings);
        var plan = Recommended(run);
        double Of(string column) => (double)plan[column]!;
        var line =
            $"{name}: objective {Of("objective"):N3}, {run.Process.Seconds:N1} s, "
            + $"{JoulesPerKwh * Of("energy_kwh"):0.000e0} J, "
            + $"{Of("delivered"):N0} finished, {Of("still_travelling"):N0} did not, "
            + $"travel {60 * Of("travel_min"):0.000e0} s, left waiting {60 * Of("left_waiting_min"):0.000e0} s";
        if (sqp is not null)
        {
            double SqpsChange(string column) => (double)sqp[column]! / Of(column) - 1;
            line +=
                $"; SQP's objective is {SqpsChange("objective"):+0.00%;-0.00%} "
                + $"and its energy {SqpsChange("energy_kwh"):+0.0%;-0.0%}";
        }
        Console.WriteLine(line);
        return plan;
    }

    /// <summary>
    /// In this process, since a window's time cannot be seen from outside. Each round is one window, for the whole
    /// front.
    /// </summary>
    private static void Bengaluru(Bench bench)
    {
        string[] peak = ["period.start=08:30", "period.end=09:30", "period.day=Tue", "trains.capacity=1626"];
        var scenario = new ScenarioFolder(ImportBengaluru(bench), peak, _ => { }).Read();

        var clock = Stopwatch.StartNew();
        var search = new EnergyProblem(scenario).Begin(seed: 1);
        foreach (var round in search.Rounds())
        {
            InProcess.Run(round.Units);
            Console.WriteLine($"Bengaluru, {search.Status.Stage}: {clock.Elapsed.TotalSeconds:N1} s");
            clock.Restart();
        }
        var solution = search.Conclude(complete: true);
        foreach (var (index, plan) in solution.Plans.Index())
        {
            double Change(params string[] columns) =>
                columns.Sum(plan.Figures.Number) / columns.Sum(solution.Today!.Number) - 1;
            var mark = index == solution.Recommended ? " (recommended)" : "";
            Console.WriteLine(
                $"weights times {plan.Figures["weight_factor"]}{mark}: {plan.Figures.Number("energy_kwh"):N0} kWh, "
                    + $"{Change("energy_kwh"):+0.0%;-0.0%} on today's {solution.Today!.Number("energy_kwh"):N0}; "
                    + $"passenger time {Change("travel_min", "left_waiting_min"):+0.0%;-0.0%}"
            );
        }
    }

    private static string ImportBengaluru(Bench bench)
    {
        string Raw(string name) => bench.Data("raw", "bengaluru", name);
        var folder = bench.NewFolder();
        Bench.RailGrid("import", "gtfs", Raw("gtfs-2024"), "--out", folder);
        string[] stations = ["--aliases", Raw("aliases.csv"), "--drop-unmatched"];
        string[] times = ["--time-is", "exit", "--week-of", "2025-08-04"];
        Bench.RailGrid([
            "import",
            "demand",
            Raw("stationpair-hourly.parquet"),
            "--into",
            folder,
            .. stations,
            .. times,
        ]);
        return folder;
    }
}
