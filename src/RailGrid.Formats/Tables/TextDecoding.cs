using System.Buffers;
using System.Text;
using System.Text.Unicode;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds a text file's encoding, and refuses on the way what is not text or is too large.</summary>
internal static class TextDecoding
{
    private const string HowToSay = "Save it as UTF-8, or name its encoding, as in --set input.encoding=windows-1251";

    public static Encoding Detect(InputFile file, ReadOptions options)
    {
        try
        {
            var wide = DetectWide(file);
            var (isUtf8, foreignLine, strayLine) = Scan(file, isWide: wide is not null);
            if (wide is not null || isUtf8)
                return wide ?? Encoding.UTF8;
            if (options.Encoding is { } stated)
                return stated;
            if (strayLine > 0)
            {
                throw new InputException(
                    new(file.Name, strayLine),
                    "the text is UTF-8, but not on this line",
                    "Retype the damaged letter"
                );
            }
            if (foreignLine > 0)
            {
                throw new InputException(
                    new(file.Name, foreignLine),
                    "the text is neither UTF-8 nor Western European",
                    HowToSay
                );
            }
            options.Warn(
                $"{file.Name} is not UTF-8, so it was read as windows-1252. If names look wrong, set input.encoding."
            );
            return Encoding.GetEncoding(1252);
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

    /// <summary>UTF-16 or UTF-32, by their mark, or by the zero bytes between the letters of a header.</summary>
    private static Encoding? DetectWide(InputFile file)
    {
        using var stream = file.Open();
        Span<byte> head = stackalloc byte[4];
        return head[..stream.ReadAtLeast(head, 4, throwOnEndOfStream: false)] switch
        {
            [0xFF, 0xFE, 0, 0] or [0, 0, 0xFE, 0xFF] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => throw new InputException(
                new(file.Name),
                "this is a workbook or an archive, not a text file",
                "Save the sheet as CSV"
            ),
            _ => null,
        };
    }

    /// <summary>
    /// ForeignLine is the first with four bytes in a row above ASCII, which Western European words do not have.
    /// StrayLine is the first that is not UTF-8, in a file whose accents mostly are: a code page would garble all of
    /// those.
    /// </summary>
    private static (bool IsUtf8, int ForeignLine, int StrayLine) Scan(InputFile file, bool isWide)
    {
        using var stream = file.Open();
        var bytes = new byte[1 << 16];
        var letters = new char[1 << 16];
        var isUtf8 = true;
        var foreignLine = 0;
        var line = 1;
        var kept = 0;
        var total = 0L;
        var lineLength = 0L;
        var strayLine = 0;
        var good = 0L;
        var bad = 0L;
        while (stream.Read(bytes.AsSpan(kept)) is > 0 and var read)
        {
            var block = bytes.AsSpan(0, kept + read);
            if ((total += read) > Limits.FileBytes)
                throw InputFile.TooLarge(file.Name);
            lineLength = block.LastIndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end
                ? block.Length - end
                : lineLength + read;
            if (lineLength > Limits.LineLength)
            {
                throw new InputException(
                    new(file.Name, line),
                    $"a line is longer than {Limits.Size(Limits.LineLength)}",
                    "Check that this is a table"
                );
            }
            if (isWide)
                continue;
            if (block.IndexOf((byte)0) is >= 0 and var zero)
            {
                throw new InputException(
                    new(file.Name, line + block[..zero].Count((byte)'\n')),
                    "the file holds binary data",
                    "Save it again as CSV"
                );
            }

            kept = 0;
            if (!Ascii.IsValid(block))
            {
                if (foreignLine == 0 && ForeignRun(block) is >= 0 and var at)
                    foreignLine = line + block[..at].Count((byte)'\n');
                var status = Utf8.ToUtf16(
                    block,
                    letters,
                    out var used,
                    out _,
                    replaceInvalidSequences: false,
                    isFinalBlock: false
                );
                if (isUtf8 && status == OperationStatus.InvalidData)
                {
                    isUtf8 = false;
                    strayLine = line + block[..used].Count((byte)'\n');
                }
                status = Utf8.ToUtf16(
                    block,
                    letters,
                    out used,
                    out var written,
                    replaceInvalidSequences: true,
                    isFinalBlock: false
                );
                foreach (var letter in letters.AsSpan(0, written))
                    (good, bad) = letter == '\uFFFD' ? (good, bad + 1) : (good + (char.IsAscii(letter) ? 0 : 1), bad);
                kept = status == OperationStatus.NeedMoreData ? block.Length - used : 0;
            }
            line += block.Count((byte)'\n');
            block[^kept..].CopyTo(bytes);
        }
        return (isUtf8 && kept == 0, foreignLine, good > 2 * bad ? strayLine : 0);
    }

    private static int ForeignRun(ReadOnlySpan<byte> block)
    {
        for (int at = 0, run = 0; at < block.Length; at++)
        {
            if ((run = block[at] > 0xA0 ? run + 1 : 0) == 4)
                return at;
        }
        return -1;
    }
}
