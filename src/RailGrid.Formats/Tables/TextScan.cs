using System.Buffers;
using System.Text;
using System.Text.Unicode;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// One pass over a file's bytes, for what they show of its encoding. Refuses what is not text or is too large.
/// </summary>
internal sealed class TextScan(string file)
{
    private const int BlockBytes = 1 << 16;

    /// <summary>Western European words do not have this many letters in a row above ASCII.</summary>
    private const int ForeignRun = 4;
    private const byte NoBreakSpace = 0xA0;
    private readonly char[] letters = new char[BlockBytes];

    /// <summary>The line on which the current block starts.</summary>
    private int line = 1;
    private long lineLength;
    private long totalBytes;

    /// <summary>The bytes of a letter that the last block's end cut in two.</summary>
    private int cutBytes;
    private int? firstInvalidLine;
    private long validAccents;
    private long invalidLetters;

    public bool IsUtf8 => firstInvalidLine is null && cutBytes == 0;

    /// <summary>The first line that no Western European code page would explain.</summary>
    public int? ForeignLine { get; private set; }

    /// <summary>
    /// The first line that is not UTF-8, in a file whose accents mostly are: a code page would garble all of those.
    /// </summary>
    public int? StrayLine => validAccents > 2 * invalidLetters ? firstInvalidLine : null;

    /// <param name="isWide">The file is known to be UTF-16 or UTF-32, so only its sizes are checked.</param>
    public static TextScan Of(InputFile file, bool isWide)
    {
        var scan = new TextScan(file.Name);
        var bytes = new byte[BlockBytes];
        using var stream = file.Open();
        while (true)
        {
            var read = stream.Read(bytes.AsSpan(scan.cutBytes));
            if (read == 0)
                return scan;
            var block = bytes.AsSpan(0, scan.cutBytes + read);
            scan.CheckSizes(block, read);
            if (isWide)
                continue;
            scan.CheckLetters(block);

            // The next block starts with the letter that was cut.
            block[^scan.cutBytes..].CopyTo(bytes);
        }
    }

    private void CheckSizes(ReadOnlySpan<byte> block, int newBytes)
    {
        totalBytes += newBytes;
        if (totalBytes > Limits.FileBytes)
            throw InputFile.TooLarge(file);
        var lastBreak = block.LastIndexOfAny((byte)'\n', (byte)'\r');
        lineLength = lastBreak >= 0 ? block.Length - lastBreak : lineLength + newBytes;
        if (lineLength > Limits.LineLength)
        {
            throw new InputException(
                new(file, line),
                $"a line is longer than {Limits.Size(Limits.LineLength)}",
                "Check that this is a table"
            );
        }
    }

    private void CheckLetters(ReadOnlySpan<byte> block)
    {
        var zero = block.IndexOf((byte)0);
        if (zero >= 0)
        {
            throw new InputException(
                new(file, LineAfter(block[..zero])),
                "the file holds binary data",
                "Save it again as CSV"
            );
        }
        cutBytes = 0;
        if (!Ascii.IsValid(block))
        {
            ForeignLine ??= FindForeignLine(block);
            firstInvalidLine ??= FindInvalidLine(block);
            CountLetters(block);
        }
        line = LineAfter(block);
    }

    private int? FindForeignLine(ReadOnlySpan<byte> block)
    {
        var run = 0;
        for (var at = 0; at < block.Length; at++)
        {
            run = block[at] > NoBreakSpace ? run + 1 : 0;
            if (run == ForeignRun)
                return LineAfter(block[..at]);
        }
        return null;
    }

    private int? FindInvalidLine(ReadOnlySpan<byte> block)
    {
        var status = Utf8.ToUtf16(
            block,
            letters,
            out var valid,
            out _,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        return status == OperationStatus.InvalidData ? LineAfter(block[..valid]) : null;
    }

    private void CountLetters(ReadOnlySpan<byte> block)
    {
        var status = Utf8.ToUtf16(block, letters, out var used, out var written, isFinalBlock: false);
        foreach (var letter in letters.AsSpan(0, written))
        {
            if (letter == Rune.ReplacementChar.Value)
                invalidLetters++;
            else if (!char.IsAscii(letter))
                validAccents++;
        }
        if (status == OperationStatus.NeedMoreData)
            cutBytes = block.Length - used;
    }

    private int LineAfter(ReadOnlySpan<byte> startOfBlock) => line + startOfBlock.Count((byte)'\n');
}
