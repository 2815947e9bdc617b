using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>transfers.txt</c> about changing on foot.</summary>
/// <param name="Timed">The departing train waits for the arriving one.</param>
/// <param name="Seconds"><see cref="Transfer.Forbidden"/> if the change may not be made.</param>
internal sealed record FeedTransfer(
    FeedStop From,
    FeedStop To,
    string? FromRoute,
    string? ToRoute,
    bool Timed,
    int? Seconds
)
{
    /// <summary>By the reference, a rule for a station holds for all its platforms.</summary>
    public bool Covers(FeedStop from, string fromRoute, FeedStop to, string toRoute) =>
        (From == from || From == from.Top)
        && (To == to || To == to.Top)
        && (FromRoute ?? fromRoute) == fromRoute
        && (ToRoute ?? toRoute) == toRoute;

    /// <summary>Of several rules for a change, the most specific holds.</summary>
    public (int Routes, int Platforms) Specificity() =>
        (
            new[] { FromRoute, ToRoute }.Count(route => route is not null),
            new[] { From, To }.Count(stop => stop.Parent is not null)
        );
}
