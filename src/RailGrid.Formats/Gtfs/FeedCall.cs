namespace RailGrid.Formats;

/// <summary>A row of <c>stop_times.txt</c>.</summary>
/// <param name="Distance"><c>shape_dist_traveled</c>, in the feed's own unit; NaN if blank.</param>
internal readonly record struct FeedCall(
    int Sequence,
    FeedStop Stop,
    int Arrival,
    int Departure,
    bool PicksUp,
    bool SetsDown,
    float Distance,
    int Row
)
{
    public const int Untimed = -1;

    public bool Stops => PicksUp || SetsDown;

    public bool IsTimed => Arrival != Untimed;
}
