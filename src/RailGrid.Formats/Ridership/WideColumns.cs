using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A column of counts, with what its heading says of them.</summary>
/// <param name="Station">The heading, in gate counts that have a column a station.</param>
internal sealed record CountColumn(Column Column, Occasion Occasion, string? Station = null);

/// <summary>Finds the counts of a table that has a column for each hour, period, day or date.</summary>
internal sealed class WideColumns(FoundHeader header, string[] first, RidershipContext context)
{
    private const int ShortestMonth = 28;
    private readonly Location where = new(header.Layout.File, header.Layout.HeaderLine);

    /// <summary>Those that sum others, as a weekday's does beside Monday's to Friday's.</summary>
    public List<Column> Summaries { get; } = [];

    /// <summary>Empty unless at least two headings are occasions.</summary>
    /// <param name="free">The columns that are not plainly something else.</param>
    /// <param name="hasCounts">A column counts passengers already, so one headed "weekend" is a flag.</param>
    public List<CountColumn> Find(IEnumerable<int> free, bool hasTime, bool hasCounts)
    {
        var order = Occasions.OrderOf(header.Written, context.Options.Order);
        var found = new List<CountColumn>();
        foreach (var column in free.Select(index => new Column(header.Written[index], index)))
        {
            var occasion = context.Occasions.OfHeading(column.Name, order);
            if (occasion is { HasTime: true } ? !hasTime : occasion is { HasDay: true } && !hasCounts)
                found.Add(new CountColumn(column, occasion!));
            else if (!hasCounts && StartsWithCount(column))
                RequireNoDoubtfulDate(column);
        }

        // A word in the first row is a fault to be named, if columns with like headings hold counts.
        var kinds = found.Where(count => StartsWithCount(count.Column)).Select(Fineness).ToHashSet();
        found.RemoveAll(count => !kinds.Contains(Fineness(count)));
        if (found.Count == 0 || (found.Count == 1 && (hasCounts || found[0].Occasion.HasTime)))
            return [];

        var finest = found.GroupBy(Fineness).MaxBy(kind => (kind.Count() > 1, kind.Key))!.ToList();
        if (hasCounts && finest[0].Occasion.UnknownPeriod is not null)
            return [];
        RequireHours(finest);
        var counts = finest.FindAll(column => !finest.Exists(other => IsPartOf(other, column)));
        Summaries.AddRange(found.Except(counts).Select(column => column.Column));
        RequireNoOverlap(counts);
        return counts;
    }

    private static int Fineness(CountColumn column) =>
        column.Occasion switch
        {
            { Hours: not null, HasDay: true } => 5,
            { Hours: not null } => 4,
            { UnknownPeriod: not null } => 3,
            { Date: not null } => 2,
            _ => 1,
        };

    /// <summary>A time alone has no known end, so it takes just its first second.</summary>
    private static TimeRange HoursOf(CountColumn column)
    {
        if (column.Occasion.Hours is not { } hours)
            return new TimeRange(0, Clock.Latest);
        var end = hours.End ?? hours.Time + (hours.IsHour ? Clock.Hour : 1);
        return new TimeRange(hours.Time, end > hours.Time ? end : end + Clock.Day);
    }

    private static Days DaysOf(CountColumn column) => column.Occasion.Days ?? Days.All;

    private static bool Overlap(CountColumn one, CountColumn other) =>
        (one.Occasion.Date, one.Occasion.Gate) == (other.Occasion.Date, other.Occasion.Gate)
        && (DaysOf(one) & DaysOf(other)) != 0
        && HoursOf(one).SecondsOf(HoursOf(other).From, HoursOf(other).To) > 0;

    private static bool IsPartOf(CountColumn part, CountColumn whole) =>
        Overlap(part, whole)
        && (DaysOf(part), HoursOf(part)) != (DaysOf(whole), HoursOf(whole))
        && DaysOf(whole).HasFlag(DaysOf(part))
        && HoursOf(whole).Union(HoursOf(part)) == HoursOf(whole);

    private bool StartsWithCount(Column column) => CountCells.FitsCounts(first[column.Index]);

    private void RequireNoDoubtfulDate(Column column)
    {
        if (Dates.Readings(column.Name) is not ({ } dayFirst, { } monthFirst) || dayFirst == monthFirst)
            return;
        throw new InputException(
            where,
            $"the heading '{column.Name}' could be {dayFirst:d MMMM} or {monthFirst:d MMMM}",
            InputSettings.SayOrderOfDates
        ).Coded(FaultCodes.AmbiguousDate);
    }

    private void RequireHours(List<CountColumn> columns)
    {
        var unknown = columns.Concat(Unnamed(columns)).Select(column => column.Occasion.UnknownPeriod);
        if (unknown.OfType<string>().Distinct().ToList() is [_, ..] periods)
            throw Glossary.UnknownPeriods(where, "the header", periods);
        if (columns.TrueForAll(column => int.TryParse(column.Column.Name, out var year) && year is >= 2000 and < 2100))
        {
            throw new InputException(
                where,
                $"the columns {Names.Some(columns.Select(column => column.Column.Name))} may be years or times",
                $"Choose a year with {RidershipOption.Column.Given("passengers=HEADING")}, or write times with a colon"
            );
        }
        var bare = columns.Where(column => column.Occasion.Hours is { IsHour: true }).Select(HoursOf).ToList();
        if (bare is [{ From: Clock.Hour }, ..] && bare[^1].From >= ShortestMonth * Clock.Hour)
        {
            throw new InputException(
                where,
                "the columns from 1 upwards look like the days of a month, and not like hours",
                "Head each with its whole date, as in 2025-08-04"
            );
        }
    }

    /// <summary>Once some periods have been given their hours, the others must not drop out.</summary>
    private IEnumerable<CountColumn> Unnamed(List<CountColumn> columns)
    {
        if (!columns.TrueForAll(column => ValueWords.IsPartOfDay(column.Column.Name)))
            return [];
        return header
            .Written.Index()
            .Select(heading => (heading, Occasion: context.Occasions.OfHeading(heading.Item, DateOrder.Unknown)))
            .Where(column =>
                column.Occasion?.UnknownPeriod is not null && CountCells.Holds(first[column.heading.Index])
            )
            .Select(column => new CountColumn(new Column(column.heading.Item, column.heading.Index), column.Occasion!));
    }

    private void RequireNoOverlap(List<CountColumn> columns)
    {
        foreach (var (index, column) in columns.Index())
        {
            if (columns.Take(index).FirstOrDefault(earlier => Overlap(earlier, column)) is not { } twin)
                continue;
            throw new InputException(
                where,
                $"two columns, '{twin.Column.Name}' and '{column.Column.Name}', count the same time twice",
                "Add the day to each heading, as in \"Saturday 08:00\", or remove one"
            );
        }
    }
}
