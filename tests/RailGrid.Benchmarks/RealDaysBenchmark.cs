using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>What is left of a gain when trains run late, with and without planning for that.</summary>
internal static class RealDaysBenchmark
{
    private const string ForDelays = "reliability.plan_for_delays=true";
    private const string Expected = "expected_passenger_min";

    public static void Run(Bench bench)
    {
        var bengaluru = bench.Data("bengaluru-operations");
        var onPaper = Report("Bengaluru, on paper", bench.Solve("day", bengaluru));
        var forDelays = Report("Bengaluru, for delays", bench.Solve("day", bengaluru, ForDelays));
        Console.WriteLine($"  {forDelays.Process.Seconds / onPaper.Process.Seconds:N2} times as long");
        Compare("with a walk of 150 s", bengaluru, forDelays.Folder, "passengers.walk_s=150");

        var week = bench.Solve("day", bengaluru, ForDelays, "day.groups=[\"Mon-Wed\"]");
        var group = Report("Bengaluru, Mon-Wed", week with { Folder = Path.Combine(week.Folder, "days", "Mon-Wed") });
        Compare("on Thursday", bengaluru, group.Folder, "period.day=Thu");
        foreach (var day in Summary(group)["by_day"]!.AsArray())
            Console.WriteLine($"  {day!["day"]} at {day["demand_pct"]}%: expected {day[$"{Expected}_change_pct"]}%");

        string[] peak = ["period.start=07:30", "period.end=08:30"];
        Both(bench, "BART's peak", "routes", bench.Data("bart-thursday"), peak);
        if (bench.Has("xian-first-trains"))
            Both(bench, "Xi'an", "first-train", bench.Data("xian-first-trains"), []);
    }

    /// <summary>The plan for delays on the reference's own days, which takes it some minutes.</summary>
    public static void ByReference(Bench bench)
    {
        var bengaluru = bench.Data("bengaluru-operations");
        var run = Report("Bengaluru, for delays", bench.Solve("day", bengaluru, ForDelays));
        double Stressed(params string[] timetable)
        {
            string[] arguments = ["-B", Bench.Reference("stress.py"), bengaluru, .. timetable];
            return (double)JsonNode.Parse(Bench.Run("python3", arguments).Output)![Expected]!;
        }

        var today = Task.Run(() => Stressed());
        var plan = Stressed(Path.Combine(run.Folder, "plans", $"{run.Result["recommended"]}", "timetable.csv"));
        Console.WriteLine(
            $"  by the reference: {plan:N0} against {today.Result:N0}, {plan / today.Result - 1:+0.0%;-0.0%}"
        );
    }

    private static JsonNode Summary(Solved run) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(run.Folder, "result.json")))!;

    private static JsonNode Recommended(JsonNode result) =>
        result["plans"]!.AsArray().Single(plan => $"{plan!["plan"]}" == $"{result["recommended"]}")!;

    private static Solved Report(string name, Solved run)
    {
        Console.WriteLine($"{name}: {run.Process.Seconds:N0} s. {Summary(run)["answer"]}");
        return run;
    }

    private static void Compare(string name, string scenario, string result, string setting)
    {
        var compared = JsonNode.Parse(
            Bench.RailGrid("compare", scenario, "today", result, "--set", setting, "--json").Output
        )!;
        var changes = compared["change_pct"]!;
        Console.WriteLine($"  {name}: expected {changes[Expected]}%, on paper {changes["passenger_min"]}%");
    }

    /// <summary>Like with like: the best plan for delays whose first objective is no higher than the other's.</summary>
    private static void Both(Bench bench, string name, string planner, string scenario, string[] settings)
    {
        // Many samples, so that the luck of a few trains decides nothing.
        settings = [.. settings, "reliability.samples=200"];
        var onPaper = Report($"{name}, on paper", bench.Solve(planner, scenario, settings)).Result;
        var forDelays = Report($"{name}, for delays", bench.Solve(planner, scenario, [.. settings, ForDelays])).Result;

        var first = $"{onPaper["objectives"]![0]}";
        var limit = (double)Recommended(onPaper)[first]!;
        var rival = forDelays["plans"]!.AsArray().Last(plan => (double)plan![first]! <= limit)!;
        var changes = new[] { forDelays, onPaper }
            .Select(result => $"{result["objectives"]![1]}")
            .Select(column =>
                $"{column} {(double)rival[column]! / (double)onPaper["today"]![column]! - 1:+0.0%;-0.0%}"
            );
        Console.WriteLine($"  for delays, within {first} {limit:N0}: {string.Join(", ", changes)}");
    }
}
