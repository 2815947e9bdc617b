using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds rows that count the same stations at the same time, and the columns in which they differ.</summary>
/// <param name="keys">The columns that are understood, but for the counts.</param>
internal sealed class RepeatedRows(TableCursor row, Column[] keys, IReadOnlyList<ColumnValues> doubtful)
{
    private readonly KeySample<Seen> sample = new();

    /// <summary>The columns across which rows are added up, each with the lines of the first two such rows.</summary>
    public OrderedDictionary<ColumnValues, (int Earlier, int Later)> AddedAcross { get; } = [];

    /// <summary>The first two rows that nothing tells apart.</summary>
    public (int Earlier, int Later)? Twins { get; private set; }

    /// <param name="stations">A fingerprint of the row's, if they are not among the keys.</param>
    public void Look(ulong stations)
    {
        var key = Fingerprint.Of(row, keys, stations);
        if (!sample.Takes(key))
            return;
        ulong[] cells = [.. doubtful.Select(values => Fingerprint.Of(row[values.Column]))];
        if (sample.Find(key) is not { } earlier)
        {
            sample.Add(key, new Seen(row.Line, cells));
            return;
        }
        if (cells.SequenceEqual(earlier.Cells))
            Twins ??= (earlier.Line, row.Line);
        for (var column = 0; column < cells.Length; column++)
        {
            if (cells[column] != earlier.Cells[column])
                AddedAcross.TryAdd(doubtful[column], (earlier.Line, row.Line));
        }
    }

    private sealed record Seen(int Line, ulong[] Cells);
}
