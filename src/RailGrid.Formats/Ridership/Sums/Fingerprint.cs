using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>FNV-1a. At 64 bits, two of ten million texts share one in about one file of 400,000.</summary>
internal static class Fingerprint
{
    private const ulong Empty = 14695981039346656037;
    private const ulong Prime = 1099511628211;

    public static ulong Of(ReadOnlySpan<char> text, ulong hash = Empty)
    {
        foreach (var letter in text)
            hash = (hash ^ letter) * Prime;
        return hash;
    }

    public static ulong Of(TableCursor row, Column[] columns, ulong hash = Empty)
    {
        foreach (var column in columns)
            hash = Of(row[column], hash) * Prime;
        return hash;
    }

    public static ulong Of(params ReadOnlySpan<long> numbers)
    {
        var hash = Empty;
        foreach (var number in numbers)
            hash = ulong.RotateLeft((hash ^ (ulong)number) * Prime, 29);
        return hash;
    }
}
