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
    private const int FirstSerial = 20_000;
    private const int LastSerial = 80_000;

    /// <summary>A year of two digits is of the 1900s from this one on, and of the 2000s below it.</summary>
    private const int CenturyPivot = 70;
    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    public static string Format(DateOnly date) => date.ToString("yyyy-MM-dd");

    /// <summary>
    /// The date that an option or a form's field gives. No other row can show whether the day or the month comes first,
    /// so only <c>2025-08-04</c> and <c>20250804</c> pass.
    /// </summary>
    public static DateOnly ParseOption(string text, Location option)
    {
        // The last year is refused so that a week or a year can be added to any date.
        if (DateOnly.TryParseExact(text, ["yyyy-MM-dd", "yyyyMMdd"], out var date) && date.Year is >= 1900 and < 9999)
            return date;
        throw new InputException(option, $"'{text}' is not a date", HowToWrite);
    }

    /// <summary>
    /// The date under each order; null where it is none. The two differ only for the likes of 03/04/2025.
    /// </summary>
    public static (DateOnly? DayFirst, DateOnly? MonthFirst) Readings(ReadOnlySpan<char> text)
    {
        // A spreadsheet may show a whole number as 45873.0.
        if (text is [.., '.' or ',', '0'])
            text = text[..^2];
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
            return Both(text.Length == 8 ? FromDigits(number) : FromSerial(number));

        var parts = Part().Matches(text.ToString()).Select(part => part.Value).ToList();
        var startsWithWeekday = parts.Count == 4 && Week.TryParse(parts[0], out _);
        if (startsWithWeekday)
            parts.RemoveAt(0);
        if (parts.Count != 3 || text.Contains(':'))
            return default;
        var values = parts.ConvertAll(part => IsNumber(part) ? int.Parse(part) : MonthNamed(part));
        if (parts[0].Length == 4 && IsNumber(parts[0]))
            return Both(Make(values[0], values[1], values[2]));
        if (parts[2].Length is not (2 or 4) || !IsNumber(parts[2]))
            return default;

        var year = values[2];
        if (parts[2].Length == 2)
            year += year < CenturyPivot ? 2000 : 1900;
        var dayFirst = Make(year, values[1], values[0]);
        var monthFirst = Make(year, values[0], values[1]);
        if (!IsNumber(parts[0]))
            return Both(monthFirst);
        // Nobody who writes points between the numbers puts the month first.
        if (!IsNumber(parts[1]) || text.Contains('.'))
            return Both(dayFirst);
        return (dayFirst, monthFirst);
    }

    public static DateOnly? FromSerial(double days) =>
        days is >= FirstSerial and < LastSerial ? SerialZero.AddDays((int)days) : null;

    private static DateOnly? FromDigits(int yyyymmdd) => Make(yyyymmdd / 10_000, yyyymmdd / 100 % 100, yyyymmdd % 100);

    private static bool IsNumber(string part) => char.IsAsciiDigit(part[0]);

    private static (DateOnly?, DateOnly?) Both(DateOnly? date) => (date, date);

    private static DateOnly? Make(int year, int month, int day) =>
        year is >= 1900 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    /// <summary>From 1; 0 for a word that does not start a month's name with three letters or more.</summary>
    public static int MonthNamed(string word)
    {
        if (word.Length < 3)
            return 0;
        var names = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
        return 1 + Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    [GeneratedRegex("[0-9]{1,4}|[A-Za-z]+")]
    private static partial Regex Part();
}
