using ExcelDataReader;
using RailGrid.Core;

namespace RailGrid.Formats;

internal sealed record Worksheet(string Name, RowReading Reading);

/// <summary>The rows of one sheet of an xlsx or xls workbook.</summary>
internal sealed class WorkbookRows : IRowSource
{
    private readonly InputFile file;
    private readonly IExcelDataReader reader;
    private string?[] cells = [];

    private WorkbookRows(InputFile file, int sheet)
    {
        this.file = file;
        reader = Guarded(() => ExcelReaderFactory.CreateReader(file.OpenRaw()));
        for (var skipped = 0; skipped < sheet; skipped++)
            Guarded(reader.NextResult);
    }

    public int Line { get; private set; }

    public int Width => cells.Length;

    public ReadOnlySpan<char> this[int column] => cells[column] ??= Text(reader.GetValue(column));

    public static bool Holds(InputFile file) =>
        file.StartsWith(InputFile.ZipSignature) || file.StartsWith(InputFile.XlsSignature);

    /// <summary>A cell that holds a number has no doubt about its decimal mark, but one that holds text may.</summary>
    public static List<Worksheet> Sheets(InputFile file, ReadOptions options)
    {
        // An xlsx file is a zip, and opening it as one checks its size.
        if (file.StartsWith("PK"u8))
            Archive.Open(file, Limits.WorkbookBytes).Dispose();
        using var book = new WorkbookRows(file, 0);
        var sheets = new List<Worksheet>();
        for (var more = book.reader.ResultsCount > 0; more; more = book.Guarded(book.reader.NextResult))
        {
            var index = sheets.Count;
            var reading = new RowReading(() => new WorkbookRows(file, index), options.Mark, DecimalMark.Unknown);
            sheets.Add(new Worksheet(book.reader.Name, reading));
        }
        return sheets;
    }

    public bool Read()
    {
        if (!Guarded(reader.Read))
            return false;
        Line++;
        cells = new string?[reader.FieldCount];
        return true;
    }

    public void Dispose() => reader.Dispose();

    private static string Text(object? value) =>
        value switch
        {
            // A time of day alone comes as a date at the start of the spreadsheet's calendar, where 25:00 is on the
            // second day.
            DateTime { Year: <= 1900 } time => Clock.Format(
                (int)Math.Round(time.TimeOfDay.TotalSeconds) + (time.Year == 1900 ? time.DayOfYear * Clock.Day : 0)
            ),
            DateTime moment => moment.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss"),
            TimeSpan time => Clock.Format((int)Math.Round(time.TotalSeconds)),
            // A fourth decimal keeps 1.234 from reading as a thousand and more.
            double number when $"{number}" is [.., '.', _, _, _] text => text + "0",
            _ => $"{value}",
        };

    /// <summary>The library reports a damaged file with whatever exception the damage leads to.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (OutOfMemoryException or UnauthorizedAccessException))
        {
            throw new InputException(
                new(file.Name, Line),
                "this is not a workbook, or it is damaged or has a password",
                "Unpack it if it is a zip, or save the sheet as CSV"
            );
        }
    }
}
