using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads counts of passengers, with those that a publisher has withheld for being small.</summary>
internal sealed partial class CountCells(RidershipRequest request)
{
    private readonly double days = request.DivideBy ?? 1;

    /// <summary>How many withheld counts have been read.</summary>
    public int Withheld { get; private set; }

    /// <summary>Whether a cell is a count of some kind, and so no part of a remark.</summary>
    public static bool Holds(ReadOnlySpan<char> cell) => IsDash(cell) || Roughly(cell) is not null || IsWithheld(cell);

    /// <summary>A blank, an error value or a withheld count leaves its column one of counts.</summary>
    public static bool FitsCounts(string cell) => cell is "" or ['#' or '=', ..] || !Matrix.IsText(cell) || Holds(cell);

    /// <summary>For comparing sums, where a doubt about the decimal mark is the same on both sides.</summary>
    public static double? Roughly(ReadOnlySpan<char> cell) =>
        Numbers.TryParse(cell, DecimalMark.Point, out var count) || Numbers.TryParse(cell, DecimalMark.Comma, out count)
            ? count
            : null;

    public double Read(TableCursor row, Column column)
    {
        var cell = row[column];
        if (IsDash(cell))
            return 0;
        if (row.IsMergedWithAbove(column) && !cell.IsEmpty)
            throw row.Invalid(column, "is merged with the cell above", "Give each row a count of its own");
        if (!cell.ContainsAnyExceptInRange('0', '9') || !IsWithheld(cell))
            return row.Number(column) / days;
        if (request.Suppressed is not { } standIn)
        {
            throw row.Invalid(
                column,
                "is a suppressed count",
                $"Say what such a count stands for, as in {RidershipOption.Suppressed.Given("2")}"
            );
        }

        Withheld++;
        return standIn / days;
    }

    /// <summary>Accountants' formats show 0 so.</summary>
    private static bool IsDash(ReadOnlySpan<char> cell) => cell is "-" or "–" or "—";

    private static bool IsWithheld(ReadOnlySpan<char> cell) => Mark().IsMatch(cell);

    [GeneratedRegex(
        @"^(?:(?:<=?|≤|less than|fewer than|under)\s*[0-9]+|1\s*(?:-|–|to)\s*[0-9]+|\*+|\.{1,3}|…|:|\[?[cx]\]?|n/?a"
            + "|suppressed|withheld|redacted)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Mark();
}
