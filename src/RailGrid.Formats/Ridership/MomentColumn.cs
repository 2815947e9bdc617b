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
    private const int Hour = 3600;
    private const int LatestHour = 30;
    private const int MostRemembered = 100_000;
    private readonly DateColumn dates = new(row, column, order);
    private readonly Dictionary<string, (Moment Moment, bool IsUtc)> known = [];

    public Column Column => column;

    /// <summary>An hour, a clock time, or a range of either.</summary>
    public static Moment? Parse(string text)
    {
        if (TimeOfDay(text) is { } time)
            return new Moment(null, time, IsHour: !text.AsSpan().ContainsAny(':', '.', ','));
        if (
            Range().Split(text) is not [var from, var until]
            || TimeOfDay(from) is not { } start
            || TimeOfDay(until) is not { } end
        )
        {
            return null;
        }
        // In "5-6 PM" the one mark serves both ends.
        var sharesMark =
            char.IsAsciiDigit(from[^1])
            && until.Contains('p', StringComparison.OrdinalIgnoreCase)
            && start + 12 * Hour < end;
        return new Moment(null, sharesMark ? start + 12 * Hour : start, end);
    }

    public static double? Serial(ReadOnlySpan<char> cell) =>
        cell is [_, _, _, _, _, '.' or ',', ..]
        && Numbers.TryParse(cell, cell[5] == '.' ? DecimalMark.Point : DecimalMark.Comma, out var days)
            ? days
            : null;

    public Moment Read()
    {
        var cell = row.Filled(column);
        if (Serial(cell) is { } days && Dates.FromSerial(days) is { } serial)
            return new Moment(serial, (int)Math.Round(days % 1 * Clock.Day));
        var date = DateColumn.Split(cell, out var clock);
        if (date.Length < 6)
            return Remembered(cell).Moment;
        if (clock is [_, _, ':', _, _, ':', _, _] && Clock.TryParse(clock, out var plain))
            return new Moment(dates.Read(date), plain);
        if (clock.IsEmpty)
            return Parse(cell.ToString()) is null ? new Moment(dates.Read(date), 0) : Remembered(cell).Moment;

        // Fractions of a second would make every cell a new one.
        var fraction = clock.IndexOf('.') is 7 or 8 ? clock.IndexOf('.') : clock.Length;
        var rest = clock[fraction..].TrimStart(".0123456789");
        var (moment, isUtc) = Remembered(rest.IsEmpty ? clock[..fraction] : string.Concat(clock[..fraction], rest));
        if (!isUtc)
            return moment with { Date = dates.Read(date) };
        var local = TimeZoneInfo.ConvertTimeFromUtc(
            dates.Read(date).ToDateTime(TimeOnly.MinValue).AddSeconds(moment.Time),
            zone.Value
        );
        return new Moment(DateOnly.FromDateTime(local), (int)local.TimeOfDay.TotalSeconds);
    }

    private static int? TimeOfDay(string text)
    {
        if (Clock.TryParse(text, out var time))
            return time;
        var hour = BareHour().Match(text);
        return
            hour.Success
            && int.Parse(hour.Groups[1].ValueSpan, CultureInfo.InvariantCulture) <= LatestHour
            && Clock.TryParse(
                $"{hour.Groups[1]}:{(hour.Groups[2].Success ? hour.Groups[2].Value : "00")}{hour.Groups[3]}",
                out time
            )
            ? time
            : null;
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
        var offset = cell.Length < row[column].Length ? Offset().Match(text) : Match.Empty;
        seen = (
            Parse(offset.Success ? text[..offset.Index] : text)
                ?? throw row.Invalid(column, "is not an hour or a time", "Write an hour from 0 to 23, or HH:MM"),
            offset.Groups["utc"].Success
        );
        if (known.Count < MostRemembered)
            known[text] = seen;
        return seen;
    }

    [GeneratedRegex(@"^([0-9][0-9]?)(?:[.,]0|\s?h([0-9][0-9])?|\s?hrs?)?(\s*[ap]\.?m\.?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex BareHour();

    [GeneratedRegex(@"\s*(?:[-–—~]|\bto\b)\s*")]
    private static partial Regex Range();

    [GeneratedRegex(@"\s*(?:(?<utc>Z|UTC|GMT|\+00(?::?00)?)|(?:\+|(?<=:\d\d:\d\d\s*)-)\d\d(?::?\d\d)?)$")]
    private static partial Regex Offset();
}
