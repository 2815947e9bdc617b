using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One way of cutting a file into rows: a separator, or a sheet of a workbook.</summary>
internal sealed record RowReading(Func<IRowSource> Open, DecimalMark Stated, DecimalMark Assumed);

/// <summary>
/// Opens tables as people save them: finds the encoding, the separator, and the header below any titles.
/// </summary>
internal static class TableReader
{
    private const int HeaderWithin = 50;

    public static TableCursor Open(InputFile file, TableShape shape, ReadOptions options)
    {
        string[] known = [.. shape.Required, .. shape.Optional];
        var found = FindHeader(file.Name, TextReadings(file, options), header =>
            10 * shape.Required.Count(header.Contains) + shape.Optional.Count(header.Contains)
        );
        var header = found?.Layout.Header ?? [];
        var where = new Location(file.Name, found?.Layout.HeaderLine ?? 1);
        if (shape.Required.Except(header).ToList() is [_, ..] missing)
        {
            found?.Dispose();
            throw new InputException(
                where,
                $"there is no column {string.Join(" or ", missing.Select(name => $"'{name}'"))}",
                $"Start the table with a header that has {string.Join(",", shape.Required)}"
            );
        }
        foreach (var extra in header.Except(known).Where(name => name.Length > 2))
        {
            if (
                shape
                    .Optional.Except(header)
                    .FirstOrDefault(name => Spelling.Distance(name, extra) <= Math.Min(2, name.Length / 2)) is
                { } meant
            )
            {
                options.Warn($"{where}: the column '{extra}' is ignored. If it means '{meant}', rename it.");
            }
        }
        return found!;
    }

    /// <summary>Takes as the header the first row, under any reading, with the highest score above 0.</summary>
    public static TableCursor? FindHeader(string name, IEnumerable<RowReading> readings, Func<string[], int> score)
    {
        (int Score, TableLayout Layout, RowReading Reading)? best = null;
        InputException? unreadable = null;
        foreach (var reading in readings)
        {
            using var rows = reading.Open();
            try
            {
                for (var seen = 0; seen < HeaderWithin && rows.Read(); seen++)
                {
                    string[] header =
                    [
                        .. Enumerable.Range(0, rows.Width).Select(column => TableShape.Normalise(rows[column])),
                    ];
                    if (score(header) is var points && points > (best?.Score ?? 0))
                    {
                        best = (
                            points,
                            new TableLayout(name, header, rows.Line, reading.Stated, reading.Assumed),
                            reading
                        );
                    }
                }
            }
            catch (InputException error)
            {
                // Under the wrong separator quotes fall in mid-cell. Under the right one the fault comes up again with
                // the data.
                unreadable ??= error;
            }
        }
        return best is { } chosen ? new TableCursor(chosen.Layout, chosen.Reading.Open)
            : unreadable is null ? null
            : throw unreadable;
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
