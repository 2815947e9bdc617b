namespace RailGrid.Core;

/// <summary>
/// A plan's <c>through_trains.csv</c>: each trip whose train goes on as another, with its passengers seated.
/// </summary>
internal static class ThroughSheet
{
    public static readonly TableShape Shape = new("through_trains.csv", ["trip", "station", "goes_on_as"], []);

    /// <summary>None without through running.</summary>
    /// <param name="days">The trips of each day.</param>
    public static Sheet[] Of(Network network, params IEnumerable<IReadOnlyList<Trip>> days)
    {
        var rows =
            from train in days.SelectMany(trips => network.Through.Join(trips))
            from pair in train.EachLeg().Zip(train.EachLeg().Skip(1))
            select new object?[] { pair.First.Name, network.Stations[pair.Second.Origin.Station].Id, pair.Second.Name };
        return network.Through.Links.Count == 0 ? [] : [new Sheet(Shape.File, Shape.Header, rows)];
    }
}
