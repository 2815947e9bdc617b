namespace RailGrid.Core;

/// <summary>
/// A row of <c>standards.csv</c>: the longest gap and the fullest train over each section of a line, from one time
/// until another.
/// </summary>
/// <param name="Line">Null for every line.</param>
internal sealed record Standard(
    string? Line,
    int Start,
    int End,
    Days Days,
    int? MaxGap,
    double? MaxLoadPercent,
    Location Where
)
{
    public static readonly TableShape Shape = new(
        "standards.csv",
        ["start", "end"],
        ["line", "days", "max_gap_s", "max_load_pct"]
    );

    public static Standard[] ReadAll(TableCursor row, Network network)
    {
        var standards = new List<Standard>();
        row.ForEachRow(() => standards.Add(Read(row, network)));
        return [.. standards];
    }

    /// <summary>Those that it is for, of the lines that run on the scenario's day.</summary>
    public IEnumerable<Pattern> PatternsIn(Scenario scenario) =>
        scenario.Network.Patterns.Where(pattern =>
            (Line ?? pattern.Line) == pattern.Line && scenario.Operating.LineLimits.Runs(pattern.Line)
        );

    private static Standard Read(TableCursor row, Network network)
    {
        var line = row.Column("line");
        var gap = row.Column("max_gap_s");
        var load = row.Column("max_load_pct");
        var standard = new Standard(
            row.IsBlank(line) ? null : row.KnownLine(row.Text(line), line, network),
            row.Time(row.Column("start")),
            row.Time(row.Column("end")),
            row.Days(row.Column("days")),
            row.IsBlank(gap) ? null : row.Whole(gap, least: 1),
            row.IsBlank(load) ? null : row.Number(load, most: 1000),
            row.Where
        );
        if (standard.Start >= standard.End)
            throw row.Fault("end is not after start", "Correct one; a time after midnight is written 24:30");
        if (standard.MaxGap is null && standard.MaxLoadPercent is null)
            throw row.Fault("the row sets no standard", "Fill in max_gap_s or max_load_pct, or remove the row");

        // A spreadsheet's 80% is saved as 0.8.
        if (standard.MaxLoadPercent <= 1)
            throw row.Invalid(load, "is 1% of a train or less", "Write a percentage, such as 80");
        return standard;
    }
}
