namespace RailGrid.Core;

/// <summary>A line in one direction.</summary>
internal readonly record struct LineWay(string Line, int Direction)
{
    public static LineWay Of(Trip trip) => new(trip.Line, trip.Direction);

    public static LineWay Of(Pattern pattern) => new(pattern.Line, pattern.Direction);

    public override string ToString() => $"{Line}/{Direction}";
}

/// <summary>
/// A row of <c>through_running.csv</c>: a train that ends its trip at a station goes on as another line.
/// </summary>
/// <param name="Stand">The seconds that a planned train stands there.</param>
/// <param name="LongestStand">Two trips that are further apart are not one train.</param>
internal sealed record ThroughLink(LineWay From, int Station, LineWay To, int Stand, int LongestStand)
{
    /// <summary>
    /// It leads back to where earlier links began. Trains must leave a ring somewhere, and may do so here.
    /// </summary>
    public bool ClosesRing { get; init; }

    public Location Where { get; init; } = new(ThroughReader.Shape.File);
}
