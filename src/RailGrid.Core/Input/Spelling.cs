namespace RailGrid.Core;

/// <summary>Finds what the user probably meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 80;

    public static string? Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(word, candidate));

    public static string Suggest(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $"The nearest known is '{nearest}'" : "None is known";

    /// <summary>Single-letter edits between two words, ignoring case.</summary>
    public static int Distance(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        a = a[..Math.Min(a.Length, LongestCompared)];
        b = b[..Math.Min(b.Length, LongestCompared)];
        // One row of Levenshtein's table, overwritten in place for each letter of a.
        Span<int> edits = stackalloc int[b.Length + 1];
        for (var j = 0; j <= b.Length; j++)
            edits[j] = j;
        foreach (var letter in a)
        {
            var diagonal = edits[0];
            edits[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replace = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = edits[j];
                edits[j] = Math.Min(replace, Math.Min(edits[j], edits[j - 1]) + 1);
            }
        }
        return edits[b.Length];
    }
}
