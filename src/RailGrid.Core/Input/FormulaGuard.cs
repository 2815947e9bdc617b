namespace RailGrid.Core;

/// <summary>
/// Keeps a name that starts with =, +, - or @ from running as a formula in a spreadsheet, reversibly.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => LooksLikeFormula(text) ? "'" + text : text;

    public static ReadOnlySpan<char> Remove(ReadOnlySpan<char> cell) =>
        cell is ['\'', ..] && LooksLikeFormula(cell) ? cell[1..] : cell;

    // Looking past apostrophes lets a name that itself starts with '= survive the round trip.
    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@', ..];
}
