namespace RailGrid.Benchmarks;

/// <summary>This build against an earlier one, taking turns, so that the machine's drift falls on both.</summary>
internal static class EarlierBuildBenchmark
{
    private const string Variable = "RAILGRID_EARLIER";
    private const int Turns = 3;

    public static void Run(Bench bench)
    {
        if (Environment.GetEnvironmentVariable(Variable) is not { } checkout)
        {
            Console.WriteLine($"skipped: set {Variable} to another checkout, built with -c Release");
            return;
        }
        var earlier = Path.Combine(checkout, "tests", "RailGrid.Benchmarks", "bin", "Release", "net10.0");
        double Solving(string build, string planner, IEnumerable<string> settings)
        {
            string[] command = ["solve", planner, bench.Data("bengaluru-week"), "--out", bench.NewFolder()];
            var options = settings.SelectMany(setting => new[] { "--set", setting });
            return Bench.Run("dotnet", [Path.Combine(build, "railgrid.dll"), .. command, .. options]).Seconds;
        }

        Compare("kernel, 1,000 evaluations", earlier, build => 1000 / KernelRate(bench, build));
        Compare("enumerate", earlier, build =>
            Solving(build, "routes", [.. EnumerationBenchmark.Peak, "routes.method=enumerate"])
        );
        Compare("day", earlier, build => Solving(build, "day", []));
    }

    private static double KernelRate(Bench bench, string build)
    {
        var report = Bench
            .Run("dotnet", [Path.Combine(build, "RailGrid.Benchmarks.dll"), bench.Material, "kernel"])
            .Output;
        return Bench.FirstNumber(report[report.IndexOf("kernel:", StringComparison.Ordinal)..]);
    }

    private static void Compare(string name, string earlier, Func<string, double> seconds)
    {
        var before = new List<double>();
        var now = new List<double>();
        for (var turn = 0; turn < Turns; turn++)
        {
            before.Add(seconds(earlier));
            now.Add(seconds(AppContext.BaseDirectory));
        }
        before.Sort();
        now.Sort();
        Console.WriteLine(
            $"{name}: {now[Turns / 2]:N2} s ({now[0]:N2} to {now[^1]:N2}) against {before[Turns / 2]:N2} s "
                + $"({before[0]:N2} to {before[^1]:N2}), {now[Turns / 2] / before[Turns / 2]:N2} times as long"
        );
    }
}
