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
        parsed.GetValue(option) is not { } text ? null
        : DateOnly.TryParseExact(text, ["yyyy-MM-dd", "yyyyMMdd"], out var date) && date.Year is >= 1900 and < 9999
            ? date
        : throw new InputException(new(option.Name), $"'{text}' is not a date", Dates.HowToWrite);

    /// <summary>Null if none of the options is given.</summary>
    public static (DateOnly First, DateOnly Last)? Range(ParseResult parsed)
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
        return date is { } day ? (day, day)
            : week is { } within ? (Week.MondayOf(within), Week.MondayOf(within).AddDays(6))
            : (from ?? to) is null ? null
            : (from ?? DateOnly.MinValue, to ?? DateOnly.MaxValue);
    }

    private static Option<string> Create(string name, string description) =>
        new(name) { Description = description, HelpName = "YYYY-MM-DD" };
}
