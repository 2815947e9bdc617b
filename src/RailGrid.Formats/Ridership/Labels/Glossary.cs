using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The days, hours and taps that a file's own names stand for: as the user says, or as is usual.</summary>
internal sealed partial class Glossary(RidershipRequest request)
{
    private readonly Dictionary<string, Moment> periods = Parse(
        request.Periods,
        RidershipOption.Period,
        "\"AM Peak=07:00-10:00\"",
        Range
    );
    private readonly Dictionary<string, Days> dayTypes = Parse<Days>(
        request.DayTypes,
        RidershipOption.DayType,
        "Werktag=Mon-Fri",
        text => text.Trim() != "" && Week.TryParse(text, out var days) ? days : null
    );

    /// <summary>The user has listed the codes of taps, so any other is a row of something else.</summary>
    public bool HasTapCodes => request.TapIn.Length + request.TapOut.Length > 0;

    /// <summary>A label as it is compared. Numbers are the same however they are written.</summary>
    public static string Key(string label) =>
        NumberedIds.Readings(label.Trim()).FirstOrDefault() ?? (Names.Key(label) is [_, ..] key ? key : label.Trim());

    public static InputException UnknownPeriods(Location where, string what, IReadOnlyList<string> names) =>
        new(
            where,
            $"{what} names periods whose hours are not known: {Names.Some(names, 12)}",
            $"Give each its hours, as in {RidershipOption.Period.Given($"\"{names[0]}=07:00-10:00\"")}"
        );

    public Days? StatedDays(string label) => dayTypes.TryGetValue(Key(label), out var days) ? days : null;

    public Days? DaysOf(string label) => StatedDays(label) ?? DayWords.Of(label);

    /// <summary>
    /// Of a period that the user named, or that says them itself, as <c>AM Peak (07:00-09:30)</c> does.
    /// </summary>
    public Moment? HoursOf(string label)
    {
        if (periods.TryGetValue(Key(label), out var hours))
            return hours;
        return OwnHours().Match(label) is { Success: true } match ? Range(match.Groups["hours"].Value) : null;
    }

    public Gate? GateOf(string code)
    {
        if (!HasTapCodes)
            return ValueWords.IsBus(code) ? null : ValueWords.GateOf(code);
        if (request.TapIn.Select(Key).Contains(Key(code)))
            return Gate.Entry;
        return request.TapOut.Select(Key).Contains(Key(code)) ? Gate.Exit : null;
    }

    /// <summary>One that ends before it starts passes midnight, and reading a row sees to that.</summary>
    private static Moment? Range(string text) =>
        MomentColumn.Parse(text.Trim()) is { End: not null } range && range.End != range.Time ? range : null;

    private static Dictionary<string, T> Parse<T>(
        string[] assignments,
        InputOption option,
        string example,
        Func<string, T?> parse
    )
        where T : struct
    {
        var meanings = new Dictionary<string, T>();
        foreach (var assignment in assignments)
        {
            var equals = assignment.LastIndexOf('=');
            if (equals < 1 || parse(assignment[(equals + 1)..]) is not { } meaning)
            {
                throw new InputException(option.At(assignment), "this cannot be read", $"Write it as {example}");
            }

            meanings[Key(assignment[..equals])] = meaning;
        }
        return meanings;
    }

    [GeneratedRegex(@"^\p{L}[^0-9(（]*[\s(（](?<hours>[0-9][^()（）]*)[)）]?$")]
    private static partial Regex OwnHours();
}
