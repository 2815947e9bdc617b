using System.Globalization;
using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

internal enum StampKind
{
    /// <summary>From the service day's midnight.</summary>
    Clock,

    /// <summary>From the start of 1970 on the railway's clocks.</summary>
    Local,

    /// <summary>From the start of 1970 in UTC.</summary>
    Utc,
}

/// <summary>A time in an operator's records.</summary>
internal readonly record struct Stamp(long Seconds, StampKind Kind)
{
    public static long Midnight(DateOnly date) =>
        (long)(date.ToDateTime(TimeOnly.MinValue) - DateTime.UnixEpoch).TotalSeconds;
}

/// <summary>
/// Reads <c>08:15:02</c>, <c>2025-08-04T08:15:02-05:00</c>, and seconds since midnight or since 1970.
/// </summary>
internal sealed partial class StampColumn(TableCursor row, Column column, DateOrder order)
{
    /// <summary>In seconds, the years 2001 and 2286. A thousand times as much is in milliseconds.</summary>
    private const double Earliest = 1e9;

    private const double Latest = 1e10;

    private const string HowToWrite =
        "Write HH:MM:SS, with or without a date, or the seconds since midnight or since 1970";

    private readonly DateColumn dates = new(row, column, order);

    /// <summary>Null where nothing was recorded.</summary>
    public Stamp? Read()
    {
        var cell = row[column];
        if (cell is "" or "NA" or "N/A" or "NaN" or "NaT" or "NULL" or "null" or "None" or "-")
            return null;
        if (!cell.Contains(':'))
            return OfNumber(row.Number(column, most: 1000 * Latest));

        var date = DateColumn.Split(cell, out var clock);
        var parts = TimeAndOffset().Match(clock.ToString());
        if (!Clock.TryParse($"{parts.Groups["time"]}{parts.Groups["half"]}", out var time))
            throw row.Invalid(column, "is not a time", HowToWrite);
        if (date.IsEmpty)
            return new Stamp(time, StampKind.Clock);
        var local = Stamp.Midnight(dates.Read(date)) + time;
        return parts.Groups["zone"].Success
            ? new Stamp(local - Offset(parts), StampKind.Utc)
            : new Stamp(local, StampKind.Local);
    }

    private static int Offset(Match parts)
    {
        int Part(string name) =>
            parts.Groups[name].Success ? int.Parse(parts.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var seconds = Part("hours") * Clock.Hour + Part("minutes") * Clock.Minute;
        return parts.Groups["sign"].Value == "-" ? -seconds : seconds;
    }

    private Stamp OfNumber(double number) =>
        number switch
        {
            <= Clock.Latest when double.IsInteger(number) => new((long)number, StampKind.Clock),
            >= Earliest and < Latest => new((long)number, StampKind.Utc),
            >= 1000 * Earliest => new((long)(number / 1000), StampKind.Utc),
            _ when MomentColumn.Serial(row[column]) is { } days && Dates.FromSerial(days) is { } date => new(
                Stamp.Midnight(date) + (long)Math.Round(days % 1 * Clock.Day),
                StampKind.Local
            ),
            _ => throw row.Invalid(column, "is not a time", HowToWrite),
        };

    [GeneratedRegex(
        @"^(?<time>[0-9:]+)(?:[.,][0-9]+)?\s*(?<half>[ap]m)?\s*"
            + @"(?<zone>Z|UTC|GMT|(?<sign>[+-])(?<hours>[0-9]{2}):?(?<minutes>[0-9]{2})?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeAndOffset();
}
