using System.Runtime.CompilerServices;

namespace RailGrid.Farm;

/// <summary>Goes through every ticket, and has the queue mend whatever its index has wrong about them.</summary>
internal sealed class TicketAudit(IBlobStore store, IGrainFactory grains)
{
    private const int ReadsAtOnce = 32;

    /// <summary>The stored tickets, and then the history's copies of any that are no longer stored.</summary>
    public async IAsyncEnumerable<Ticket> Each([EnumeratorCancellation] CancellationToken stop)
    {
        var index = await store.Load<QueueIndex>(QueueIndex.Key) ?? QueueIndex.Empty;
        var listed = index.Live.ToHashSet();
        await foreach (var copy in Copies(index, stop))
            listed.Add(copy.Id);

        var stored = new HashSet<string>();
        foreach (var keys in (await store.List(Ticket.Folder)).Chunk(ReadsAtOnce))
        {
            stop.ThrowIfCancellationRequested();
            foreach (var ticket in (await Task.WhenAll(keys.Select(Read))).OfType<Ticket>())
            {
                stored.Add(ticket.Id);
                if (!listed.Contains(ticket.Id))
                    await grains.Queue().Refile(ticket.Id);
                yield return ticket;
            }
        }

        var now = await store.Load<QueueIndex>(QueueIndex.Key) ?? index;
        await foreach (var copy in Copies(now, stop).Where(copy => !stored.Contains(copy.Id)))
            yield return copy;
    }

    private IAsyncEnumerable<Ticket> Copies(QueueIndex index, CancellationToken stop)
    {
        var withdrawn = index.Withdrawn.ToHashSet();
        return store
            .LoadEach<HistoryPage>(index.Pages.Select(page => page.Key()), stop)
            .SelectMany(page => page.Value.Tickets)
            .Where(copy => !withdrawn.Contains(copy.Place));
    }

    /// <summary>The queue sets a damaged one aside, and may be able to make it again.</summary>
    private async Task<Ticket?> Read(string key)
    {
        if (await store.ReadVersioned(key) is not { } blob)
            return null;
        return Records.TryUnpack<Ticket>(blob.Value) ?? await grains.Queue().Find(key.Split('/')[1]);
    }
}
