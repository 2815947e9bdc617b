using System.Globalization;
using System.Text.RegularExpressions;

namespace RailGrid.Core;

internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>
/// Dates as people write them: <c>2025-08-04</c>, <c>20250804</c>, <c>4.8.2025</c>, <c>8/4/25</c>, <c>4 Aug 2025</c>,
/// or a spreadsheet's 45873.
/// </summary>
internal static partial class Dates
{
    public const string HowToWrite = "Write YYYY-MM-DD";

    /// <summary>1954 to 2119. A smaller number is more likely a count or a year than a spreadsheet's date.</summary>
    private const int FirstSerial = 20_000,
        LastSerial = 80_000;
    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    public static string Format(DateOnly date) => date.ToString("yyyy-MM-dd");

    /// <summary>
    /// The date under each order; null where it is none. The two differ only for the likes of 03/04/2025.
    /// </summary>
    public static (DateOnly? DayFirst, DateOnly? MonthFirst) Readings(ReadOnlySpan<char> text)
    {
        if (text is [.., '.' or ',', '0'])
            text = text[..^2];
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return Both(
                text.Length == 8 ? Make(number / 10_000, number / 100 % 100, number % 100) : FromSerial(number)
            );
        }

        var parts = Part().Matches(text.ToString()).Select(part => part.Value).ToList();
        if (parts.Count == 4 && Week.TryParse(parts[0], out _))
            parts.RemoveAt(0);
        if (parts.Count != 3 || text.Contains(':'))
            return default;
        int[] values = [.. parts.Select(part => char.IsAsciiDigit(part[0]) ? int.Parse(part) : MonthNamed(part))];
        if (parts[0].Length == 4 && char.IsAsciiDigit(parts[0][0]))
            return Both(Make(values[0], values[1], values[2]));
        if (parts[2].Length is not (2 or 4) || !char.IsAsciiDigit(parts[2][0]))
            return default;

        var year = parts[2].Length == 2 ? values[2] + (values[2] < 70 ? 2000 : 1900) : values[2];
        var dayFirst = Make(year, values[1], values[0]);
        var monthFirst = Make(year, values[0], values[1]);
        // Nobody who writes points between the numbers puts the month first.
        return char.IsLetter(parts[0][0]) ? Both(monthFirst)
            : char.IsLetter(parts[1][0]) || text.Contains('.') ? Both(dayFirst)
            : (dayFirst, monthFirst);
    }

    public static DateOnly? FromSerial(double days) =>
        days is >= FirstSerial and < LastSerial ? SerialZero.AddDays((int)days) : null;

    private static (DateOnly?, DateOnly?) Both(DateOnly? date) => (date, date);

    private static DateOnly? Make(int year, int month, int day) =>
        year is >= 1900 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    private static int MonthNamed(string word) =>
        word.Length < 3
            ? 0
            : 1
                + Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name =>
                    name.StartsWith(word, StringComparison.OrdinalIgnoreCase)
                );

    [GeneratedRegex("[0-9]{1,4}|[A-Za-z]+")]
    private static partial Regex Part();
}
