using System.Text.Json.Nodes;
using RailGrid.Clusters;

namespace RailGrid.Benchmarks;

/// <summary>The paper's case by each method, and real feeds by rolling horizon.</summary>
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
    }

    /// <summary>SQP's lead over the better of the two fixed headways, seed by seed.</summary>
    public static void Seeds(Bench bench)
    {
        for (var seed = 1; seed <= 5; seed++)
        {
            double Objective(params string[] settings) =>
                (double)Recommended(bench.Solve("energy", TwoLoops, [.. settings, $"--seed={seed}"]))["objective"]!;
            var sqp = Objective();
            var scheduled = Objective(Fixed, OnePlan);
            var longer = Objective(Fixed, OnePlan, "energy.fixed_interchange_dwell_s=90");
            Console.WriteLine(
                $"seed {seed}: SQP {sqp:N3}, fixed headways {scheduled:N3} and {longer:N3}, "
                    + $"lead {1 - sqp / Math.Min(scheduled, longer):P1}"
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

    /// <summary>From each feed to a plan, with no editing: a peak hour, and the whole day.</summary>
    public static void Feeds(Bench bench)
    {
        var bengaluru = RealScenarios.ImportBengaluru(bench);
        var bart = RealScenarios.ImportBart(bench);
        Report(bench, "Bengaluru's peak", bengaluru, "period.start=08:30", "period.end=09:30");
        Report(bench, "Bengaluru", bengaluru);
        Report(bench, "BART's peak", bart, "period.start=08:00", "period.end=09:00");
        Report(bench, "BART", bart);
        foreach (var (feed, passengers) in new[] { ("caltrain-2017", 60_000), ("hyderabad-2026", 480_000) })
        {
            var scenario = bench.Import(bench.Data("raw", "feeds", $"{feed}.zip"));
            SyntheticDemand.Write(scenario, passengers);
            Report(bench, feed, scenario);
        }
    }

    private static void Report(Bench bench, string name, string scenario, params string[] settings)
    {
        var run = bench.Solve("energy", scenario, settings);
        var plan = Recommended(run);
        var today = run.Result["today"]!;
        string Change(string column, string? against = null) =>
            $"{(double)plan[column]! / (double)today[against ?? column]! - 1:+0.00%;-0.00%;0.00%}";
        Console.WriteLine(
            $"{name}: energy {Change("energy_kwh")}, slowed alike {Change("even_slowing_kwh", "energy_kwh")}, "
                + $"passenger time {Change("passenger_min")}, expected {Change("expected_passenger_min")}, "
                + $"{plan["conflicts"]} conflicts ({today["conflicts"]}), {plan["trainsets"]} trainsets "
                + $"({today["trainsets"]}), {run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB"
        );
    }
}
