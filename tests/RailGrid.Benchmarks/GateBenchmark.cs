using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>
/// Journeys estimated from Bengaluru's gate counts, against those that were counted on the same Tuesday.
/// </summary>
internal static class GateBenchmark
{
    public static void Run(Bench bench)
    {
        string Raw(string name) => bench.Data("raw", "bengaluru", name);
        string Import(params string[] files)
        {
            var scenario = bench.Import(Raw("gtfs-2024"));
            string[] options =
            [
                "--aliases",
                RealScenarios.BengaluruAliases(bench),
                "--drop-unmatched",
                "--date",
                "2025-08-05",
            ];
            Bench.RailGrid(["import", "demand", .. files, "--into", scenario, .. options]);
            return scenario;
        }

        var counted = Import(Raw("stationpair-hourly.parquet"), "--time-is", "exit");
        string[] entries = ["--entries", Raw("station-hourly.csv.zip")];
        var scenarios = new Dictionary<string, string>
        {
            ["counted journeys"] = counted,
            ["entries and exits"] = Import([.. entries, "--exits", Raw("station-hourly-exits.csv.zip")]),
            ["entries alone"] = Import(entries),
        };
        var truth = HourlyLoads(counted);
        foreach (var (name, scenario) in scenarios)
        {
            var loads = HourlyLoads(scenario);
            var error = truth
                .Keys.Union(loads.Keys)
                .Sum(key => Math.Abs(truth.GetValueOrDefault(key) - loads.GetValueOrDefault(key)));
            var plan = bench.Solve("day", scenario).Folder;
            var changes = JsonNode.Parse(Bench.RailGrid("compare", counted, "today", plan, "--json").Output)![
                "change_pct"
            ]!;
            Console.WriteLine(
                $"{name}: hourly section loads {error / truth.Values.Sum():P1} off; on the counted "
                    + "journeys its plan changes "
                    + $"cost by {(double)changes["cost"]!:N1}% and expected passenger time by "
                    + $"{(double)changes["expected_passenger_min"]!:N1}%"
            );
        }
    }

    /// <summary>Synthetic counts by quarter hour, in wide tables, on a synthetic metro.</summary>
    public static void Large(Bench bench)
    {
        var metro = LargeBenchmark.Metro(bench, seed: 1, radius: 14);
        var stations = new ScenarioFolder(metro, [], _ => { }).ReadNetwork().Stations;
        var random = new RandomStream(1);
        var sizes = Array.ConvertAll(stations, _ =>
            (Homes: 40 + 300 * random.Fraction(), Jobs: 20 + 1500 * Math.Pow(random.Fraction(), 8))
        );
        int[] quarters = [.. Enumerable.Range(0, 96).Select(quarter => 3 * Clock.Hour + 15 * Clock.Minute * quarter)];
        string Write(bool areExits)
        {
            double Peak(int time, double hour) =>
                Math.Exp(-Math.Pow((double)time / Clock.Hour - hour - (areExits ? 0.5 : 0), 2) / 3);
            string Row(Station station, (double Homes, double Jobs) size)
            {
                var early = areExits ? size.Jobs : size.Homes;
                var late = areExits ? size.Homes : size.Jobs;
                var counts = quarters.Select(time =>
                    early * Peak(time, 8) + late * Peak(time, 18) + (early + late) / 20
                );
                var noisy = counts.Select(count => Math.Round(count * (0.9 + random.Fraction() / 5)));
                return $"{station.Id},{string.Join(',', noisy)}";
            }
            var file = bench.NewFolder() + ".csv";
            File.WriteAllLines(
                file,
                stations.Zip(sizes, Row).Prepend($"station,{string.Join(',', quarters.Select(Clock.Short))}")
            );
            return file;
        }

        var run = Bench.RailGrid(
            "import",
            "demand",
            "--entries",
            Write(false),
            "--exits",
            Write(true),
            "--into",
            metro
        );
        Console.WriteLine($"{stations.Length} stations by quarter hour: {run.Seconds:N1} s, {run.PeakMegabytes:N0} MB");
    }

    /// <summary>On today's timetable, by section and by the hour in which the train enters it.</summary>
    private static Dictionary<(int From, int To, int Hour), double> HourlyLoads(string folder)
    {
        var scenario = new ScenarioFolder(folder, [], _ => { }).Read();
        var loading = new PassengerModel(scenario).Load(scenario.Today());
        return loading
            .Hops.Zip(loading.Loads)
            .AggregateBy(
                hop => (hop.First.Origin, hop.First.Target, hop.First.Departure / Clock.Hour),
                0.0,
                (sum, hop) => sum + hop.Second.Riding
            )
            .ToDictionary();
    }
}
