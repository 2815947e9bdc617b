using System.Globalization;

namespace RailGrid.Core;

internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>
/// Numbers as people write them: <c>1234.5</c>, <c>1234,5</c>, <c>1,234.5</c>, <c>1 234,5</c>, <c>1.2E+03</c>.
/// </summary>
internal static class Numbers
{
    private const int LongestNumber = 48;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>
    /// The decimal mark that a number proves. Unknown if it reads both ways, as <c>1,234</c> and <c>12</c> do, or
    /// neither.
    /// </summary>
    public static DecimalMark MarkProvedBy(ReadOnlySpan<char> text) =>
        (TryParse(text, DecimalMark.Point, out _), TryParse(text, DecimalMark.Comma, out _)) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };

    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > LongestNumber)
            return false;
        var (point, separator) = mark == DecimalMark.Comma ? (',', '.') : ('.', ',');
        Span<char> plain = stackalloc char[LongestNumber];
        var length = 0;
        if (text[0] is '-' or '+' or '\u2212')
        {
            plain[length++] = text[0] == '+' ? '+' : '-';
            text = text[1..];
        }

        // Groups before the last may have two digits, as in India (1,23,456).
        int at = 0;
        int digits = 0;
        int groups = 0;
        for (; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                plain[length++] = text[at];
                digits++;
            }
            else if (text[at] == separator || text[at] is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019')
            {
                if (digits > 3 || digits < (groups == 0 ? 1 : 2) || text[0] == '0')
                    return false;
                digits = 0;
                groups = groups + 1;
            }
            else
            {
                break;
            }
        }
        if (groups > 0 && digits != 3)
            return false;
        foreach (var letter in text[at..])
        {
            if (letter == separator)
                return false;
            plain[length++] = letter == point ? '.' : letter;
        }
        return double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
