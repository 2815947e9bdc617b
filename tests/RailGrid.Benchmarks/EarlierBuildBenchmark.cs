namespace RailGrid.Benchmarks;

/// <summary>This build against an earlier one, taking turns, so that the machine's drift falls on both.</summary>
internal static class EarlierBuildBenchmark
{
    private const string Variable = "RAILGRID_EARLIER";

    /// <summary>The folder of its programs. Null if none is named.</summary>
    public static string? Build =>
        Environment.GetEnvironmentVariable(Variable) is { } checkout
            ? Path.Combine(checkout, "tests", "RailGrid.Benchmarks", "bin", "Release", "net10.0")
            : null;

    public static void StartUp(Bench bench)
    {
        var scenario = bench.Data("four-stations");
        if (BuildOrSkip() is { } earlier)
        {
            Compare(
                "four-stations",
                earlier,
                build => bench.SolveWith(build, "routes", scenario).Process.Seconds,
                turns: 9
            );
        }
    }

    public static void Run(Bench bench)
    {
        if (BuildOrSkip() is not { } earlier)
            return;
        double Solving(string build, string planner, string[] settings) =>
            bench.SolveWith(build, planner, bench.Data("bengaluru-week"), settings).Process.Seconds;

        Compare("kernel, 1,000 evaluations", earlier, build => 1000 / KernelRate(bench, build));
        Compare("enumerate", earlier, build =>
            Solving(build, "routes", [.. EnumerationBenchmark.Peak, "routes.method=enumerate"])
        );
        Compare("day", earlier, build => Solving(build, "day", []));
    }

    public static string? BuildOrSkip()
    {
        if (Build is null)
            Console.WriteLine($"skipped: set {Variable} to another checkout, built with -c Release");
        return Build;
    }

    private static double KernelRate(Bench bench, string build)
    {
        // The first release looks for its baselines beside its data.
        var material = Directory.CreateDirectory(bench.NewFolder()).FullName;
        Directory.CreateSymbolicLink(Path.Combine(material, "baselines"), Bench.Reference("baselines"));
        Directory.CreateSymbolicLink(Path.Combine(material, "data"), Path.GetFullPath(bench.PlaceOf()));
        var report = Bench.Run("dotnet", [Path.Combine(build, "RailGrid.Benchmarks.dll"), material, "kernel"]).Output;
        return Bench.FirstNumber(report[report.IndexOf("kernel:", StringComparison.Ordinal)..]);
    }

    private static void Compare(string name, string earlier, Func<string, double> seconds, int turns = 3)
    {
        var before = new List<double>();
        var now = new List<double>();
        for (var turn = 0; turn < turns; turn++)
        {
            before.Add(seconds(earlier));
            now.Add(seconds(AppContext.BaseDirectory));
        }
        before.Sort();
        now.Sort();
        Console.WriteLine(
            $"{name}: {now[turns / 2]:N2} s ({now[0]:N2} to {now[^1]:N2}) against {before[turns / 2]:N2} s "
                + $"({before[0]:N2} to {before[^1]:N2}), {now[turns / 2] / before[turns / 2]:N2} times as long"
        );
    }
}
