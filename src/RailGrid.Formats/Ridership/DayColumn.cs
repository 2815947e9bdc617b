using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a column of days of the week, or of kinds of day.</summary>
internal sealed class DayColumn(TableCursor row, Column column, RidershipContext context)
{
    private readonly Dictionary<string, Days?> known = [];
    private readonly Dictionary<string, Days> read = [];
    private List<string>? labels;

    public Column Column => column;

    /// <summary>
    /// Monday to Sunday are days of the calendar. "Weekday" and the "Saturday" beside it are days of service, which run
    /// on past midnight.
    /// </summary>
    public bool NamesSingleDays => isByDay ??= Labels.TrueForAll(label => Parse(label)?.Split().Count() is null or 1);

    private bool? isByDay;

    private List<string> Labels => labels ??= ColumnValues.Of(row, [column], _ => 1).FirstOrDefault()?.Filled ?? [];

    /// <summary>"All days" beside other days is their total. Alone it is every day.</summary>
    public bool IsTotal() =>
        Lookup() is null && ValueWords.IsTotal(row.Text(column)) && Labels.Exists(label => Parse(label) is not null);

    public Days Read()
    {
        var days = Lookup() ?? (ValueWords.IsTotal(row.Text(column)) ? Days.All : throw Unknown());
        read.GetAlternateLookup<ReadOnlySpan<char>>().TryAdd(row[column], days);
        return days;
    }

    /// <summary>Once all rows have been read.</summary>
    public void Report()
    {
        foreach (var (label, days) in read)
        {
            var wider = read.FirstOrDefault(other => other.Key != label && other.Value.HasFlag(days));
            if (wider.Key is null || context.Request.Average.Contains(column.Name))
                continue;
            var others = wider.Key == "" ? "those with no day, which hold for every day" : $"those of '{wider.Key}'";
            context.Warn(
                $"{row.Layout.File}: on {Week.NameOf(days)} the rows of '{label}' are added to {others}. "
                    + $"{RidershipOption.Skip.Given($"\"{column.Name}={label}\"")} leaves them out."
            );
            return;
        }
    }

    private Days? Lookup()
    {
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[column], out var days))
            return days;
        var label = row[column].ToString();
        known[label] = Parse(label);
        return known[label];
    }

    private Days? Parse(string label) =>
        context.Glossary.StatedDays(label) ?? (Week.TryParse(label, out var days) ? days : DayWords.Of(label));

    private InputException Unknown()
    {
        var unknown = Labels.Where(label => Parse(label) is null && !ValueWords.IsTotal(label)).ToList();
        var example = row.Text(column);
        return new InputException(
            new(row.Layout.File, row.Layout.HeaderLine),
            $"the column '{column.Name}' has kinds of day that are not known: "
                + $"{Names.Some(unknown.DefaultIfEmpty(example), 12)}",
            $"Give each its days, as in "
                + $"{RidershipOption.DayType.Given($"\"{unknown.FirstOrDefault(example)}=Mon-Fri\"")}, "
                + $"or leave its rows out with "
                + $"{RidershipOption.Skip.Given($"\"{column.Name}={unknown.FirstOrDefault(example)}\"")}"
        );
    }
}
