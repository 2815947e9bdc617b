using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>A table to be written as CSV. Cells are as in <see cref="Figures"/>.</summary>
internal sealed record Sheet(string File, string[] Header, IEnumerable<object?[]> Rows)
{
    /// <summary>As if it had been written and read again.</summary>
    public Table ToTable()
    {
        var layout = new TableLayout(File, Header, HeaderLine: 1, DecimalMark.Point, DecimalMark.Point);
        return new Table(
            layout,
            [.. Rows.Select((cells, index) => new Table.Row(index + 2, [.. cells.Select(cell => $"{cell}")]))]
        );
    }

    /// <summary>One object a row.</summary>
    public JsonArray ToJson()
    {
        JsonNode Row(object?[] cells) =>
            new JsonObject(Header.Zip(cells, (column, cell) => KeyValuePair.Create(column, Figures.ToJson(cell))));

        return new JsonArray([.. Rows.Select(Row)]);
    }
}
