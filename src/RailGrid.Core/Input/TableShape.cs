namespace RailGrid.Core;

/// <summary>A table's file name and columns.</summary>
internal sealed record TableShape(string File, string[] Required, string[] Optional)
{
    private static readonly char[] BetweenWords = [' ', '\t', '\r', '\n', '\u00A0', '\uFEFF', '-', '_', '(', ')'];

    /// <summary>Every column, the required ones first.</summary>
    public string[] Header => [.. Required, .. Optional];

    /// <summary>A header cell as it is compared: <c>" Run S"</c> is <c>run_s</c>.</summary>
    public static string Normalise(ReadOnlySpan<char> heading)
    {
        var words = heading.ToString().ToLowerInvariant().Split(BetweenWords, StringSplitOptions.RemoveEmptyEntries);
        return string.Join('_', words);
    }
}
