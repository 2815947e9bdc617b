namespace RailGrid.Core;

/// <summary>
/// Ids that no list declares. One that is retyped in another case or width would silently be a second place or duty.
/// </summary>
internal sealed class Spellings(TableCursor row)
{
    private readonly Dictionary<string, (string Id, Location Where)> first = [];

    public string Id(Column column)
    {
        var id = row.Text(column);
        var folded = string.Concat(id.Select(Names.Folded));
        first.TryAdd(folded, (id, row.Where));
        var (earlier, where) = first[folded];
        return earlier == id
            ? id
            : throw row.Invalid(
                column,
                $"is written '{earlier}' on line {where.Line}",
                "Write both alike, or give two different things clearly different names"
            );
    }
}
