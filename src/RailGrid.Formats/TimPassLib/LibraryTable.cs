using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Reads a file of TimPassLib, whose header is a comment if it has one, and whose rows may end in one.
/// </summary>
internal static partial class LibraryTable
{
    public static Table Read(string folder, string name, string[] columns, ReadOptions options)
    {
        var file = InputFile.In(folder, name)
            ?? throw new InputException(
                new(Path.Combine(folder, name)),
                "the file is missing",
                "Give the folder with Config.csv, Events.csv, Activities.csv and OD.csv"
            );

        // The library has semicolons, but a spreadsheet may have saved it since.
        var reading = TableReader
            .TextReadings(file, options)
            .MaxBy(own =>
                TableReader.FirstRows(own, TableReader.HeaderWithin).Count(row => row.Cells.Length >= columns.Length)
            )!;

        var header = columns;
        var rows = new List<Table.Row>();
        using var source = reading.Open();
        while (source.Read() && rows.Count <= EventNetwork.MostActivities)
        {
            var cells = source.Cells(cell => cell.Trim().Trim("\"\u001A").ToString());
            var names = Array.ConvertAll(cells, cell => TableShape.Normalise(cell.TrimStart('#')));
            if (columns.All(names.Contains))
            {
                // What stands above a header, and has too few cells to be a row, is a title.
                header = names;
                rows.RemoveAll(row => row.Cells.Count(cell => cell != "") == 1);
            }
            else if (WithoutComment(cells) is var content && Array.Exists(content, cell => cell != ""))
            {
                rows.Add(new Table.Row(source.Line, content));
            }
        }
        return new Table(new TableLayout(name, header, HeaderLine: 0, reading.Stated, DecimalMark.Unknown), [.. rows]);
    }

    /// <summary>As an ordinary table with just those columns.</summary>
    public static Sheet ToSheet(this Table table, TableShape shape)
    {
        var places = Array.ConvertAll(shape.Header, column => Array.IndexOf(table.Layout.Header, column));
        static object? Cell(string text) => int.TryParse(text, out var number) && $"{number}" == text ? number : text;
        return new Sheet(
            shape.File,
            shape.Header,
            table.Rows.Select(row => Array.ConvertAll(places, place => Cell(row.Cells[place])))
        );
    }

    private static string[] WithoutComment(string[] cells) =>
        Array.FindIndex(cells, cell => cell.Contains('#') && !SpreadsheetError().IsMatch(cell)) is >= 0 and var last
            ? [.. cells[..last], cells[last].Split('#')[0].Trim().Trim('"')]
            : cells;

    /// <summary>Taken for a comment, it would drop its row in silence.</summary>
    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])$")]
    private static partial Regex SpreadsheetError();
}
