namespace RailGrid.Farm;

/// <summary>Reads and rewrites the pages of ended tickets.</summary>
internal sealed class History(IBlobStore store)
{
    private const int PageSize = 200;
    private const int MostCached = 8;
    private readonly OrderedDictionary<string, Ticket[]> cached = [];

    /// <summary>The ids of pages that could not be read. They count as empty until the history is made again.</summary>
    public HashSet<string> Lost { get; } = [];

    /// <summary>A part of all tickets, newest first. It reads only the pages that the part lies in.</summary>
    /// <param name="live">The tickets that are in no page.</param>
    public async Task<Ticket[]> List(QueueIndex index, List<Ticket> live, int skip, int take, string? schedule)
    {
        bool Matches(Ticket ticket) => schedule is null || ticket.Tick?.Schedule == schedule;
        var liveByPage = live.Where(Matches).ToLookup(ticket => PageOf(index.Pages, ticket.Place));
        var withdrawn = index.Withdrawn.ToHashSet();
        var uncertain = withdrawn.Select(place => PageOf(index.Pages, place)).ToHashSet();
        var found = new List<Ticket>();
        for (var number = 0; number < Math.Max(1, index.Pages.Length) && found.Count < take; number++)
        {
            var page = index.Pages.ElementAtOrDefault(number);
            var filed = (schedule is null ? page?.Count : page?.Ticks.GetValueOrDefault(schedule)) ?? 0;
            var count = filed + liveByPage[number].Count();
            if (skip >= count && !uncertain.Contains(number))
            {
                skip -= count;
                continue;
            }
            var held = filed == 0 ? [] : await Read(page!);
            var standing = held.Where(ticket => Matches(ticket) && !withdrawn.Contains(ticket.Place));
            var here = NewestFirst(liveByPage[number].Concat(standing));
            found.AddRange(here.Skip(skip).Take(take - found.Count));
            skip = Math.Max(0, skip - here.Length);
        }
        return [.. found];
    }

    /// <summary>Looks through every page. Null if none has a copy of the ticket.</summary>
    public async Task<Ticket?> Search(QueueIndex index, string id)
    {
        foreach (var page in index.Pages)
        {
            var copies = (await Read(page)).Where(ticket => ticket.Id == id);
            if (copies.FirstOrDefault(ticket => !index.Withdrawn.Contains(ticket.Place)) is { } copy)
                return copy;
        }
        return null;
    }

    /// <summary>
    /// Writes anew each page that changes, and returns the list of all. The old ones stay as they are.
    /// </summary>
    public async Task<PageEntry[]> Edit(PageEntry[] pages, List<Ticket> added, string[] withdrawn)
    {
        var arriving = added.ToLookup(ticket => PageOf(pages, ticket.Place));
        var leaving = withdrawn.ToHashSet();
        var losing = withdrawn.Select(place => PageOf(pages, place)).ToHashSet();
        var edited = new List<PageEntry>();
        for (var number = 0; number < Math.Max(1, pages.Length); number++)
        {
            var page = pages.ElementAtOrDefault(number);
            if (page is not null && !arriving.Contains(number) && !losing.Contains(number) && !Lost.Contains(page.Id))
            {
                edited.Add(page);
                continue;
            }
            var held = page is null ? [] : await Read(page);
            var tickets = NewestFirst(arriving[number].Concat(held).Where(ticket => !leaving.Contains(ticket.Place)));

            // Pages are cut evenly, so that one more ticket never makes a page of one.
            var parts = Math.Max(1, (tickets.Length + PageSize - 1) / PageSize);
            foreach (var part in tickets.Chunk(Math.Max(1, (tickets.Length + parts - 1) / parts)))
                edited.Add(await Write(part));
        }
        return [.. edited];
    }

    private static Ticket[] NewestFirst(IEnumerable<Ticket> tickets) =>
        [
            .. tickets
                .DistinctBy(ticket => ticket.Place)
                .OrderByDescending(ticket => ticket.Place, StringComparer.Ordinal),
        ];

    /// <summary>The first that reaches back to this place. The last page takes all that are older still.</summary>
    private static int PageOf(PageEntry[] pages, string place)
    {
        var number = Array.FindIndex(pages, page => string.CompareOrdinal(page.Oldest, place) <= 0);
        return number >= 0 ? number : Math.Max(0, pages.Length - 1);
    }

    private async Task<Ticket[]> Read(PageEntry entry)
    {
        if (cached.TryGetValue(entry.Id, out var tickets))
            return tickets;
        if (await store.Load<HistoryPage>(entry.Key()) is { } page)
            return Cache(entry.Id, page.Tickets);
        Lost.Add(entry.Id);
        return [];
    }

    private async Task<PageEntry> Write(Ticket[] tickets)
    {
        var schedules = tickets.Select(ticket => ticket.Tick?.Schedule).OfType<string>();
        var ticks = schedules.CountBy(name => name).ToDictionary();
        var entry = new PageEntry(Guid.NewGuid().ToString("N"), tickets[^1].Place, tickets.Length, ticks);
        await store.Write(entry.Key(), new HistoryPage(tickets).Pack());
        Cache(entry.Id, tickets);
        return entry;
    }

    private Ticket[] Cache(string id, Ticket[] tickets)
    {
        cached[id] = tickets;
        if (cached.Count > MostCached)
            cached.RemoveAt(0);
        return tickets;
    }
}
