using Microsoft.Extensions.Logging;

namespace RailGrid.Farm;

/// <summary>
/// The queue's tickets: the live ones in memory, and the rest in the store. Changes take turns, and are stored before
/// they count. A ticket is accepted only once the index names it, so whoever reads the index next takes it up. Any
/// call may throw <see cref="OvertakenException"/>, after which the book is of no use. One thread at a time.
/// </summary>
internal sealed class TicketBook(IBlobStore store, HeldRecord<QueueIndex> index, ILogger log) : IDisposable
{
    private readonly Dictionary<string, Versioned<Ticket>> live = [];
    private readonly HashSet<string> withdrawn = [.. index.Value.Withdrawn];
    private readonly History history = new(store);
    private readonly SemaphoreSlim changing = new(1);

    public IEnumerable<Ticket> Open => Live.Where(ticket => ticket.Ended is null);

    /// <summary>False while the history lacks tickets that are stored.</summary>
    public bool IsWhole => index.Value.IsWhole && !HasLostPages;

    private bool HasLostPages => index.Value.Pages.Any(page => history.Lost.Contains(page.Id));

    private IEnumerable<Ticket> Live => live.Values.Select(held => held.Value);

    private QueueIndex Now => index.Value with { Live = [.. live.Keys], Withdrawn = [.. withdrawn] };

    public static async Task<TicketBook> Read(IBlobStore store, ILogger log)
    {
        var stored = await store.LoadVersioned<QueueIndex>(QueueIndex.Key);
        var index = stored?.Value ?? QueueIndex.Empty;
        var book = new TicketBook(store, new(store, QueueIndex.Key, index, stored?.Version), log);
        await foreach (var held in store.LoadEach<Ticket>(index.Live.Select(Ticket.KeyOf)))
        {
            book.live[held.Value.Id] = held;
            if (held.Value.Replaces is { } replaced)
                book.withdrawn.Add(replaced);
        }
        return book;
    }

    /// <summary>An open ticket that the index lacks is taken up: its writer was lost before it could name it.</summary>
    public async Task<Ticket?> Find(string id)
    {
        if (live.TryGetValue(id, out var held))
            return held.Value;
        var stored = (await Stored(id))?.Value;
        return stored is { Ended: null } ? await Change(id, ticket => ticket) : stored;
    }

    public async Task<Ticket[]> List(int skip, int take, string? schedule)
    {
        while (true)
        {
            var pages = index.Value.Pages;
            var tickets = await history.List(Now, [.. Live], skip, take, schedule);
            if (HasLostPages)
                await RequireNewest();

            // Filing removes the pages that it has replaced.
            if (pages == index.Value.Pages)
                return tickets;
        }
    }

    /// <summary>Progress is kept in memory alone.</summary>
    public void Show(string id, Func<JobStatus, JobStatus> change)
    {
        if (live.TryGetValue(id, out var held) && held.Value.Ended is null)
            live[id] = held with { Value = held.Value with { Status = change(held.Value.Status) } };
    }

    /// <param name="change">From the ticket held, if any, to the one to hold. The same one changes nothing.</param>
    /// <param name="isUnfiled">The ticket is known to be in no page, though it may have ended.</param>
    public Task<Ticket?> Change(string id, Func<Ticket?, Ticket?> change, bool isUnfiled = false) =>
        InTurn(async () =>
        {
            var before = live.GetValueOrDefault(id) ?? await Stored(id);
            if (change(before?.Value) is not { } ticket)
                return null;
            var after = ReferenceEquals(ticket, before?.Value)
                ? before
                : await store.Save(Ticket.KeyOf(id), ticket, before?.Version);

            var isNew = ticket.Place != before?.Value.Place;
            if (isNew || (!live.ContainsKey(id) && (ticket.Ended is null || isUnfiled)))
                await Enlist(after);
            else if (live.ContainsKey(id))
                live[id] = after;
            if (ticket.Status.State != before?.Value.Status.State)
                log.JobIs(id, ticket.Status.State);
            return ticket;
        });

