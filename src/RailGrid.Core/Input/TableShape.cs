namespace RailGrid.Core;

/// <summary>A table's file name and columns.</summary>
internal sealed record TableShape(string File, string[] Required, string[] Optional)
{
    /// <summary>A header cell as it is compared: <c>" Run S"</c> is <c>run_s</c>.</summary>
    public static string Normalise(ReadOnlySpan<char> heading) =>
        string.Join(
            '_',
            heading
                .ToString()
                .ToLowerInvariant()
                .Split(
                    [' ', '\t', '\r', '\n', '\u00A0', '\uFEFF', '-', '_', '(', ')'],
                    StringSplitOptions.RemoveEmptyEntries
                )
        );
}
