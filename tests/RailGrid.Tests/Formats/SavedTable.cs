using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace RailGrid.Tests;

/// <summary>Saves a synthetic table in the ways that people and programs do. The first row is the header.</summary>
internal static class SavedTable
{
    static SavedTable() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>
    /// With a random encoding, separator, title, order of columns, letter case, padding and blank rows.
    /// </summary>
    public static byte[] AsText(Random random, List<string[]> rows)
    {
        var separator = random.Pick(',', ';', '\t');
        var order = Enumerable.Range(0, rows[0].Length + 1).ToArray();
        random.Shuffle(order);
        string Line(string[] cells) =>
            string.Join(
                separator,
                order
                    .Select(column => cells[column])
                    .Select(cell =>
                        cell.Contains(separator) || random.Next(5) == 0
                            ? $"\"{cell}\""
                            : random.Pick(cell, cell, $" {cell} ")
                    )
            );

        var lines = new List<string>();
        if (random.Next(3) == 0)
            lines.Add($"sep={separator}");
        if (random.Next(3) == 0)
            lines.AddRange(["Synthetic table, for a test", ""]);
        lines.Add(
            Line([
                .. rows[0].Select(name => random.Pick(name, name.ToUpperInvariant(), name.Replace('_', ' '))),
                "remark",
            ])
        );
        foreach (var row in rows.Skip(1))
        {
            lines.Add(Line([.. row, "vérifié"]));
            if (random.Next(8) == 0)
                lines.Add(random.Pick("", new string(separator, row.Length)));
        }
        var encoding = random.Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.GetEncoding(1252)
        );
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(random.Pick("\n", "\r\n"), lines))];
    }

    public static byte[] Gzip(byte[] plain)
    {
        using var bytes = new MemoryStream();
        using (var packed = new GZipStream(bytes, CompressionLevel.Fastest))
            packed.Write(plain);
        return bytes.ToArray();
    }

    /// <summary>
    /// Cells that read as numbers are stored as numbers: shown as a date after <c>d</c>, a time after <c>t</c>, and a
    /// duration after <c>h</c>.
    /// </summary>
    public static byte[] AsWorkbook(params (string Name, List<string[]> Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            double.TryParse(text, out _) ? $"<c><v>{text}</v></c>"
            : text is ['d' or 't' or 'h', >= '0' and <= '9', ..]
                ? $"<c s=\"{"?dth".IndexOf(text[0])}\"><v>{text[1..]}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><sheets>"
                    + string.Concat(
                        sheets.Select((sheet, n) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{n + 1}\" r:id=\"r{n}\"/>")
                    )
                    + "</sheets></workbook>"
            );
            static string LinkToSheet(int n) =>
                $"<Relationship Id=\"r{n}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>";
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + $"<Relationship Id=\"styles\" Type=\"{Links}/styles\" Target=\"styles.xml\"/>"
                    + string.Concat(Enumerable.Range(0, sheets.Length).Select(LinkToSheet))
                    + "</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns=\"{Main}\"><cellXfs>"
                    + "<xf numFmtId=\"0\"/><xf numFmtId=\"14\"/><xf numFmtId=\"20\"/><xf numFmtId=\"46\"/>"
                    + "</cellXfs></styleSheet>"
            );
            foreach (var (n, sheet) in sheets.Index())
            {
                var rows = sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>");
                Add(
                    $"xl/worksheets/sheet{n}.xml",
                    $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
                );
            }
        }
        return bytes.ToArray();
    }

    /// <summary>
    /// In row groups of seven. Columns of numbers and of timestamps get those types, and blank cells are null.
    /// </summary>
    public static async Task<byte[]> AsParquet(List<string[]> rows)
    {
        bool All(int column, Func<string, bool> test) => rows.Skip(1).All(row => test(row[column]));
        DataField[] fields =
        [
            .. rows[0]
                .Select(
                    DataField (name, column) =>
                        All(column, cell => double.TryParse(cell, out _)) ? new DataField<double>(name)
                        : All(column, cell => DateTime.TryParseExact(cell, "s", null, default, out _))
                            ? new DateTimeDataField(name, DateTimeFormat.Timestamp, isAdjustedToUTC: false)
                        : new DataField<string>(name)
                ),
        ];
        using var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            foreach (var chunk in rows.Skip(1).Chunk(7))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (column, field) in fields.Index())
                {
                    var cells = chunk.Select(row => row[column]);
                    if (field.ClrType == typeof(double))
                        await group.WriteAsync<double>(field, cells.Select(double.Parse).ToArray());
                    else if (field is DateTimeDataField)
                        await group.WriteAsync<DateTime>(field, cells.Select(DateTime.Parse).ToArray());
                    else
                        await group.WriteAsync(field, [.. cells.Select(cell => cell == "" ? null : cell)]);
                }
            }
        }
        return bytes.ToArray();
    }
}
