using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of a feed's table, by the names of its columns.</summary>
internal sealed class FeedRow : Dictionary<string, string?>
{
    public FeedRow() { }

    public FeedRow(IEnumerable<KeyValuePair<string, string?>> cells)
        : base(cells) { }

    /// <summary>Blank if the row has no such cell.</summary>
    public string Cell(string column) => this.GetValueOrDefault(column) ?? "";
}

/// <summary>One of a feed's tables, to be written again with some rows changed and all else as it was.</summary>
internal sealed class EditedTable
{
    private readonly FeedFiles feed;
    private readonly string file;
    private readonly string[] required;

    /// <summary>The feed's own, normalised. Empty if it lacks the table.</summary>
    private readonly string[] columns = [];

    public EditedTable(FeedFiles feed, string file, params string[] required)
    {
        this.feed = feed;
        this.file = file;
        this.required = required;
        if (!feed.Has(file))
            return;
        using var row = feed.Open(file, required);
        columns = row.Layout.Header;
    }

    /// <summary>
    /// Rows to be written after the feed's own. A column that the feed lacks is added if one fills it.
    /// </summary>
    public List<FeedRow> Added { get; } = [];

    public bool Has(string column) => columns.Contains(column);

    /// <summary>The rows with one of some values in a column.</summary>
    public IEnumerable<FeedRow> Where(string column, Func<string, bool> isWanted)
    {
        var index = Array.IndexOf(columns, column);
        return Rows().Where(cells => isWanted(cells.ElementAtOrDefault(index) ?? "")).Select(Named);
    }

    public IEnumerable<FeedRow> All() => Rows().Select(Named);

    /// <param name="keys">The columns that <paramref name="edit"/> looks at.</param>
    /// <param name="edit">Changes those cells of a row, or returns false to drop it.</param>
    /// <param name="adds">Columns that it may fill, even if the feed lacks them.</param>
    public Sheet ToSheet(string[] keys, Func<string[], bool> edit, string[]? adds = null)
    {
        var filled = Added
            .SelectMany(row => row)
            .Where(cell => !string.IsNullOrEmpty(cell.Value))
            .Select(cell => cell.Key);
        string[] header = [.. columns, .. required.Concat(adds ?? []).Concat(filled).Distinct().Except(columns)];
        var places = Array.ConvertAll(keys, key => Array.IndexOf(header, key));
        IEnumerable<object?[]> Kept()
        {
            foreach (var own in Rows())
            {
                object?[] cells = [.. own, .. new string[Math.Max(0, header.Length - own.Length)]];
                var looked = Array.ConvertAll(places, place => own.ElementAtOrDefault(place) ?? "");
                if (!edit(looked))
                    continue;
                foreach (var (place, cell) in places.Zip(looked).Where(pair => pair.First >= 0))
                    cells[place] = cell;
                yield return cells;
            }
        }
        var added = Added.Select(object?[] (row) => [.. header.Select(column => row.GetValueOrDefault(column))]);
        return new Sheet(file, header, Kept().Concat(added));
    }

    private FeedRow Named(string[] cells) =>
        new(columns.Zip(cells, KeyValuePair.Create<string, string?>).DistinctBy(cell => cell.Key));

    /// <summary>As they stand, faulty or not, since most are of routes that nothing else reads.</summary>
    private IEnumerable<string[]> Rows()
    {
        if (columns.Length == 0)
            yield break;
        using var table = feed.Open(file, required);
        using var rows = table.Reopen();
        while (rows.Read())
        {
            var cells = rows.Cells(cell => cell.ToString());
            if (rows.Line > table.Layout.HeaderLine && cells.Any(cell => cell != ""))
                yield return cells;
        }
    }
}
