using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Looks at the columns of a scenario's table that RailGrid has no use for. Each is named, and one without which the
/// rows would mean something else is refused.
/// </summary>
internal sealed class ExtraColumns(TableCursor row, TableShape shape, Action<Phrase> warn)
{
    private static readonly string[] Remarks = "name note notes comment comments remark remarks description".Split(' ');
    private readonly Location where = new(row.Layout.File, row.Layout.HeaderLine);
    private readonly string[] header = row.Layout.Header;

    private bool IsDemand => shape == DemandReader.Shape;

    public void Review()
    {
        var extra = header.Select((name, index) => new Column(name, index)).Where(column => !IsRead(column.Name));
        var all = ColumnValues.Of(row, extra, look =>
            IsDemand ? CountCells.Roughly(look[look.Column("passengers")]) : 1
        );
        foreach (var values in all.Where(values => values.Varies))
            RequireNoMeaning(values);
        if (IsDemand && all.Exists(values => values.Varies))
            RequireNothingAddedUp(all);
        foreach (var values in all.Where(values => !IsRemark(values)))
        {
            var lacking = shape.Optional.Where(name => !Has(name));
            var hint = TableReader.MeantBy(values.Column.Name, lacking) is { } meant
                ? $" If it means '{meant}', rename it."
                : "";
            warn($"{where}: the column {values.Name} is ignored.{hint}");
        }
    }

    private static bool IsRemark(ColumnValues values) => Names.Words(values.Column.Name).Intersect(Remarks).Any();

    private bool IsRead(string name) =>
        shape.Header.Contains(name)
        || (IsDemand && DemandReader.Synonyms.TryGetValue(name, out var own) && !header.Contains(own));

    private bool Has(string name) =>
        header.Any(written =>
            written == name || (IsDemand && DemandReader.Synonyms.GetValueOrDefault(written) == name)
        );

    private void RequireNoMeaning(ColumnValues values)
    {
        var ofDays = Array.Find(shape.Optional, name => name is "day" or "days");
        if (ofDays is not null && !Has(ofDays) && values.AreAll(value => DayWords.Of(value) is not null))
            throw Refusal(values, "days, but every row would hold for every day", $"Rename it to {ofDays}");
        if (!IsDemand)
            return;
        var words = Names.Words(values.Column.Name);
        var areTimes =
            values.AreAll(value => value.Contains(':') || ValueWords.IsPartOfDay(value))
            || (words.Intersect(["hour", "hr"]).Any() && values.AreAll(value => MomentColumn.Parse(value) is not null));
        if (areTimes && !Has("start") && !words.Intersect(["journey", "travel", "duration"]).Any())
        {
            throw Refusal(
                values,
                "times, but every row would be spread over the period",
                "Give the columns start and end"
            );
        }

        if (values.AreAll(value => value.Length > 5 && TableColumns.LooksLikeDate(value)) && !Has("day"))
        {
            throw Refusal(
                values,
                "dates, which would be added up into one day",
                "Give a column day, with one row for each"
            );
        }

        if (values.Totals().Count > 0)
            throw Refusal(values, "a total, which would be added to its parts", "Remove the rows of totals");
    }

    private void RequireNothingAddedUp(List<ColumnValues> all)
    {
        var groups = all.FindAll(values => ValueWords.IsBreakdown(values.Column.Name, values.Filled));
        var doubtful = all.Except(groups)
            .Where(values => values.Varies && !values.IsRowNumber())
            .Where(values => !IsRemark(values));
        var keys = header.Where(name => IsRead(name) && name != "passengers").Select(row.Column);
        using var look = row.Again();
        var repeats = new RepeatedRows(look, [.. keys, .. groups.Select(values => values.Column)], [.. doubtful]);
        look.ForEachRow(() => repeats.Look(stations: 0));
        if (repeats.AddedAcross.Count == 0)
            return;
        var (across, lines) = repeats.AddedAcross.GetAt(0);
        throw Refusal(
            across,
            $"all that tells line {lines.Later} from line {lines.Earlier}, and the two would be added up",
            "Remove the column if that is right"
        );
    }

    private InputException Refusal(ColumnValues values, string holds, string fix) =>
        new(
            where,
            $"the column {values.Name} ({values.Listed}) holds {holds}",
            IsDemand ? $"{fix}, or have railgrid import demand read the file" : fix
        );
}
