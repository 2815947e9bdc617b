namespace RailGrid.Core;

/// <summary>
/// The searches' form of <see cref="Circulation"/>: a trip of some pattern takes a trainset from one station, and gives
/// it to another once it has arrived and turned.
/// </summary>
/// <param name="Seconds">From the departure until the set is ready again.</param>
internal readonly record struct TrainsetUse(int From, int To, int Seconds)
{
    public static TrainsetUse Of(Pattern pattern, int turnaround) =>
        new(pattern.Calls[0].Station, pattern.Calls[^1].Station, pattern.Duration() + turnaround);

    /// <summary>The move at <see cref="To"/> of a trip that leaves at a time.</summary>
    public TrainsetMove ReadyAfter(int departure) => TrainsetMove.Ready(departure + Seconds);
}
