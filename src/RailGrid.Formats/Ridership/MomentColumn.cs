using System.Globalization;
using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What a time cell says: a time of day, and perhaps a date or the end of an interval.</summary>
/// <param name="IsHour">It was a bare number, which stands for the whole hour.</param>
internal readonly record struct Moment(DateOnly? Date, int Time, int? End = null, bool IsHour = false);

/// <summary>
/// Reads <c>8</c>, <c>8 AM</c>, <c>08:15</c>, <c>08:00-08:59</c>, <c>2025-08-04T08:15:02Z</c> and a spreadsheet's
/// 45873.34375.
/// </summary>
internal sealed partial class MomentColumn(TableCursor row, Column column, DateOrder order, Lazy<TimeZoneInfo> zone)
{
    private const int HalfDay = 12 * Clock.Hour;
    private const int LatestHour = 30;
    private const int MostRemembered = 100_000;

    /// <summary>As in 4.8.25.</summary>
    private const int ShortestDate = 6;
    private readonly DateColumn dates = new(row, column, order);
    private readonly Dictionary<string, (Moment Moment, bool IsUtc)> known = [];

    public Column Column => column;

    /// <summary>An hour, a clock time, or a range of either.</summary>
    public static Moment? Parse(string text)
    {
        if (TimeOfDay(text) is { } time)
            return new Moment(null, time, IsHour: !text.AsSpan().ContainsAny(':', '.', ','));
        if (Range().Split(text) is not [var from, var until])
            return null;
        if (TimeOfDay(from) is not { } start || TimeOfDay(until) is not { } end)
            return null;

        // In "5-6 PM" the one mark serves both ends.
        var onlyEndIsMarked = char.IsAsciiDigit(from[^1]) && until.Contains('p', StringComparison.OrdinalIgnoreCase);
        if (onlyEndIsMarked && start + HalfDay < end)
            start += HalfDay;
        return new Moment(null, start, end);
    }

    /// <summary>A spreadsheet's date and time: five digits of days, and a fraction.</summary>
    public static double? Serial(ReadOnlySpan<char> cell)
    {
        if (cell is not [_, _, _, _, _, '.' or ',', ..])
            return null;
        var mark = cell[5] == '.' ? DecimalMark.Point : DecimalMark.Comma;
        return Numbers.TryParse(cell, mark, out var days) ? days : null;
    }

    public Moment Read()
    {
        var cell = row.Filled(column);
        if (Serial(cell) is { } days && Dates.FromSerial(days) is { } serial)
            return new Moment(serial, (int)Math.Round(days % 1 * Clock.Day));
        var date = DateColumn.Split(cell, out var clock);
        if (date.Length < ShortestDate)
            return Remembered(cell).Moment;
        if (clock is [_, _, ':', _, _, ':', _, _] && Clock.TryParse(clock, out var plain))
            return new Moment(dates.Read(date), plain);
        if (clock.IsEmpty)
            return Parse(cell.ToString()) is null ? new Moment(dates.Read(date), 0) : Remembered(cell).Moment;

        var (moment, isUtc) = Remembered(WithoutFraction(clock));
        return isUtc ? Local(dates.Read(date), moment.Time) : moment with { Date = dates.Read(date) };
    }

    /// <summary>Fractions of a second would make every cell a new one to remember.</summary>
    private static ReadOnlySpan<char> WithoutFraction(ReadOnlySpan<char> clock)
    {
        // After H:MM:SS or HH:MM:SS.
        var point = clock.IndexOf('.');
        if (point is not (7 or 8))
            return clock;
        var rest = clock[point..].TrimStart(".0123456789");
        return rest.IsEmpty ? clock[..point] : string.Concat(clock[..point], rest);
    }

    private static int? TimeOfDay(string text)
    {
        if (Clock.TryParse(text, out var time))
            return time;
        var bare = BareHour().Match(text);
        if (!bare.Success || int.Parse(bare.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture) > LatestHour)
            return null;
        var minutes = bare.Groups["minutes"].Success ? bare.Groups["minutes"].Value : "00";
        return Clock.TryParse($"{bare.Groups["hour"]}:{minutes}{bare.Groups["half"]}", out time) ? time : null;
    }

    private Moment Local(DateOnly utcDate, int utcTime)
    {
        var utc = utcDate.ToDateTime(TimeOnly.MinValue).AddSeconds(utcTime);
        var local = TimeZoneInfo.ConvertTimeFromUtc(utc, zone.Value);
        return new Moment(DateOnly.FromDateTime(local), (int)local.TimeOfDay.TotalSeconds);
    }

    /// <summary>
    /// A time with any other offset than UTC's is already local. Only a time with seconds has an offset: 08:00-09:00 is
    /// a range.
    /// </summary>
    private (Moment Moment, bool IsUtc) Remembered(ReadOnlySpan<char> cell)
    {
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var seen))
            return seen;
        var text = cell.ToString();
        var followsDate = cell.Length < row[column].Length;
        var offset = followsDate ? Offset().Match(text) : Match.Empty;
        if (Parse(offset.Success ? text[..offset.Index] : text) is not { } moment)
            throw row.Invalid(column, "is not an hour or a time", "Write an hour from 0 to 23, or HH:MM");
        seen = (moment, offset.Groups["utc"].Success);
        if (known.Count < MostRemembered)
            known[text] = seen;
        return seen;
    }

    [GeneratedRegex(
        @"^(?<hour>[0-9][0-9]?)(?:[.,]0|\s?h(?<minutes>[0-9][0-9])?|\s?hrs?)?(?<half>\s*[ap]\.?m\.?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BareHour();

    [GeneratedRegex(@"\s*(?:[-–—~]|\bto\b)\s*")]
    private static partial Regex Range();

    [GeneratedRegex(@"\s*(?:(?<utc>Z|UTC|GMT|\+00(?::?00)?)|(?:\+|(?<=:\d\d:\d\d\s*)-)\d\d(?::?\d\d)?)$")]
    private static partial Regex Offset();
}
