namespace RailGrid.Benchmarks;

/// <summary>The exact front of Bengaluru's peak hour, as whole processes.</summary>
internal static class EnumerationBenchmark
{
    public static readonly string[] Peak =
    [
        "period.start=08:30",
        "period.end=09:30",
        "routes.max_routings=3",
        "routes.min_headway_s=240",
        "routes.step_s=120",
    ];

    public static void Run(Bench bench)
    {
        var scenario = bench.Data("bengaluru-week");
        var baseline = Bench.Baseline(["routes", scenario, .. Peak]);
        Console.WriteLine($"baseline: {baseline.Seconds:N1} s");

        Solved Solve(int threads)
        {
            var run = Bench.Median(
                3,
                () => bench.Solve("routes", scenario, [.. Peak, "routes.method=enumerate", $"--threads={threads}"]),
                run => run.Process.Seconds
            );
            Console.WriteLine(
                $"{threads} threads: {run.Process.Seconds:N2} s ({run.SolverSeconds:N2} s solving), "
                    + $"{run.Process.PeakMegabytes:N0} MB, "
                    + $"{baseline.Seconds / run.Process.Seconds:N1} times the baseline, same front: "
                    + $"{run.Front.SequenceEqual(Bench.Points(baseline.Output))}"
            );
            return run;
        }
        var one = Solve(1);
        var two = Solve(2);
        Console.WriteLine(
            $"two threads against one: {one.Process.Seconds / two.Process.Seconds:N2} times as a process, "
                + $"{one.SolverSeconds / two.SolverSeconds:N2} times solving"
        );
    }

    /// <summary>Five million timetables: too long for the tests.</summary>
    public static void Guangzhou(Bench bench)
    {
        var run = bench.Solve("routes", bench.Data("guangzhou-line3"));
        var same = run.Front.SequenceEqual(
            Bench.Points(File.ReadAllText(bench.Data("guangzhou-line3", "exact_front.csv")))
        );
        Console.WriteLine(
            $"{run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB, "
                + $"{run.Result["evaluations"]} scored, same front: {same}, {run.Result["search"]!.ToJsonString()}"
        );
    }
}
