using System.Text;
using RailGrid.Planners.FirstTrain;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>Xi'an against pagmo, and networks of other shapes and sizes.</summary>
internal static class FirstTrainBenchmark
{
    public static void Run(Bench bench)
    {
        if (bench.Has("xian-first-trains"))
            AgainstPagmo(bench);
        SolveOther(bench, "BART", bench.Data("bart-thursday"));
        SolveOther(bench, "Bengaluru", bench.Data("bengaluru-week"));
        SolveOther(bench, "500 stations", LargeNetwork(bench.NewFolder()));
    }

    private static void AgainstPagmo(Bench bench)
    {
        var xian = bench.Data("xian-first-trains");
        var corner = new Fitness(200, 5_659_554);
        var best = Bench.Archive(Bench.Points(File.ReadAllText(Path.Combine(xian, "best_known_front.csv"))));
        string Quality((double First, double Second)[] front)
        {
            var found = Bench.Archive(front);
            var better = front.Count(plan => plan.Second < best.BestWithin(plan.First) - 0.5);
            return $"{found.Hypervolume(corner) / best.Hypervolume(corner):P2} of the best known hypervolume, "
                + $"{1 - found.BestWithin(99) / corner.Second:P2} saved at deviation 99, {better} better plans";
        }

        // The first run compiles it.
        Bench.Baseline("first-train", xian, "1");
        var pagmo = Bench.Median(3, () => Bench.Baseline("first-train", xian), run => run.Seconds);
        Console.WriteLine($"pagmo: {pagmo.Seconds:N2} s, {Quality(Bench.Points(pagmo.Output))}");
        for (var seed = 1; seed <= 5; seed++)
        {
            var run = bench.Solve("first-train", xian, $"--seed={seed}");
            var seconds = run.Process.Seconds;
            Console.WriteLine(
                $"seed {seed}: {seconds:N2} s ({seconds / pagmo.Seconds:N2} of pagmo's), {Quality(run.Front)}"
            );
        }
        Evaluator(bench, Bench.Pace(pagmo.Error));
    }

    /// <param name="theirs">The baseline's evaluations a second.</param>
    private static void Evaluator(Bench bench, double theirs)
    {
        var problem = new FirstTrainProblem(bench.Read("xian-first-trains"));
        var random = new RandomStream(1);
        var kernel = new TravelTimeKernel(problem.Tables);
        var plans = Enumerable.Range(0, 1024).Select(_ => problem.Rules.Values.Select(random.Pick).ToArray()).ToArray();
        var next = 0;
        var ours = Bench.Rate(() =>
        {
            kernel.TravelMinutes(plans[next % plans.Length]);
            next++;
        });
        Console.WriteLine($"evaluator: {ours:N0} a second, {ours / theirs:N1} times the baseline's {theirs:N0}");
    }

    private static void SolveOther(Bench bench, string name, string folder)
    {
        var run = bench.Solve("first-train", folder);
        var saved = 1 - run.Front[^1].Second / run.Today.Second;
        Console.WriteLine(
            $"{name}: {run.Process.Seconds:N1} s, {run.Process.PeakMegabytes:N0} MB, "
                + $"{run.Front.Length} plans, up to {saved:P1} saved"
        );
    }

    /// <summary>
    /// Synthetic: 25 two-way lines of 24 stations, with 100 interchanges, and passengers between every pair.
    /// </summary>
    private static string LargeNetwork(string folder)
    {
        const int Lines = 25;
        var random = new RandomStream(1);
        int[] reaches = [1, 3, 7, 12];
        string[] StationsOf(int line)
        {
            // A line shares an interchange with the lines each reach before it and after it.
            var own = Enumerable.Range(0, 16).Select(k => $"S{line}-{k}");
            var shared = reaches.SelectMany(reach =>
                new[] { $"X{line}-{reach}", $"X{(line + Lines - reach) % Lines}-{reach}" }
            );
            return random.Shuffled(own.Concat(shared));
        }
        var lines = Enumerable.Range(0, Lines).Select(StationsOf).ToList();
        var stations = lines.SelectMany(line => line).Distinct().ToList();
        var calls = new StringBuilder();
        var firstTrains = new StringBuilder();
        foreach (var (line, direction) in Enumerable.Range(0, 2 * Lines).Select(pattern => Math.DivRem(pattern, 2)))
        {
            foreach (var (call, station) in (direction == 0 ? lines[line] : lines[line].Reverse()).Index())
                calls.Append($"L{line},{direction},{station},{(call == 0 ? 0 : 60 * random.Between(2, 3))},60\n");
            firstTrains.Append($"L{line},{direction},06:00,420,05:50,06:10\n");
        }

        Directory.CreateDirectory(folder);
        void Write(string file, string text) => File.WriteAllText(Path.Combine(folder, file), text);
        Write(
            "scenario.toml",
            "name = \"500 stations (synthetic)\"\n"
                + "[period]\nstart = \"05:50\"\nend = \"08:00\"\n[passengers]\nwalk_s = 180\n"
        );
        Write("stations.csv", "station\n" + string.Join('\n', stations));
        Write("lines.csv", "line,direction,station,run_s,dwell_s\n" + calls);
        Write("first_trains.csv", "line,direction,departure,headway_s,earliest,latest\n" + firstTrains);
        var demand = from a in stations from b in stations where a != b select $"{a},{b},{random.Between(1, 5)}\n";
        Write("demand.csv", "origin,destination,passengers\n" + string.Concat(demand));
        return folder;
    }
}
