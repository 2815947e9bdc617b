namespace RailGrid.Formats;

/// <summary>
/// A trip that was added to a feed, and what it was written like, so that what hangs on those can follow it.
/// </summary>
/// <param name="Row">Its own, of <c>trips.txt</c>.</param>
/// <param name="Models">The rows that it may have taken a text from.</param>
internal sealed record Lineage(FeedRow Row, List<FeedRow> Models)
{
    /// <summary>The feed's trip whose place it takes. Null for a new train.</summary>
    public FeedTrip? Predecessor { get; init; }

    /// <summary>Its rows of <c>stop_times.txt</c>, each with the feed's that it is like.</summary>
    public List<(FeedRow Row, FeedRow Model)> Calls { get; } = [];
}
