using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Benchmarks;

/// <summary>Evaluations a second of Bengaluru's real day, on one core.</summary>
internal static class KernelBenchmark
{
    public static void Run(Bench bench)
    {
        var baseline = JsonNode.Parse(Bench.Baseline("evaluate", bench.Data("bengaluru-week")).Output)!;
        var expected = (double)baseline["passenger_min"]!;
        var baselineRate = (double)baseline["evaluations_per_s"]!;
        Console.WriteLine($"baseline: {baselineRate:N1} evaluations/s");

        var scenario = bench.Read("bengaluru-week");
        Trip[] trips = [.. scenario.Today().OrderBy(trip => trip.Name, StringComparer.Ordinal)];
        var model = new PassengerModel(scenario);
        var kernel = new PassengerKernel(
            new ArrivalTable(model),
            [.. trips.Select(trip => new Pattern(trip.Line, trip.Direction, trip.Stops()))]
        );
        Departure[] departures = [.. trips.Select((_, index) => new Departure(index, 0))];
        Report("kernel", () => kernel.PassengerMinutes(departures));
        Report("judge", () => model.Load(trips).PassengerMinutes);

        void Report(string name, Func<double> evaluate)
        {
            var rate = Bench.Rate(() => evaluate());
            Console.WriteLine(
                $"{name}: {rate:N1} evaluations/s, {rate / baselineRate:N1} times the baseline, "
                    + $"relative error {Math.Abs(evaluate() / expected - 1):0.0e0}"
            );
        }
    }
}
