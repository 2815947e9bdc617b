using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Keeps track of the rows of a table that are left out as footnotes or totals, to name them.</summary>
internal sealed class Remarks(TableCursor row, RidershipContext context)
{
    private const int LongestQuoted = 40;
    private readonly List<string> quoted = [];
    private int totals;
    private int notChosen;
    private bool hasData;

    /// <summary>A remark that names a day or a time, and so heads any rows that follow.</summary>
    private (Location Where, string Text)? heading;

    /// <summary>The first such remark that has rows both above and below it.</summary>
    private (Location Where, string Text)? divider;

    public void AddTotal() => totals++;

    public void AddNotChosen() => notChosen++;

    public void AddRemark()
    {
        var text = string.Join(", ", row.FilledCells());
        quoted.Add($"line {row.Line} '{(text.Length > LongestQuoted ? text[..LongestQuoted] + "…" : text)}'");
        var isOccasion =
            DayWords.AreIn(text)
            || ValueWords.IsPartOfDay(text)
            || TableColumns.IsMonthAlone(text)
            || context.Occasions.OfName(text) != Occasion.None;
        if (isOccasion && hasData)
            heading ??= (row.Where, text);
    }

    public void AddData()
    {
        hasData = true;
        divider ??= heading;
    }

    public void Report()
    {
        if (divider is var (where, text))
        {
            throw new InputException(
                where,
                $"'{text}' seems to head the rows below it, which would be added to those above",
                "Put it in a column, or give each block a sheet or a file with that name"
            );
        }
        if (totals > 0)
            context.Note($"Left out {totals:N0} rows of totals.");
        if (quoted.Count > 0)
            context.Note($"Left out {quoted.Count:N0} rows of remarks: {Names.Some(quoted, 3)}.");
        if (notChosen > 0)
        {
            context.Note(
                $"Left out {notChosen:N0} rows as {RidershipOption.Where.Named} or {RidershipOption.Skip.Named} asks."
            );
        }
    }
}
