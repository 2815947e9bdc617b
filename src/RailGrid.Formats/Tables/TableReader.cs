using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One way of cutting a file into rows: a separator, or a sheet of a workbook.</summary>
internal sealed record RowReading(Func<IRowSource> Open, DecimalMark Stated, DecimalMark Assumed);

/// <summary>
/// Opens tables as people save them: finds the encoding, the separator, and the header below any titles.
/// </summary>
internal static class TableReader
{
    public const int HeaderWithin = 50;

    /// <summary>In finding the header, a required column counts as this many optional ones.</summary>
    private const int RequiredWeight = 10;

    /// <summary>Warns of a column that looks like a misspelling.</summary>
    public static TableCursor Open(InputFile file, TableShape shape, ReadOptions options)
    {
        var row = OpenQuietly(file, shape, options);
        var where = new Location(file.Name, row.Layout.HeaderLine);
        foreach (var extra in row.Layout.Header.Except(shape.Header))
        {
            if (MeantBy(extra, shape.Optional.Except(row.Layout.Header)) is { } meant)
                options.Warn($"{where}: the column '{extra}' is ignored. If it means '{meant}', rename it.");
        }
        return row;
    }

    /// <summary>
    /// A feed's table of any columns. Its header is the first row with the most names like <c>stop_id</c>.
    /// </summary>
    public static TableCursor OpenAny(InputFile file, ReadOptions options) =>
        FindHeader(file.Name, TextReadings(file, options), header =>
            header.Count(name =>
                name.EndsWith("_id", StringComparison.Ordinal)
                || name.StartsWith("feed_", StringComparison.Ordinal)
                || name is "lang" or "language" or "translation" or "transfer_type" or "organization_name"
            )
        )
        ?? throw new InputException(
            new(file.Name),
            "the table has no header",
            "Start it with the names of its columns"
        );

    /// <summary>The name of which a heading is a misspelling, if any.</summary>
    public static string? MeantBy(string written, IEnumerable<string> names) =>
        names.FirstOrDefault(name =>
            written.Length > 2 && Spelling.Distance(name, written) <= Math.Min(2, name.Length / 2)
        );

    /// <summary>For a caller that reviews the other columns itself.</summary>
    public static TableCursor OpenQuietly(InputFile file, TableShape shape, ReadOptions options)
    {
        int Score(string[] header) =>
            RequiredWeight * shape.Required.Count(header.Contains) + shape.Optional.Count(header.Contains);
        var found = FindHeader(file.Name, TextReadings(file, options), Score);
        var header = found?.Layout.Header ?? [];
        var where = new Location(file.Name, found?.Layout.HeaderLine ?? 1);
        var missing = shape.Required.Except(header).ToList();
        if (missing.Count > 0)
        {
            found?.Dispose();
            throw new InputException(
                where,
                $"there is no column {string.Join(" or ", missing.Select(name => $"'{name}'"))}",
                $"Start the table with a header that has {string.Join(",", shape.Required)}"
            );
        }
        return found!;
    }

    /// <summary>Takes as the header the first row, under any reading, with the highest score above 0.</summary>
    public static TableCursor? FindHeader(string name, IEnumerable<RowReading> readings, Func<string[], int> score)
    {
        (TableLayout Layout, RowReading Reading)? best = null;
        var bestScore = 0;
        InputException? unreadable = null;
        foreach (var reading in readings)
        {
            using var rows = reading.Open();
            try
            {
                for (var seen = 0; seen < HeaderWithin && rows.Read(); seen++)
                {
                    var header = rows.Cells(TableShape.Normalise);
                    var points = score(header);
                    if (points <= bestScore)
                        continue;
                    bestScore = points;
                    best = (new TableLayout(name, header, rows.Line, reading.Stated, reading.Assumed), reading);
                }
            }
            catch (InputException error)
            {
                // Under the wrong separator quotes fall in mid-cell. Under the right one the fault comes up again with
                // the data.
                unreadable ??= error;
            }
        }
        if (best is { } chosen)
            return new TableCursor(chosen.Layout, chosen.Reading.Open);
        if (unreadable is not null)
            throw unreadable;
        return null;
    }

    /// <summary>For a look at a file's shape. It stops at a fault, which reading the table will report.</summary>
    public static List<Table.Row> FirstRows(RowReading reading, int most)
    {
        var rows = new List<Table.Row>();
        using var source = reading.Open();
        try
        {
            while (rows.Count < most && source.Read())
                rows.Add(new(source.Line, source.Cells(cell => FormulaGuard.Remove(cell.Trim()).ToString())));
        }
        catch (InputException)
        {
            // Under the wrong separator, quotes fall in mid-cell.
        }
        return rows;
    }

    /// <summary>
    /// Commas between cells suggest a point in numbers. Under any other separator both marks are common.
    /// </summary>
    public static IEnumerable<RowReading> TextReadings(InputFile file, ReadOptions options)
    {
        var encoding = TextDecoding.Detect(file, options);
        return ",;\t|".Select(separator => new RowReading(
            () => new CsvRows(file.Name, TextDecoding.Open(file, encoding), separator),
            options.Mark,
            separator == ',' ? DecimalMark.Point : DecimalMark.Unknown
        ));
    }
}
