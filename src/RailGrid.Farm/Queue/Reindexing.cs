namespace RailGrid.Farm;

/// <summary>
/// Makes the index from the tickets, for a farm stored in format 1 or one whose index was damaged. The farm serves
/// meanwhile. If it is cut short it starts again, and changes nothing that it has done.
/// </summary>
internal static class Reindexing
{
    private const int FirstBatch = 500;

    public static async Task Run(TicketBook book, IBlobStore store, CancellationToken leave)
    {
        var found = new List<Ticket>();
        var filed = 0;
        var keys = await Task.Run(() => store.List(Ticket.Folder), leave);
        await foreach (var (ticket, _) in store.LoadEach<Ticket>(keys, leave))
        {
            if (ticket.Ended is null)
                await book.Find(ticket.Id);
            else
                found.Add(ticket);

            // Each batch rewrites every page, so batches double.
            if (found.Count < Math.Max(FirstBatch, filed))
                continue;
            await book.File(found);
            filed += found.Count;
            found = [];
        }
        await book.File(found, isLastFound: true);
    }
}
