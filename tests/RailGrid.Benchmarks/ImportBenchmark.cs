namespace RailGrid.Benchmarks;

/// <summary>
/// New York's feed, then synthetic ridership on its stations at one and ten million rows, as whole processes.
/// </summary>
internal static class ImportBenchmark
{
    private static readonly DateTime Monday = new(2025, 8, 4);

    public static void Run(Bench bench)
    {
        var scenario = bench.NewFolder();
        var zip = bench.Data("raw", "feeds", "nyc-subway-2018.zip");
        var feed = Bench.Median(3, () => Bench.RailGrid("import", "gtfs", zip, "--out", scenario), run => run.Seconds);
        Console.WriteLine($"New York: {feed.Seconds:N1} s, {feed.PeakMegabytes:N0} MB");

        string[] stations =
        [
            .. File.ReadLines(Path.Combine(scenario, "stations.csv")).Skip(1).Select(row => row[..row.IndexOf(',')]),
        ];
        var random = new Random(1);
        string Any() => stations[random.Next(stations.Length)];
        DateTime Sometime() => Monday.AddSeconds(random.Next(7 * 86_400));

        // No two rows of the counts share an hour and a pair, so nothing is saved by adding up.
        string Count(int row)
        {
            var (hour, pair) = Math.DivRem(row, stations.Length * stations.Length);
            var (origin, destination) = Math.DivRem(pair, stations.Length);
            var passengers = random.Next(1, 30);
            return $"{Monday.AddHours(hour):yyyy-MM-dd,H},{stations[origin]},{stations[destination]},{passengers}";
        }
        string Journey(int _) => $"{Any()},{Sometime():s},{Any()}";
        var entered = Monday;
        string Tap(int row)
        {
            var card = row / 2;
            if (row % 2 == 1)
                return $"{card},{entered.AddMinutes(20):s},{Any()},out";
            entered = Sometime();
            return $"{card},{entered:s},{Any()},in";
        }

        Scale(bench, scenario, "hourly counts", "date,hour,origin,destination,passengers", Count);
        Scale(bench, scenario, "journeys", "entry_station,entry_time,exit_station", Journey);
        Scale(bench, scenario, "single taps", "card,time,station,tap", Tap);
    }

    private static void Scale(Bench bench, string scenario, string kind, string header, Func<int, string> row)
    {
        var file = bench.NewFolder() + ".csv";
        Timed WriteAndImport(int rows)
        {
            File.WriteAllLines(file, Enumerable.Range(0, rows).Select(row).Prepend(header));
            return Bench.RailGrid("import", "demand", file, "--into", scenario);
        }
        var small = WriteAndImport(1_000_000);
        var large = WriteAndImport(10_000_000);
        Console.WriteLine(
            $"{kind}: one million rows in {small.Seconds:N1} s; "
                + $"ten million in {large.Seconds:N1} s and {large.PeakMegabytes:N0} MB, "
                + $"{large.Seconds / small.Seconds:N1} times as long"
        );
        if (EarlierBuildBenchmark.Build is { } earlier)
        {
            // It may not know all the settings that this build writes.
            var own = bench.NewFolder();
            Bench.RailGridOf(
                earlier,
                "import",
                "gtfs",
                bench.Data("raw", "feeds", "nyc-subway-2018.zip"),
                "--out",
                own
            );
            var before = Bench.RailGridOf(earlier, "import", "demand", file, "--into", own).Seconds;
            Console.WriteLine(
                $"  the earlier build takes {before:N1} s: this one {large.Seconds / before:N2} times as long"
            );
        }
        File.Delete(file);
    }
}
