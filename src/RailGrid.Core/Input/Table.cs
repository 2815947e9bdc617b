namespace RailGrid.Core;

/// <summary>
/// A small table held as text, so that it can travel with a scenario and its planner can still name a faulty line.
/// </summary>
internal sealed record Table(TableLayout Layout, Table.Row[] Rows)
{
    internal sealed record Row(int Line, string[] Cells);

    public TableCursor Open() => new(Layout, () => new Source(Rows));

    private sealed class Source(Row[] rows) : IRowSource
    {
        private int index = -1;

        public int Line => rows[index].Line;

        public int Width => rows[index].Cells.Length;

        public ReadOnlySpan<char> this[int column] => rows[index].Cells[column];

        public bool Read()
        {
            index++;
            return index < rows.Length;
        }

        public void Dispose() { }
    }
}

internal static class TableReading
{
    /// <summary>Null if there is no such table.</summary>
    public static T? Read<T>(
        this IReadOnlyDictionary<string, Table> tables,
        TableShape shape,
        Func<TableCursor, T> read
    )
        where T : class
    {
        if (!tables.TryGetValue(shape.File, out var table))
            return null;
        using var row = table.Open();
        return read(row);
    }
}
