namespace RailGrid.Benchmarks;

/// <summary>The routing methods other than enumeration.</summary>
internal static class EvolutionBenchmark
{
    public static void Run(Bench bench)
    {
        var guangzhou = bench.Data("guangzhou-line3");
        var slowest = 0.0;
        var exact = Bench.Points(File.ReadAllText(Path.Combine(guangzhou, "exact_front.csv")));
        for (var seed = 1; seed <= 5; seed++)
        {
            var run = bench.Solve("routes", guangzhou, "routes.method=evolve", $"--seed={seed}");
            var found = Bench.Archive(run.Front);
            slowest = Math.Max(slowest, run.Process.Seconds);
            Console.WriteLine(
                $"Guangzhou, seed {seed}: {run.Process.Seconds:N1} s, at worst {exact.Max(plan => found.BestWithin(plan.First + 0.01) / plan.Second - 1):P2} above an exact plan"
            );
        }

        // The whole baseline takes about an hour, so its pace is measured on a coarser grid of the same network.
        var sample = bench.Baseline("routes", guangzhou, "routes.step_s=120", "routes.max_headway_s=600");
        var scored = Bench.FirstNumber(sample.Error);
        var all = Bench.FirstNumber(bench.Baseline("count", guangzhou).Error);
        var seconds = all / Bench.Pace(sample.Error);
        Console.WriteLine(
            $"baseline: {scored:N0} timetables scored, so about {seconds:N0} s for all {all:N0}: {seconds / slowest:N0} times the slowest seed"
        );

        var bart = bench.Solve("routes", bench.Data("bart-thursday"), "period.start=07:30", "period.end=08:30");
        var today = bart.Today;
        Console.WriteLine(
            $"BART: {bart.Process.Seconds:N1} s, {bart.Process.PeakMegabytes:N0} MB, {Bench.Archive(bart.Front).BestWithin(today.First) / today.Second - 1:P1} passenger time at no more cost"
        );

        double Weighted(Solved run) => run.Front.Min(plan => plan.First + plan.Second);
        var milp = bench.Solve("routes", bench.Data("four-stations"), "trains.capacity=1000", "routes.method=milp");
        Console.WriteLine(
            $"MILP: {Weighted(milp):N1} in {milp.Process.Seconds:N1} s, gap {(double)milp.Result["search"]!["gap"]!:P2}; "
                + $"enumeration: {Weighted(bench.Solve("routes", bench.Data("four-stations"), "trains.capacity=1000")):N1}"
        );

        foreach (var name in new[] { "four-stations", "guangzhou-line3-north", "guangzhou-line3" })
        {
            var staged = bench.Solve("routes", bench.Data(name), "routes.method=staged");
            var integrated = Bench.Points(File.ReadAllText(bench.Data(name, "exact_front.csv")));
            var best = Bench.Archive(integrated);
            Console.WriteLine(
                $"{name}: integrated gains {1 - integrated.Min(plan => plan.First + plan.Second) / Weighted(staged):P2} on cost + passenger time, "
                    + $"and up to {staged.Front.Max(plan => 1 - best.BestWithin(plan.First + 0.01) / plan.Second):P1} of passenger time at equal cost"
            );
        }
    }
}
