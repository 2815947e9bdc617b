using System.Text;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds a text file's encoding, and refuses on the way what is not text or is too large.</summary>
internal static class TextDecoding
{
    private const int WesternCodePage = 1252;

    public static Encoding Detect(InputFile file, ReadOptions options)
    {
        try
        {
            var wide = DetectWide(file);
            var scan = TextScan.Of(file, isWide: wide is not null);
            if (wide is not null)
                return wide;
            return scan.IsUtf8 ? Encoding.UTF8 : options.Encoding ?? AssumeWestern(file, scan, options.Warn);
        }
        catch (InvalidDataException)
        {
            throw new InputException(
                new(file.Name),
                "the compressed data is damaged or cut short",
                "Download or pack it again"
            );
        }
    }

    public static StreamReader Open(InputFile file, Encoding encoding) =>
        new(file.Open(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    private static Encoding AssumeWestern(InputFile file, TextScan scan, Action<Phrase> warn)
    {
        if (scan.StrayLine is { } stray)
        {
            throw new InputException(
                new(file.Name, stray),
                "the text is UTF-8, but not on this line",
                "Retype the damaged letter"
            );
        }
        if (scan.ForeignLine is { } foreign)
        {
            throw new InputException(
                new(file.Name, foreign),
                "the text is neither UTF-8 nor Western European",
                $"Save it as UTF-8, or name its encoding, as in {InputSettings.Encoding.Given("windows-1251")}"
            ).Coded(FaultCodes.UnknownEncoding);
        }
        warn(
            $"{file.Name} is not UTF-8, so it was read as windows-1252. If names look wrong, "
                + $"set {InputSettings.Encoding.Named}."
        );
        return Encoding.GetEncoding(WesternCodePage);
    }

    /// <summary>UTF-16 or UTF-32, by their mark, or by the zero bytes between the letters of a header.</summary>
    private static Encoding? DetectWide(InputFile file)
    {
        using var stream = file.Open();
        Span<byte> head = stackalloc byte[4];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (head.SequenceEqual(InputFile.ZipSignature) || head.SequenceEqual(InputFile.XlsSignature))
        {
            throw new InputException(
                new(file.Name),
                "this is a workbook or an archive, not a text file",
                "Save the sheet as CSV"
            );
        }
        return head switch
        {
            [0xFF, 0xFE, 0, 0] or [0, 0, 0xFE, 0xFF] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
    }
}
