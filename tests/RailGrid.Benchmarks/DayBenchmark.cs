using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>Whole days against the real timetables.</summary>
internal static class DayBenchmark
{
    private const string Bengaluru = "bengaluru-week";

    public static void Run(Bench bench)
    {
        Report("Bengaluru", bench.Solve("day", bench.Data(Bengaluru)));
        Report("BART", bench.Solve("day", bench.Data("bart-thursday")));
    }

    /// <summary>Each day alone, then all seven in one job.</summary>
    public static void Week(Bench bench)
    {
        var singles = Core.Week.Each.ToDictionary(
            day => day,
            day => Report($"{day}", bench.Solve("day", bench.Data(Bengaluru), $"period.day={day}"))
        );
        var week = bench.Solve("day", bench.Data(Bengaluru), "day.days=all");
        var same = singles.All(day =>
            Directory
                .GetFiles(day.Value.Folder, "*.csv", SearchOption.AllDirectories)
                .All(path =>
                    File.ReadAllBytes(path)
                        .SequenceEqual(
                            File.ReadAllBytes(
                                Path.Combine(
                                    week.Folder,
                                    "days",
                                    $"{day.Key}",
                                    Path.GetRelativePath(day.Value.Folder, path)
                                )
                            )
                        )
                )
        );
        Console.WriteLine(
            $"seven days: {week.Process.Seconds:N0} s, {week.Process.PeakMegabytes:N0} MB, "
                + $"{week.Process.Seconds / singles[Days.Tue].Process.Seconds:N2} times Tuesday, same plans: {same}"
        );
    }

    /// <summary>At equal evaluations. Objectives are shares of today's, and the corner is 20% above it.</summary>
    public static void Methods(Bench bench)
    {
        foreach (
            var (method, model) in new[]
            {
                ("nscma", "network"),
                ("aansga2", "network"),
                ("nsga2", "network"),
                ("nscma", "line-by-line"),
            }
        )
        {
            var runs = Enumerable
                .Range(1, 5)
                .Select(seed =>
                    bench.Solve(
                        "day",
                        bench.Data(Bengaluru),
                        $"day.method={method}",
                        $"day.model={model}",
                        "search.evaluations=100000",
                        "search.patience=0",
                        $"--seed={seed}"
                    )
                )
                .ToList();
            var volumes = runs.ConvertAll(run => Bench.Archive([.. Relative(run)]).Hypervolume(new Fitness(1.2, 1.2)));
            var gain = runs.Average(run => 1 - Relative(run).Min(plan => Math.Max(plan.First, plan.Second)));
            Console.WriteLine(
                $"{method}, {model}: hypervolume {volumes.Average():N4} ({volumes.Min():N4} to {volumes.Max():N4}), "
                    + $"{gain:P1} better on both, {runs.Average(run => run.Process.Seconds):N1} s"
            );
        }
    }

    private static IEnumerable<(double First, double Second)> Relative(Solved run) =>
        run.Front.Select(plan => (plan.First / run.Today.First, plan.Second / run.Today.Second));

    private static Solved Report(string name, Solved run)
    {
        var (cost, minutes) = Relative(run).MinBy(plan => Math.Max(plan.First, plan.Second));
        Console.WriteLine(
            $"{name}: {run.Process.Seconds:N0} s, {run.Process.PeakMegabytes:N0} MB, cost {cost - 1:P1}, "
                + $"passenger time {minutes - 1:P1}, "
                + $"model error {(double)run.Result["search"]!["model_error"]!:P1}"
        );
        return run;
    }
}
