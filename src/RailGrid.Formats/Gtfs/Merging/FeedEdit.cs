using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The tables that name trips, once some have been withdrawn and others added. Nothing is left to dangle.
/// </summary>
internal sealed class FeedEdit(FeedFiles feed, OriginalService original, Replacement replaced, NewTrips added)
{
    private static readonly string[] OfTransfers = ["from_trip_id", "to_trip_id"];

    /// <summary>Those that have changed.</summary>
    public IEnumerable<Sheet> Sheets(
        EditedTable trips,
        EditedTable calls,
        Blocks blocks,
        IEnumerable<(WrittenTrip From, WrittenTrip To)> seated
    )
    {
        bool EditTrip(string[] cells)
        {
            cells[1] = replaced.NewServices.GetValueOrDefault(cells[0], cells[1]);
            cells[2] = blocks.Changed.GetValueOrDefault(cells[0], cells[2]);
            return Stays(cells[..1]);
        }
        var credits = new Credits(feed, original.Trips, added.Lineages, replaced.Deleted);
        Sheet?[] sheets =
        [
            trips.ToSheet(
                ["trip_id", "service_id", "block_id"],
                EditTrip,
                adds: blocks.Changed.Count > 0 ? ["block_id"] : []
            ),
            calls.ToSheet(["trip_id"], Stays),
            WithoutDeleted(new EditedTable(feed, "frequencies.txt"), ["trip_id"]),
            Transfers(seated),
            credits.ToSheet(),
            Translated(credits),
            added.Shapes.ToSheet(),
        ];
        return sheets.OfType<Sheet>();
    }

    private bool Stays(string[] trips) => !trips.Any(replaced.Deleted.Contains);

    private Sheet? WithoutDeleted(EditedTable table, string[] columns) =>
        table.Added.Count > 0 || columns.Any(column => table.Where(column, replaced.Deleted.Contains).Any())
            ? table.ToSheet(columns, Stays)
            : null;

    private Sheet? Transfers(IEnumerable<(WrittenTrip From, WrittenTrip To)> seated)
    {
        var table = new EditedTable(feed, "transfers.txt");
        var known = table.All().Select(row => (row.Cell(OfTransfers[0]), row.Cell(OfTransfers[1]))).ToHashSet();
        table.Added.AddRange(
            from train in seated
            where !known.Contains((train.From.Id, train.To.Id))
            select new FeedRow
            {
                ["from_stop_id"] = train.From.Stops[^1],
                ["to_stop_id"] = train.To.Stops[0],
                [OfTransfers[0]] = train.From.Id,
                [OfTransfers[1]] = train.To.Id,
                ["transfer_type"] = $"{FeedTransfers.InSeat}",
            }
        );
        return WithoutDeleted(table, OfTransfers);
    }

    private Sheet? Translated(Credits credits)
    {
        var translations = new Translations(feed);
        foreach (var table in new[] { "trips", "stop_times", "frequencies" })
            translations.Drop(table, replaced.Deleted);
        translations.Drop("attributions", credits.Gone.Select(credit => credit.Cell("attribution_id")));
        added.Lineages.ForEach(trip => translations.Follow(trip, original.StopsNamed));
        credits.Copies.ForEach(copy => translations.FollowCredit(copy.Row, copy.Model));
        return translations.ToSheet();
    }
}
