using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds what the undated rows of a table are to be averaged over: their months, and the columns, sheets or files of
/// <c>--average</c>.
/// </summary>
internal sealed class Averaging
{
    private static readonly (string Reading, string Other) Totals = (
        "totals, and divided by its days of each kind, holidays included",
        "averages"
    );
    private static readonly (string Reading, string Other) AverageDay = ("average day", "totals");

    private static readonly string[] MeanWords = ["average", "avg", "mean", "daily", "typical"];
    private static readonly string[] LongerSpans = ["week", "weekly", "monthly", "year", "yearly", "annual"];
    private readonly TableCursor row;
    private readonly Column? month;
    private readonly Column year;
    private readonly ulong ofPart;
    private readonly Dictionary<(ulong Key, Days Days), Stretch> stretches = [];
    private readonly HashSet<Month> months = [];

    /// <summary>By the stations of a row: the first month that has them, until one is found in two.</summary>
    private readonly Dictionary<ulong, ulong> firstMonths = [];
    private bool monthsShareStations;
    private readonly TableColumns table;
    private readonly RidershipContext context;

    /// <summary>Null if neither the user nor the heading of the counts says.</summary>
    private readonly bool? areTotals;

    public Averaging(TableCursor row, TableColumns table, RidershipPart part, bool hasDate, RidershipContext context)
    {
        this.row = row;
        this.table = table;
        this.context = context;
        var asked = context.Request.Average;
        if (hasDate && asked.Length > 0)
        {
            throw new InputException(
                RidershipOption.Average.Where,
                "the rows have dates, over which they are averaged already",
                $"Choose among the rows with {RidershipOption.Where.Named}, "
                    + $"or add them up with {RidershipOption.Sum.Named}"
            );
        }
        month = hasDate ? null : table.Of(Role.Month);
        year = (month is null ? null : table.Of(Role.Year)) ?? new Column("year", -1);
        var named = asked.Select(heading => RowFilter.Find(heading, row.Layout));
        Columns = [.. named.Append(month).Append(year).OfType<Column>().Where(column => column.Exists)];
        IsOverParts = asked.Any(PartOverlaps.IsWordForParts);
        ofPart = IsOverParts ? Fingerprint.Of(part.Name) : 0;
        areTotals = context.Request.AreTotals ?? HeadingSaysTotals();
        if (!hasDate && month is null)
            WarnOfLongerSpans();
    }

    public Column[] Columns { get; }

    private bool IsOverParts { get; }

    /// <summary>The current row's stretch of time. Null if nothing is averaged.</summary>
    public Stretch? Of(Days days)
    {
        if (Columns.Length == 0 && !IsOverParts)
            return null;
        var key = Fingerprint.Of(row, Columns) ^ ofPart;
        if (month is not { } column)
            return new Stretch(key, Days: 1);
        if (!monthsShareStations)
        {
            var stations = Fingerprint.Of(row, table.Places);
            monthsShareStations = !firstMonths.TryAdd(stations, key) && firstMonths[stations] != key;
        }
        if (stretches.TryGetValue((key, days), out var stretch))
            return stretch;
        var read = ReadMonth(column);
        months.Add(read);
        stretch = new Stretch(key, areTotals == true ? read.Count(days) : 1);
        stretches[(key, days)] = stretch;
        return stretch;
    }

    /// <summary>Once all rows have been seen.</summary>
    public void Report()
    {
        if (month is not { } column)
            return;
        var count = months.Count;
        if (count > 1 && !monthsShareStations)
        {
            throw new InputException(
                table.Where,
                $"no stations are counted in two of the months of '{column.Name}', so a mean over them "
                    + "would be too low",
                $"If the column only says when each was counted, give {RidershipOption.Column.Given("month=none")}"
            );
        }
        if (areTotals is null && count > 1)
        {
            var listed = months.Select(one => $"{one.Year}-{one.Number:00}".TrimStart('-'));
            throw new InputException(
                table.Where,
                $"the column '{column.Name}' has {count} months, {Names.Some(listed, 4)}, "
                    + "and the counts may be each month's totals or its average day",
                $"Say which, with {RidershipOption.CountsAre.Given("totals")} or "
                    + $"{RidershipOption.CountsAre.Given("averages")}"
            );
        }
        var (reading, other) = areTotals == true ? Totals : AverageDay;
        Phrase said =
            $"The counts are taken as each month's {reading}. "
            + $"{RidershipOption.CountsAre.Given(other)} changes this.";
        if (context.Request.AreTotals is null)
            context.Warn($"{table.Where}: the rows are by month, in '{column.Name}'. {said}");
        else
            context.Note(said);
    }

    private Month ReadMonth(Column column)
    {
        var text = row.Text(column);
        if (TableColumns.LooksLikeDate(text))
        {
            // A spreadsheet makes a month its first day.
            var date = new DateColumn(row, column, context.Options.Order).Read();
            return new Month(date.Year, date.Month);
        }
        var read = Month.Parse(text) ?? throw row.Invalid(column, "is not a month", "Write YYYY-MM");
        return read.Year is null && !row.IsBlank(year) ? read with { Year = row.Whole(year, 1900, 2200) } : read;
    }

    private bool? HeadingSaysTotals()
    {
        if (table.Counts.Count == 0)
            return true;
        if (context.Request.DivideBy is not null)
            return false;
        var words = table.Counts.SelectMany(count => Names.Words(count.Column.Name)).ToList();
        if (words.Intersect(MeanWords).Any())
            return false;
        return words.Intersect(["total", "monthly"]).Any() ? true : null;
    }

    private void WarnOfLongerSpans()
    {
        if (context.Request.AreTotals == true)
        {
            throw new InputException(
                RidershipOption.CountsAre.Where,
                $"{table.Where.File} has no column of months",
                $"Name it with {RidershipOption.Column.Given("month=HEADING")}, "
                    + $"or give the number of days with {RidershipOption.DivideBy.Named}"
            );
        }
        var counts = table.Counts.SelectMany(count => Names.Words(count.Column.Name)).ToList();
        var span = row.Layout.Header.Concat(counts).Intersect(LongerSpans).FirstOrDefault();
        if (span is null || counts.Intersect(MeanWords).Any() || context.Request.DivideBy is not null)
            return;
        context.Warn(
            $"{table.Where}: the header says '{span}', but the counts are taken as one day's. "
                + $"If they are totals, give their number of days with {RidershipOption.DivideBy.Named}."
        );
    }

    /// <summary>A month, say, whose counts are one of several to be averaged.</summary>
    /// <param name="Days">How many days' passengers its counts hold.</param>
    internal readonly record struct Stretch(ulong Key, double Days);
}
