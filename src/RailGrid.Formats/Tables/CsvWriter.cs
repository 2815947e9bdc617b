using System.Text;
using nietras.SeparatedValues;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Writes UTF-8 with commas and line feeds, the same bytes on every system.</summary>
internal static class CsvWriter
{
    private static readonly SepWriterOptions Plain = new(Sep.New(','))
    {
        WriteHeader = false,
        Escape = true,
        DisableColCountCheck = true,
        ColNotSetOption = SepColNotSetOption.Skip,
    };

    public static byte[] ToBytes(Sheet sheet)
    {
        using var bytes = new MemoryStream();
        Write(sheet, bytes);
        return bytes.ToArray();
    }

    /// <param name="guardFormulas">
    /// False for files that programs read and people do not open, which must keep their ids as they are.
    /// </param>
    public static void Write(Sheet sheet, Stream stream, bool guardFormulas = true) =>
        Write(sheet.Rows.Prepend([.. sheet.Header]), stream, guardFormulas);

    public static void Write(IEnumerable<object?[]> rows, Stream stream, bool guardFormulas = true)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 12, leaveOpen: true) { NewLine = "\n" };
        using var csv = Plain.To(text);
        Span<char> digits = stackalloc char[Figure.LongestQuick];
        foreach (var cells in rows)
        {
            using var row = csv.NewRow();
            for (var column = 0; column < cells.Length; column++)
            {
                var cell = cells[column];
                if (cell is Figure figure && figure.TryFormatQuickly(digits, out var length))
                    row[column].Set(digits[..length]);
                else
                    row[column].Set(cell is string words && guardFormulas ? FormulaGuard.Add(words) : cell?.ToString());
            }
        }
    }
}
