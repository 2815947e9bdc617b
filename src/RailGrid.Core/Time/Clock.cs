using System.Globalization;
using System.Text.RegularExpressions;

namespace RailGrid.Core;

/// <summary>Times are seconds since the midnight that starts the service day, and run past 24:00.</summary>
internal static partial class Clock
{
    public const int Minute = 60;
    public const int Hour = 3600;
    public const int Day = 86_400;

    /// <summary>No time or duration in an input is later or longer.</summary>
    public const int Latest = 3 * Day;

    public const string HowToWrite = "Write HH:MM or HH:MM:SS, with 24:30 for half past midnight";

    public static string Format(int time)
    {
        var hours = (int)Math.Floor(time / (double)Hour);
        var rest = time - hours * Hour;
        if (hours is < 0 or > 99)
            return $"{hours}:{rest / 60:00}:{rest % 60:00}";

        // By hand, since a result holds millions of these.
        static char Digit(int number) => (char)('0' + number % 10);
        return new string([
            Digit(hours / 10),
            Digit(hours),
            ':',
            Digit(rest / 600),
            Digit(rest / 60),
            ':',
            Digit(rest % 60 / 10),
            Digit(rest),
        ]);
    }

    /// <summary>As <see cref="Format"/>, without seconds when there are none.</summary>
    public static string Short(int time) => time % Minute == 0 ? Format(time)[..^3] : Format(time);

    public static bool TryParse(ReadOnlySpan<char> text, out int time) =>
        (TryPlain(text, out time) || TryWritten(text.ToString(), out time) || TryDayFraction(text, out time))
        && time <= Latest;

    private static bool TryPlain(ReadOnlySpan<char> text, out int time)
    {
        time = 0;
        var colon = text.IndexOf(':');
        if (colon is not (1 or 2) || !TryPart(text[..colon], 99, out var hours))
            return false;
        var rest = text[(colon + 1)..];
        var hasSeconds = rest is [_, _, ':', _, _];
        if (rest.Length != 2 && !hasSeconds)
            return false;
        var seconds = 0;
        if (!TryPart(rest[..2], 59, out var minutes) || (hasSeconds && !TryPart(rest[3..], 59, out seconds)))
            return false;
        time = hours * Hour + minutes * Minute + seconds;
        return true;
    }

    private static bool TryPart(ReadOnlySpan<char> digits, int most, out int value) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out value) && value <= most;

    private static bool TryWritten(string text, out int time)
    {
        time = 0;
        var match = Written().Match(text);
        if (!match.Success || !TryPlain(match.Groups["clock"].ValueSpan, out time))
            return false;
        if (match.Groups["half"].Success)
        {
            if (time is < Hour or >= 13 * Hour)
                return false;
            var isAfterNoon = match.Groups["half"].Value is "p" or "P";
            time = time % (12 * Hour) + (isAfterNoon ? 12 * Hour : 0);
        }
        if (match.Groups["next"].Success)
            time += Day;
        return true;
    }

    /// <summary>
    /// A spreadsheet's time, shown as a number. <c>8.30</c> or <c>0.30</c> may be typed clock times, so they are
    /// refused.
    /// </summary>
    private static bool TryDayFraction(ReadOnlySpan<char> text, out int time)
    {
        time = 0;
        if (text is not ['0' or '1' or '2', '.' or ',', _, ..])
            return false;
        var isQuarterOfDay = text[0] == '0' && text[2..] is "5" or "25" or "75";
        if (text.Length < 5 && !isQuarterOfDay)
            return false;
        if (!Numbers.TryParse(text, text[1] == '.' ? DecimalMark.Point : DecimalMark.Comma, out var days))
            return false;
        time = (int)Math.Round(Math.Min(days, 4) * Day);
        return Math.Abs(days * Day - time) < 0.1;
    }

    // A spreadsheet turns 25:00 into 1 January 1900, 01:00.
    [GeneratedRegex(
        @"^(?:(?<next>1900-01-01|0?1[./]0?1[./]1900)[ T]|1899-12-3[01][ T])?"
            + @"(?<clock>\d\d?:\d\d(?::\d\d)?)(?:[.,]0+)?\s*(?:(?<half>[aApP])\.?\s?[mM]\.?)?$"
    )]
    private static partial Regex Written();
}
