using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds the table in a ridership file, of whatever format and shape, and reads it into the tally.</summary>
internal static class RidershipFile
{
    /// <summary>Two names on both axes may be chance.</summary>
    private const int SureMatrixScore = 3;

    /// <summary>Returns how the rows' times were read; null for a matrix, which has none.</summary>
    public static RowTimes? Read(InputFile file, RidershipContext context)
    {
        var headings = new Headings(context.Request.Columns);
        var readings = Readings(file, headings, context);
        using var row = context.Request.Header is { } names
            ? Headed(file, readings, headings, names)
            : FindTable(file, readings, headings);
        // "From" and "To" alone may be the names of a matrix's axes, and not of two columns.
        var mayBeMatrix = row is null || (headings.Score(row.Layout.Header) == 2 && row.Layout.HeaderLine > 0);
        var matrix = mayBeMatrix ? FindMatrix(readings, context) : null;
        if (row is not null && (matrix is null || matrix.Score < SureMatrixScore))
        {
            var table = new LongTable(row, headings, context);
            table.Read();
            return table.Times;
        }
        if (matrix is null)
            throw Unrecognised(file, readings);
        matrix.Read(file.Name, context);
        return null;
    }

    private static InputException Unrecognised(InputFile file, List<RowReading> readings)
    {
        using var widest = TableReader.FindHeader(file.Name, readings, header =>
            header.Count(heading => heading != "")
        );
        var cause = widest is null
            ? "the file is empty"
            : "it is not a square matrix, and no origin and destination are known among the columns "
                + Names.Some(widest.Layout.Header, 12);
        return new InputException(
            new(file.Name, widest?.Layout.HeaderLine ?? 0),
            cause,
            "Name them with --column origin=HEADING --column destination=HEADING, "
                + "or list the columns with --header if it has none"
        );
    }

    private static TableCursor Headed(InputFile file, List<RowReading> readings, Headings headings, string[] names)
    {
        string[] header = [.. names.Select(name => TableShape.Normalise(name))];
        if (headings.Score(header) == 0)
        {
            throw new InputException(
                new("--header"),
                "it names no origin and destination",
                "List the columns in order, as in date,hour,origin,destination,passengers"
            );
        }

        using var found = TableReader.FindHeader(file.Name, readings, cells => cells.Length == header.Length ? 1 : 0);
        if (found is null)
        {
            throw new InputException(
                new(file.Name),
                $"no row has the {header.Length} columns of --header",
                "List every column, in order"
            );
        }
        return new TableCursor(found.Layout with { Header = header, HeaderLine = 0 }, found.Reopen);
    }

    /// <summary>A quote that is out of place under some separator says nothing yet: the file may be a matrix.</summary>
    private static TableCursor? FindTable(InputFile file, List<RowReading> readings, Headings headings)
    {
        try
        {
            return TableReader.FindHeader(file.Name, readings, headings.Score);
        }
        catch (InputException) when (readings.Count > 1)
        {
            return null;
        }
    }

    private static Matrix? FindMatrix(IEnumerable<RowReading> readings, RidershipContext context) =>
        readings.Select(reading => MatrixFinder.Find(reading, context.Stations)).MaxBy(matrix => matrix?.Score ?? 0);

    /// <summary>The format is told by the contents, since downloads often have the wrong extension.</summary>
    private static List<RowReading> Readings(InputFile file, Headings headings, RidershipContext context)
    {
        if (ParquetRows.Holds(file))
            return [new RowReading(() => new ParquetRows(file), DecimalMark.Point, DecimalMark.Point)];
        if (!WorkbookRows.Holds(file))
            return [.. TableReader.TextReadings(file, context.Options)];

        var sheets = WorkbookRows.Sheets(file, context.Options);
        if (context.Request.Sheet is { } wanted)
            return [SheetNamed(wanted, sheets, file).Reading];

        bool HoldsRidership(Worksheet sheet)
        {
            using var table = TableReader.FindHeader(file.Name, [sheet.Reading], headings.Score);
            return table is not null || MatrixFinder.Find(sheet.Reading, context.Stations) is not null;
        }
        var filled = sheets.Count == 1 ? sheets : sheets.FindAll(HoldsRidership);
        if (filled.Count > 1)
        {
            throw new InputException(
                new(file.Name),
                $"several sheets hold ridership: {NamesOf(filled)}",
                "Choose one with --sheet"
            );
        }
        return filled is [var only] ? [only.Reading] : sheets.ConvertAll(sheet => sheet.Reading);
    }

    private static Worksheet SheetNamed(string name, List<Worksheet> sheets, InputFile file) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            new(file.Name),
            $"there is no sheet '{name}'",
            $"Give --sheet one of {NamesOf(sheets)}"
        );

    private static string NamesOf(List<Worksheet> sheets) => Names.Some(sheets.Select(sheet => sheet.Name));
}
