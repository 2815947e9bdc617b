using System.CommandLine;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>The options that choose dates, shared by import and export.</summary>
internal static class DateOptions
{
    public static readonly Option<string> Date = Create("--date", "Takes this service day alone.");
    public static readonly Option<string> WeekOf = Create(
        "--week-of",
        "Takes the week, Monday to Sunday, that has this date."
    );
    public static readonly Option<string> From = Create("--from", "The first service day.");
    public static readonly Option<string> To = Create("--to", "The last service day.");

    public static DateOnly? Read(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Dates.ParseOption(text, option.Name) : null;

    /// <summary>Null if none of the options is given.</summary>
    public static DateRange? Range(ParseResult parsed)
    {
        var date = Read(parsed, Date);
        var week = Read(parsed, WeekOf);
        var from = Read(parsed, From);
        var to = Read(parsed, To);
        if (new[] { date, week, from ?? to }.Count(given => given is not null) > 1)
        {
            throw new InputException(
                new(date is null ? WeekOf.Name : Date.Name),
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

    private static Option<string> Create(string name, string description) =>
        new(name) { Description = description, HelpName = "YYYY-MM-DD" };
}
