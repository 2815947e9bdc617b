using System.Diagnostics;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>A finished process.</summary>
internal sealed record Timed(double Seconds, double PeakMegabytes, string Output, string Error);

/// <summary>A finished <c>railgrid</c> run and its result folder.</summary>
internal sealed record Solved(Timed Process, string Folder)
{
    public JsonNode Result { get; } = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "result.json")))!;

    public (double First, double Second) Today =>
        (
            (double)Result["today"]![(string)Result["objectives"]![0]!]!,
            (double)Result["today"]![(string)Result["objectives"]![1]!]!
        );

    /// <summary>The figures of the recommended plan. Null if today's timetable is to be kept.</summary>
    public JsonNode? Recommended =>
        Result["plans"]!.AsArray().FirstOrDefault(plan => (string?)plan!["plan"] == (string?)Result["recommended"]);

    public double SolverSeconds => (double)Result["seconds"]!;

    public (double First, double Second)[] Front =>
        Bench.Points(File.ReadAllText(Path.Combine(Folder, "front.csv")), firstColumn: 1);
}

/// <summary>
/// Runs RailGrid and the baselines as a user would, one after the other, so that every ratio comes from one machine at
/// one time.
/// </summary>
internal sealed class Bench(string material) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("railgrid-bench");
    private int folders;

    public static int Seeds =>
        int.TryParse(Environment.GetEnvironmentVariable("RAILGRID_SEEDS"), out var seeds) ? seeds : 5;

    public static string Reference(params string[] path) =>
        Path.Combine([Clusters.Cluster.Repository(), "reference", .. path]);

    /// <summary>Where a real network, or a published file, belongs.</summary>
    public string PlaceOf(params string[] path) => Path.Combine([material, "data", .. path]);

    /// <summary>An example, a synthetic scenario, or else a real one.</summary>
    public string Data(params string[] path)
    {
        var example = Path.Combine([Clusters.Cluster.Repository(), "examples", .. path]);
        return Array.Find([example, Reference(["synthetic", .. path]), PlaceOf(path)], Path.Exists)
            ?? throw new FileNotFoundException($"{PlaceOf(path)} is missing. docs/benchmarks.md says how to get it.");
    }

    /// <summary>For a network that <c>prepare</c> cannot build. The rest of a benchmark runs without it.</summary>
    public bool Has(string name)
    {
        var isThere = Directory.Exists(PlaceOf(name));
        if (!isThere)
            Console.WriteLine($"left out: {PlaceOf(name)} is missing");
        return isThere;
    }

    public string NewFolder()
    {
        folders++;
        return Path.Combine(scratch.FullName, $"{folders}");
    }

    public Scenario Read(string name, params string[] settings) =>
        new ScenarioFolder(Data(name), settings, _ => { }).Read();

    public static Timed Baseline(params string[] arguments) =>
        Run("python3", [Reference("baselines", "run.py"), .. arguments]);

    public static Timed RailGrid(params string[] arguments) => RailGridOf(AppContext.BaseDirectory, arguments);

    /// <summary>Returns the scenario's folder.</summary>
    public string Import(string feed)
    {
        var scenario = NewFolder();
        RailGrid("import", "gtfs", feed, "--out", scenario);
        return scenario;
    }

    /// <param name="words">Options as they are, and settings as <c>table.key=value</c>.</param>
    public Solved Solve(string problem, string scenario, params string[] words) =>
        SolveWith(AppContext.BaseDirectory, problem, scenario, words);

    /// <param name="build">The folder of its <c>railgrid.dll</c>.</param>
    public Solved SolveWith(string build, string problem, string scenario, params string[] words)
    {
        var folder = NewFolder();
        var options = words.SelectMany(word => word.StartsWith('-') ? [word] : new[] { "--set", word });
        return new Solved(RailGridOf(build, ["solve", problem, scenario, "--out", folder, .. options]), folder);
    }

    /// <summary>Two neighbouring columns of a CSV text.</summary>
    public static (double First, double Second)[] Points(string csv, int firstColumn = 0) =>
        [
            .. csv.Trim()
                .Split('\n')
                .Skip(1)
                .Select(row => row.Split(','))
                .Select(cells => (double.Parse(cells[firstColumn]), double.Parse(cells[firstColumn + 1]))),
        ];

    public static ParetoArchive Archive((double First, double Second)[] front) =>
        ParetoArchive.FromOutline([.. front.Select(plan => new Fitness(plan.First, plan.Second))]);

    public static double FirstNumber(string text) =>
        double.Parse(text.Split(' ').First(word => double.TryParse(word, out _)));

    /// <summary>Of a baseline that ends with "N things in S s".</summary>
    public static double Pace(string report) =>
        FirstNumber(report) / FirstNumber(report[report.IndexOf(" in ", StringComparison.Ordinal)..]);

    /// <summary>Calls a second, after a second to warm up.</summary>
    public static double Rate(Action call)
    {
        double Measure(double seconds)
        {
            var clock = Stopwatch.StartNew();
            var calls = 0;
            for (; clock.Elapsed.TotalSeconds < seconds; calls++)
                call();
            return calls / clock.Elapsed.TotalSeconds;
        }
        Measure(1);
        return Measure(2);
    }

    public static T Median<T>(int runs, Func<T> run, Func<T, double> by) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(by).ToList()[runs / 2];

    public void Dispose() => scratch.Delete(recursive: true);

    public static Timed Run(string program, string[] arguments, bool mayFail = false)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        var peak = 0L;
        while (!process.WaitForExit(100))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }
        return process.ExitCode == 0 || mayFail
            ? new Timed(clock.Elapsed.TotalSeconds, peak / 1e6, output.Result, error.Result)
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {error.Result}");
    }

    public static Timed RailGridOf(string build, params string[] arguments) =>
        Run("dotnet", [Path.Combine(build, "railgrid.dll"), .. arguments]);
}
