using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The options that choose dates, shared by the imports and the exports.</summary>
internal static class DateOption
{
    public static readonly InputOption Date = Create("date", "One date to take", "Takes this service day alone.");

    public static readonly InputOption WeekOf = Create(
        "week-of",
        "Week to take",
        "Takes the week, Monday to Sunday, that has this date."
    );

    public static readonly InputOption From = Create("from", "First date", "The first service day.");

    public static readonly InputOption To = Create("to", "Last date", "The last service day.");

    /// <summary>Null if none of them is given.</summary>
    public static DateRange? Range(GivenOptions given)
    {
        var date = given.Date(Date);
        var week = given.Date(WeekOf);
        var from = given.Date(From);
        var to = given.Date(To);
        if (new[] { date, week, from ?? to }.Count(chosen => chosen is not null) > 1)
        {
            throw new InputException(
                given.Where(date is null ? WeekOf : Date),
                "another option chooses the dates too",
                "Give only one"
            );
        }
        if (date is { } day)
            return new DateRange(day, day);
        if (week is { } within)
            return DateRange.WeekOf(within);
        if (from is null && to is null)
            return null;
        return new DateRange(from ?? DateOnly.MinValue, to ?? DateOnly.MaxValue);
    }

    private static InputOption Create(string name, string label, string meaning) =>
        new(name, label, meaning, "YYYY-MM-DD") { Kind = OptionKind.Date };
}
