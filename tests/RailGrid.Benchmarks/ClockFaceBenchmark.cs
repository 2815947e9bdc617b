using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.ClockFace;

namespace RailGrid.Benchmarks;

/// <summary>
/// The instances of TimPassLib against their records, by the independent scorer; and real days as clock faces.
/// </summary>
internal static class ClockFaceBenchmark
{
    /// <summary>Of the long run.</summary>
    private const int Effort = 4;

    /// <summary>Five seeds each, and then CP-SAT for as long as the slowest took.</summary>
    public static void Instances(Bench bench)
    {
        foreach (var (name, record) in Records(bench))
        {
            var scenario = Import(bench, name);
            var runs = Enumerable
                .Range(1, Bench.Seeds)
                .Select(seed => bench.Solve("clock-face", scenario, $"--seed={seed}"))
                .ToList();
            var totals = runs.Select(run => Score(bench, name, EventsOf(run))).Order().ToList();
            var seconds = runs.Max(run => run.Process.Seconds);
            Console.WriteLine(
                $"  {name}: median {Against(totals[totals.Count / 2], record)}, best {Against(totals[0], record)}, "
                    + $"worst {Against(totals[^1], record)}, at most {seconds:N0} s and "
                    + $"{runs.Max(run => run.Process.PeakMegabytes):N0} MB"
            );
            Console.WriteLine($"    CP-SAT with fixed routes: {FixedRoutesIn(bench, name, scenario, seconds, record)}");
        }
    }

    /// <summary>Keeps each timetable beside the instances, so that a record can be shown.</summary>
    public static void Long(Bench bench)
    {
        foreach (var (name, record) in Records(bench))
        {
            var run = bench.Solve("clock-face", Import(bench, name), $"--effort={Effort}");
            var kept = bench.PlaceOf($"{name}-events.csv");
            File.Copy(EventsOf(run), kept, overwrite: true);
            Console.WriteLine(
                $"  {name}: {Against(Score(bench, name, kept), record)} in {run.Process.Seconds:N0} s, kept as {kept}"
            );
        }
    }

    /// <summary>Caltrain publishes no journeys, so it gets made-up ones.</summary>
    public static void Caltrain(Bench bench)
    {
        var scenario = bench.Import(bench.Data("raw", "feeds", "caltrain-2017.zip"));
        SyntheticDemand.Write(scenario, passengers: 60_000, leastCalls: 30);
        SharedTrackBenchmark.EachSeed(bench, scenario);
    }

    private static IEnumerable<(string Name, double Record)> Records(Bench bench) =>
        from row in File.ReadLines(bench.Data("timpasslib", "records.csv")).Skip(1)
        let cells = row.Split(',')
        select (cells[0], double.Parse(cells[1]));

    private static string Import(Bench bench, string name)
    {
        var scenario = bench.NewFolder();
        Bench.RailGrid("import", "timpasslib", bench.Data("timpasslib", name), "--out", scenario);
        return scenario;
    }

    private static string EventsOf(Solved run) => Path.Combine(run.Folder, "plans", "p001", "events.csv");

    /// <summary>The scorer fails on any fault.</summary>
    private static double Score(Bench bench, string name, string events) =>
        (double)
            JsonNode.Parse(
                Bench.Run("python3", [Bench.Reference("periodic.py"), bench.Data("timpasslib", name), events]).Output
            )!["total"]!;

    private static string Against(double total, double record) =>
        $"{total:N0} ({total / record - 1:+0.000%;-0.000%;0%})";

    private static string FixedRoutesIn(Bench bench, string name, string folder, double seconds, double record)
    {
        var scenario = new ScenarioFolder(folder, [], _ => { }).Read();
        var instance = PeriodicInstance.Of(scenario)!;
        if (FixedRoutes.Solve(new InstanceModel(scenario, instance), seconds) is not { } times)
            return "no timetable";
        var events = Path.Combine(folder, "fixed-routes.csv");
        File.WriteAllLines(events, times.Select((time, own) => $"{instance.IdOf(own)}; {time}"));
        return Against(Score(bench, name, events), record);
    }
}