    /// <summary>Deletes those of these tickets that have not been submitted again. Returns their ids.</summary>
    public Task<string[]> Forget(Ticket[] ended) =>
        InTurn<string[]>(async () =>
        {
            var gone = (await Task.WhenAll(ended.Select(Delete))).OfType<string>().ToArray();

            // The tickets go first, so that a full disk has room for this.
            await index.Change(_ => Now);
            return gone;
        });

    /// <summary>Moves the ended tickets into pages, and takes the withdrawn ones out. One call at a time.</summary>
    /// <param name="found">Ended tickets from a look at all that are stored.</param>
    /// <param name="isLastFound">That look is over.</param>
    public async Task File(IEnumerable<Ticket> found, bool isLastFound = false)
    {
        var old = index.Value.Pages;
        List<Ticket> ended = [.. Live.Where(ticket => ticket.Ended is not null)];
        List<Ticket> added = [.. ended, .. found.Where(ticket => !live.ContainsKey(ticket.Id))];
        string[] leaving = [.. withdrawn];
        if (added.Count == 0 && leaving.Length == 0 && !isLastFound && !HasLostPages)
        {
            await RequireNewest();
            return;
        }

        var pages = await history.Edit(old, added, leaving);
        var isWhole = isLastFound || IsWhole;
        await InTurn(async () =>
        {
            var filed = ended.Where(ticket => live.GetValueOrDefault(ticket.Id)?.Value.Place == ticket.Place);
            var ids = filed.Select(ticket => ticket.Id).ToList();
            await index.Change(_ => new([.. live.Keys.Except(ids)], pages, [.. withdrawn.Except(leaving)], isWhole));
            ids.ForEach(id => live.Remove(id));
            withdrawn.ExceptWith(leaving);
            return true;
        });
        foreach (var page in old.Except(pages))
            await store.Delete(page.Key());
    }

    public void Dispose()
    {
        changing.Dispose();
        index.Dispose();
    }

    private Task<bool> RequireNewest() =>
        InTurn(async () =>
        {
            await index.RequireNewest();
            return true;
        });

    private async Task Enlist(Versioned<Ticket> held)
    {
        var ticket = held.Value;
        if (ticket.Replaces is { } replaced)
            withdrawn.Add(replaced);
        await index.Change(_ => Now with { Live = [.. live.Keys.Union([ticket.Id])] });
        live[ticket.Id] = held;
    }

    /// <summary>One that is damaged is set aside, and made again from its copy if a page has one.</summary>
    private async Task<Versioned<Ticket>?> Stored(string id)
    {
        var key = Ticket.KeyOf(id);
        if (!Ticket.CanBeId(id) || await store.ReadVersioned(key) is not { } blob)
            return null;
        if (Records.TryUnpack<Ticket>(blob.Value) is { } ticket)
            return new(ticket, blob.Version);
        var copy = await history.Search(Now, id);
        await store.SetAside(key, blob.Version);
        return copy is null ? null : await store.Save(key, copy, null);
    }

    private async Task<string?> Delete(Ticket ticket)
    {
        var key = Ticket.KeyOf(ticket.Id);
        if (await store.LoadVersioned<Ticket>(key) is { } stored)
        {
            if (stored.Value.Place != ticket.Place)
                return null;

            // A deletion that was sent twice finds nothing there.
            if (!await store.DeleteVersion(key, stored.Version) && await store.ReadVersioned(key) is not null)
                return null;
        }
        live.Remove(ticket.Id);
        withdrawn.Add(ticket.Place);
        return ticket.Id;
    }

    private async Task<T> InTurn<T>(Func<Task<T>> change)
    {
        await changing.WaitAsync();
        try
        {
            return await change();
        }
        finally
        {
            changing.Release();
        }
    }
}
