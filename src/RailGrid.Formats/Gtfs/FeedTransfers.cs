using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads <c>transfers.txt</c>.</summary>
internal sealed class FeedTransfers
{
    public const int InSeat = (int)TransferType.InSeat;

    public FeedTransfers(FeedFiles feed, FeedService service)
    {
        if (!feed.Has("transfers.txt"))
            return;

        using var row = feed.Open("transfers.txt");
        var from = row.Column("from_stop_id");
        var to = row.Column("to_stop_id");
        var numbered = NumberedIds.Index(service.Stops.Values, stop => stop.Id);
        FeedStop? Stop(Column column) =>
            service.Stops.GetValueOrDefault(row[column].ToString())
            ?? (numbered.Matching(row[column]) is [var same] ? same : null);
        var served = new Lazy<HashSet<FeedStop>>(() =>
            [.. service.Trips.SelectMany(trip => trip.Calls).Select(call => call.Stop.Top)]
        );
        bool IsServed(Column column) => Stop(column) is { } stop && served.Value.Contains(stop.Top);
        feed.ReadRows(row, () => ReadRow(row, Stop(from), Stop(to)), () => !IsServed(from) || !IsServed(to));
    }

    /// <summary>The values of <c>transfer_type</c>.</summary>
    private enum TransferType
    {
        Recommended,
        Timed,
        MinimumTime,
        Forbidden,
        InSeat,
        NotInSeat,
    }

    /// <summary>Those on foot, be they allowed or forbidden.</summary>
    public List<FeedTransfer> Changes { get; } = [];

    /// <summary>By two trips of one vehicle: whether passengers may stay aboard.</summary>
    public Dictionary<(string From, string To), bool> Seated { get; } = [];

    /// <summary>How many rows forbid a change from or to one certain trip.</summary>
    public int BansOfTrips { get; private set; }

    private void ReadRow(TableCursor row, FeedStop? here, FeedStop? there)
    {
        string? Text(string column) => row.TextOrNull(row.Column(column));
        var kind = (TransferType)(
            Text("transfer_type") is null ? 0 : row.Whole(row.Column("transfer_type"), 0, (int)TransferType.NotInSeat)
        );
        var fromTrip = Text("from_trip_id");
        var toTrip = Text("to_trip_id");
        if (kind >= TransferType.InSeat && fromTrip is not null && toTrip is not null)
            Seated[(fromTrip, toTrip)] = kind == TransferType.InSeat;
        if (kind >= TransferType.InSeat || here is null || there is null)
            return;
        if (kind == TransferType.Forbidden && (fromTrip ?? toTrip) is not null)
        {
            BansOfTrips++;
            return;
        }

        // A promise for one trip says nothing of the walk.
        var timed = kind == TransferType.Timed && fromTrip is null;
        int? walk =
            kind == TransferType.Forbidden ? Transfer.Forbidden
            : Text("min_transfer_time") is null ? null
            : row.Whole(row.Column("min_transfer_time"));
        Changes.Add(new FeedTransfer(here, there, Text("from_route_id"), Text("to_route_id"), timed, walk));
    }
}
