using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>
/// A made-up day of passengers for a feed that comes with none: stations of random sizes, and two peaks.
/// </summary>
internal static class SyntheticDemand
{
    private static readonly (string Start, string End, double Share)[] Hours =
    [
        ("06:00", "07:00", 0.04),
        ("07:00", "10:00", 0.29),
        ("10:00", "16:00", 0.25),
        ("16:00", "19:00", 0.27),
        ("19:00", "21:00", 0.11),
        ("21:00", "22:30", 0.04),
    ];

    /// <param name="leastCalls">A station with fewer trains on the scenario's day gets no passengers.</param>
    public static void Write(string scenario, int passengers, int leastCalls = 0)
    {
        var file = Path.Combine(scenario, "demand.csv");
        File.WriteAllText(file, "origin,destination,passengers\n");
        var read = new ScenarioFolder(scenario, [], _ => { }).Read();
        var network = read.Network;
        var calls = read.Today().SelectMany(trip => trip.Stops()).ToLookup(call => call.Station);
        var random = new RandomStream(1);
        var served = network
            .Patterns.SelectMany(pattern => pattern.Stations())
            .Distinct()
            .Where(station => calls[station].Count() >= leastCalls);
        var sizes = served.ToDictionary(station => network.Stations[station].Id, _ => Math.Exp(2 * random.Fraction()));
        var scale = passengers / Math.Pow(sizes.Values.Sum(), 2);
        var rows =
            from origin in sizes
            from destination in sizes
            where origin.Key != destination.Key
            from hours in Hours
            let count = Math.Round(scale * origin.Value * destination.Value * hours.Share, 3)
            select new object?[] { origin.Key, destination.Key, count, hours.Start, hours.End };
        var sheet = new Sheet("demand.csv", ["origin", "destination", "passengers", "start", "end"], rows);
        File.WriteAllBytes(file, CsvWriter.ToBytes(sheet));
    }
}
