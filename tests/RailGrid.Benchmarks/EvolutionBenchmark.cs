namespace RailGrid.Benchmarks;

/// <summary>The routing methods other than enumeration.</summary>
internal static class EvolutionBenchmark
{
    /// <summary>Costs in files are rounded to this.</summary>
    private const double Cent = 0.01;

    public static void Run(Bench bench)
    {
        Guangzhou(bench);
        Bart(bench);
        Milp(bench);
        Staged(bench);
    }

    private static double Weighted(Solved run) => run.Front.Min(plan => plan.First + plan.Second);

    private static void Guangzhou(Bench bench)
    {
        var guangzhou = bench.Data("guangzhou-line3");
        var slowest = 0.0;
        var exact = Bench.Points(File.ReadAllText(Path.Combine(guangzhou, "exact_front.csv")));
        for (var seed = 1; seed <= 5; seed++)
        {
            var run = bench.Solve("routes", guangzhou, "routes.method=evolve", $"--seed={seed}");
            var found = Bench.Archive(run.Front);
            slowest = Math.Max(slowest, run.Process.Seconds);
            var worst = exact.Max(plan => found.BestWithin(plan.First + Cent) / plan.Second - 1);
            Console.WriteLine(
                $"Guangzhou, seed {seed}: {run.Process.Seconds:N1} s, at worst {worst:P2} above an exact plan"
            );
        }

        // The whole baseline takes about an hour, so its pace is measured on a coarser grid of the same network.
        var sample = Bench.Baseline("routes", guangzhou, "routes.step_s=120", "routes.max_headway_s=600");
        var scored = Bench.FirstNumber(sample.Error);
        var all = Bench.FirstNumber(Bench.Baseline("count", guangzhou).Error);
        var seconds = all / Bench.Pace(sample.Error);
        Console.WriteLine(
            $"baseline: {scored:N0} timetables scored, so about {seconds:N0} s for all {all:N0}: "
                + $"{seconds / slowest:N0} times the slowest seed"
        );
    }

    private static void Bart(Bench bench)
    {
        var bart = bench.Solve("routes", bench.Data("bart-thursday"), "period.start=07:30", "period.end=08:30");
        var change = Bench.Archive(bart.Front).BestWithin(bart.Today.First) / bart.Today.Second - 1;
        Console.WriteLine(
            $"BART: {bart.Process.Seconds:N1} s, {bart.Process.PeakMegabytes:N0} MB, "
                + $"{change:P1} passenger time at no more cost"
        );
    }

    private static void Milp(Bench bench)
    {
        var milp = bench.Solve("routes", bench.Data("four-stations"), "trains.capacity=1000", "routes.method=milp");
        var enumerated = bench.Solve("routes", bench.Data("four-stations"), "trains.capacity=1000");
        var gap = (double)milp.Result["search"]!["gap"]!;
        Console.WriteLine(
            $"MILP: {Weighted(milp):N1} in {milp.Process.Seconds:N1} s, gap {gap:P2}; "
                + $"enumeration: {Weighted(enumerated):N1}"
        );
    }

    private static void Staged(Bench bench)
    {
        foreach (var name in new[] { "four-stations", "guangzhou-line3-north", "guangzhou-line3" })
        {
            var staged = bench.Solve("routes", bench.Data(name), "routes.method=staged");
            var integrated = Bench.Points(File.ReadAllText(bench.Data(name, "exact_front.csv")));
            var best = Bench.Archive(integrated);
            var onSum = 1 - integrated.Min(plan => plan.First + plan.Second) / Weighted(staged);
            var atEqualCost = staged.Front.Max(plan => 1 - best.BestWithin(plan.First + Cent) / plan.Second);
            Console.WriteLine(
                $"{name}: integrated gains {onSum:P2} on cost + passenger time, "
                    + $"and up to {atEqualCost:P1} of passenger time at equal cost"
            );
        }
    }
}
