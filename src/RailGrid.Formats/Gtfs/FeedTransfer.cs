using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>transfers.txt</c> that lets passengers change on foot.</summary>
/// <param name="Timed">The departing train waits for the arriving one.</param>
internal sealed record FeedTransfer(
    FeedStop From,
    FeedStop To,
    string? FromRoute,
    string? ToRoute,
    bool Timed,
    int? Seconds
)
{
    public static List<FeedTransfer> ReadAll(FeedFiles feed, Dictionary<string, FeedStop> stops)
    {
        var transfers = new List<FeedTransfer>();
        if (!feed.Has("transfers.txt"))
            return transfers;
        using var row = feed.Open("transfers.txt", "transfer_type");
        Column from = row.Column("from_stop_id");
        Column to = row.Column("to_stop_id");
        Column type = row.Column("transfer_type");
        Column seconds = row.Column("min_transfer_time");
        Column fromRoute = row.Column("from_route_id");
        Column toRoute = row.Column("to_route_id");
        Column fromTrip = row.Column("from_trip_id");
        row.ForEachRow(() =>
        {
            // Type 3 forbids a change, and 4 and 5 are about staying aboard. A promise for one trip says nothing of the
            // walk.
            var kind = row.IsBlank(type) ? 0 : row.Whole(type, 0, 5);
            if (
                kind > 2
                || !stops.TryGetValue(row[from].ToString(), out var here)
                || !stops.TryGetValue(row[to].ToString(), out var there)
            )
            {
                return;
            }
            transfers.Add(
                new FeedTransfer(
                    here,
                    there,
                    row.TextOrNull(fromRoute),
                    row.TextOrNull(toRoute),
                    kind == 1 && row.IsBlank(fromTrip),
                    row.IsBlank(seconds) ? null : row.Whole(seconds)
                )
            );
        });
        return transfers;
    }

    /// <summary>By the reference, a rule for a station holds for all its platforms.</summary>
    public bool Covers(FeedStop from, string fromRoute, FeedStop to, string toRoute) =>
        (From == from || From == from.Top)
        && (To == to || To == to.Top)
        && (FromRoute ?? fromRoute) == fromRoute
        && (ToRoute ?? toRoute) == toRoute;

    /// <summary>Of several rules for a change, the most specific holds.</summary>
    public int Specificity() =>
        4 * new[] { FromRoute, ToRoute }.Count(route => route is not null)
        + new[] { From, To }.Count(stop => stop.Parent is not null);
}
