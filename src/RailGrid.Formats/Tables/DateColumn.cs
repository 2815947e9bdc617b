using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Reads one column's dates. Whether the day or the month comes first is stated, or proved by another row; it is never
/// guessed.
/// </summary>
internal sealed class DateColumn(TableCursor row, Column column, DateOrder stated)
{
    private readonly Dictionary<string, DateOnly> known = [];
    private DateOrder? order = stated == DateOrder.Unknown ? null : stated;

    /// <summary>
    /// Cuts <c>2025-08-04 08:15</c> or <c>2025-08-04T08:15</c> in two. Returns the date; either part may be empty.
    /// </summary>
    public static ReadOnlySpan<char> Split(ReadOnlySpan<char> cell, out ReadOnlySpan<char> time)
    {
        var colon = cell.IndexOf(':');
        var start = colon < 0 ? cell.Length : cell[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        time = cell[start..];
        return colon < 0 ? cell : cell[..start].TrimEnd("T ,\u00A0");
    }

    /// <summary>The dates read so far.</summary>
    public IEnumerable<DateOnly> Seen => known.Values.Distinct();

    public DateOnly Read() => Read(Split(row.Filled(column), out _));

    public DateOnly Read(ReadOnlySpan<char> text)
    {
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (lookup.TryGetValue(text, out var date))
            return date;
        date = Parse(text);
        lookup[text] = date;
        return date;
    }

    private DateOnly Parse(ReadOnlySpan<char> text)
    {
        var (dayFirst, monthFirst) = Dates.Readings(text);
        if (dayFirst == monthFirst)
            return dayFirst ?? throw row.Invalid(column, "is not a date", Dates.HowToWrite);

        order ??= FindOrder();
        if (order == DateOrder.Unknown)
        {
            var doubt =
                dayFirst is null || monthFirst is null
                    ? "has its day and month the other way round than another row"
                    : $"could be {dayFirst:d MMMM} or {monthFirst:d MMMM}";
            throw row.Invalid(column, doubt, InputSettings.SayOrderOfDates).Coded(FaultCodes.AmbiguousDate);
        }
        var chosen = order == DateOrder.DayFirst ? dayFirst : monthFirst;
        return chosen
            ?? throw row.Invalid(
                column,
                $"is not a date in the order that {InputSettings.Dates.Named} gives",
                "Correct one of them"
            );
    }

    private DateOrder FindOrder()
    {
        HashSet<DateOrder> proved = [];
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        using var again = row.Reopen();
        while (again.Read())
        {
            if (again.Line <= row.Layout.HeaderLine || column.Index >= again.Width)
                continue;
            var text = Split(again[column.Index].Trim(), out _);
            if (!seen.Add(text))
                continue;
            var (dayFirst, monthFirst) = Dates.Readings(text);
            if (dayFirst.HasValue != monthFirst.HasValue)
                proved.Add(dayFirst.HasValue ? DateOrder.DayFirst : DateOrder.MonthFirst);
        }
        return proved.Count == 1 ? proved.Single() : DateOrder.Unknown;
    }
}
