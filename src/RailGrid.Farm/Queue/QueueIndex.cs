namespace RailGrid.Farm;

/// <summary>Copies of ended tickets that arrived one after another, newest first. It is written once.</summary>
internal sealed record HistoryPage(Ticket[] Tickets, int Format = Records.Format) : IRecord
{
    public const string Folder = "history";
}

/// <summary>What the index knows of a page, which is enough to skip it unread.</summary>
/// <param name="Oldest">The <see cref="Ticket.Place"/> of its last ticket.</param>
/// <param name="Ticks">How many of its tickets each schedule has.</param>
internal sealed record PageEntry(string Id, string Oldest, int Count, Dictionary<string, int> Ticks)
{
    public string Key() => $"{HistoryPage.Folder}/{Id}";
}

/// <summary>
/// Where the queue finds its tickets without listing them. They remain the truth, and it can be made again from them.
/// </summary>
/// <param name="Live">The ids of those that are open, or have ended and are not yet in a page.</param>
/// <param name="Pages">Newest first.</param>
/// <param name="Withdrawn">The places of those that a page may still hold, though they are gone or replaced.</param>
/// <param name="IsWhole">False until every stored ticket has been looked at.</param>
internal sealed record QueueIndex(
    string[] Live,
    PageEntry[] Pages,
    string[] Withdrawn,
    bool IsWhole,
    int Format = Records.Format
) : IRecord
{
    public const string Key = "queue/index";

    public static readonly QueueIndex Empty = new([], [], [], IsWhole: false);
}
