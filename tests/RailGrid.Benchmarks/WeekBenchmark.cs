namespace RailGrid.Benchmarks;

/// <summary>Taiwan's week, and the default method against one CP-SAT model on the intercity corridor.</summary>
internal static class WeekBenchmark
{
    private const string Corridor = "intercity-corridor";

    public static void Run(Bench bench)
    {
        if (bench.Has("taiwan-hsr-week"))
            Console.WriteLine($"Taiwan: {Describe(bench.Solve("week", bench.Data("taiwan-hsr-week")))}");
        Console.WriteLine(
            $"51 trains: {Describe(bench.Solve("week", bench.Data(Corridor), "week.line_plan=line_plan_51.csv"))}"
        );
        var auto = bench.Solve("week", bench.Data(Corridor));
        Console.WriteLine($"150 trains: {Describe(auto)}");
        var whole = Monolithic(bench, "line_plan.csv", auto);
        Console.WriteLine($"150 trains, monolithic: {Describe(whole)}");
        Console.WriteLine(
            $"penalty: {Figure(auto, "penalty") / Figure(whole, "penalty"):N2} of monolithic's in the same time"
        );
    }

    /// <summary>Two corridors on which many trains must give way, with five seeds each.</summary>
    public static void Crowded(Bench bench)
    {
        string[][] corridors =
        [
            ["week.line_plan=line_plan_200.csv"],
            ["week.departure_headway_s=300", "week.arrival_headway_s=240"],
        ];
        foreach (var settings in corridors)
        {
            for (var seed = 1; seed <= 5; seed++)
            {
                var run = bench.Solve("week", bench.Data(Corridor), [.. settings, $"--seed={seed}"]);
                Console.WriteLine($"{settings[0]}, seed {seed}: {Describe(run)}");
            }
        }
    }

    /// <summary>The recommended plan of Taiwan, and of Caltrain's feed against its own timetable.</summary>
    public static void Waiting(Bench bench)
    {
        var caltrain = bench.NewFolder();
        Bench.RailGrid(
            "import",
            "gtfs",
            bench.Data("raw", "feeds", "caltrain-2017.zip"),
            "--line-plan",
            "--out",
            caltrain
        );
        SyntheticDemand.Write(caltrain, 60_000);
        if (bench.Has("taiwan-hsr-week"))
            Print("Taiwan", bench.Solve("week", bench.Data("taiwan-hsr-week")));
        Print("Caltrain", bench.Solve("week", caltrain));
        Print("Caltrain near today", bench.Solve("week", caltrain, "week.near_today_s=180"));

        static void Print(string name, Solved run)
        {
            var notes = string.Join(' ', run.Result["notes"]!.AsArray());
            Console.WriteLine($"{name}, {run.Process.Seconds:N0} s: {run.Result["answer"]} {notes}");
        }
    }

    /// <summary>
    /// The paper's Table 2. The one model gets the time that the default took, where the paper gives it two hours.
    /// </summary>
    public static void Methods(Bench bench)
    {
        foreach (var trains in new[] { 51, 86, 103, 124, 150 })
        {
            var file = trains == 150 ? "line_plan.csv" : $"line_plan_{trains}.csv";
            var auto = bench.Solve("week", bench.Data(Corridor), $"week.line_plan={file}");
            Console.WriteLine($"{trains} auto: {Describe(auto)}");
            var staged = bench.Solve(
                "week",
                bench.Data(Corridor),
                $"week.line_plan={file}",
                "week.method=hierarchical"
            );
            Console.WriteLine($"{trains} hierarchical: {Describe(staged)}");
            Console.WriteLine($"{trains} monolithic: {Describe(Monolithic(bench, file, auto))}");
        }
    }

    private static Solved Monolithic(Bench bench, string file, Solved rival) =>
        bench.Solve(
            "week",
            bench.Data(Corridor),
            $"week.line_plan={file}",
            "week.method=monolithic",
            "week.effort=1000",
            $"--time-limit={Math.Ceiling(rival.Process.Seconds)}"
        );

    private static double Figure(Solved run, string column) => (double)run.Result["plans"]![0]![column]!;

    private static string Describe(Solved run)
    {
        double Of(string column) => Figure(run, column);
        var proved = (bool)run.Result["exact"]! ? " (proved)" : "";
        return $"penalty {Of("penalty"):N2} ({Of("avoidable_penalty"):N2} avoidable), "
            + $"bound {Of("bound"):N2}, gap {Of("gap"):P2}{proved}, {Of("train_days")} train-days run, "
            + $"{Of("cancelled_train_days")} cancelled, {Of("shifted_train_days")} shifted, "
            + $"{run.Process.Seconds:N1} s, {run.Process.PeakMegabytes:N0} MB";
    }
}
