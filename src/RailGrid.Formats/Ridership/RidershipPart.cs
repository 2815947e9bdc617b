using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What may hold one table of ridership: a file, an entry of a zip, or a sheet.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="FileLabel">The file's name without its folder and its extensions.</param>
internal sealed record RidershipPart(string Name, string FileLabel, string? Sheet, List<RowReading> Readings)
{
    private static readonly string[] TableEndings = [".csv", ".tsv", ".txt", ".gz", ".parquet", ".xlsx", ".xls"];

    /// <summary>What its name says of its counts. It is set only where several parts have to be told apart.</summary>
    public Occasion Occasion { get; init; } = Occasion.None;

    /// <summary>
    /// The parts of each file at a path, which is one file unless it is a zip. A format is told by the contents, since
    /// downloads often have the wrong extension.
    /// </summary>
    /// <param name="keepOpen">Is given a zip, to close once its parts have been read.</param>
    public static List<List<RidershipPart>> At(string path, ReadOptions options, Action<IDisposable> keepOpen)
    {
        var file = InputFile.At(path);
        var isZip = file.StartsWith(InputFile.ZipSignature) && !WorkbookRows.Holds(file);
        return [.. (isZip ? Unzipped(file, keepOpen) : [file]).Select(member => Of(member, options))];
    }

    private static List<RidershipPart> Of(InputFile file, ReadOptions options)
    {
        var label = Path.GetFileName(file.Name);
        while (TableEndings.Contains(Path.GetExtension(label), StringComparer.OrdinalIgnoreCase))
            label = Path.GetFileNameWithoutExtension(label);
        if (ParquetRows.Holds(file))
        {
            return
            [
                new(file.Name, label, null, [new(() => new ParquetRows(file), DecimalMark.Point, DecimalMark.Point)]),
            ];
        }

        if (!WorkbookRows.Holds(file))
            return [new(file.Name, label, null, [.. TableReader.TextReadings(file, options)])];

        var sheets = WorkbookRows.Sheets(file, options);
        string NameOf(Worksheet sheet) => sheets.Count == 1 ? file.Name : $"{file.Name} ({sheet.Name})";
        return sheets.ConvertAll(sheet => new RidershipPart(NameOf(sheet), label, sheet.Name, [sheet.Reading]));
    }

    private static List<InputFile> Unzipped(InputFile file, Action<IDisposable> keepOpen)
    {
        var zip = Archive.Open(file, Limits.UnpackedBytes);
        keepOpen(zip);
        var members = Archive.Members(zip, file.Name);
        var tables = members.FindAll(member =>
            TableEndings.Contains(Path.GetExtension(member.Name), StringComparer.OrdinalIgnoreCase)
        );
        if (tables.Count > 0 || members.Count == 1)
            return tables.Count > 0 ? tables : members;
        throw new InputException(
            new(file.Name),
            "the zip holds no CSV, workbook or Parquet file",
            "Unpack it, and give the table itself"
        );
    }
}
