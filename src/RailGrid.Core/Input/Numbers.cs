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
        var point = mark == DecimalMark.Comma ? ',' : '.';
        var separator = mark == DecimalMark.Comma ? '.' : ',';

        // The number is copied as the invariant culture writes it, without the marks between its groups of digits.
        Span<char> plain = stackalloc char[LongestNumber];
        var length = 0;
        if (text[0] is '-' or '+' or '\u2212')
        {
            plain[0] = text[0] == '+' ? '+' : '-';
            length = 1;
            text = text[1..];
        }

        var wholeLength = WholePartLength(text, separator);
        if (wholeLength < 0 || text[wholeLength..].Contains(separator))
            return false;
        for (var at = 0; at < text.Length; at++)
        {
            if (at < wholeLength && !char.IsAsciiDigit(text[at]))
                continue;
            plain[length] = text[at] == point ? '.' : text[at];
            length++;
        }
        return double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>How far the leading digits and their group marks reach; -1 if the groups are not thousands.</summary>
    private static int WholePartLength(ReadOnlySpan<char> text, char separator)
    {
        var length = 0;
        var digitsInGroup = 0;
        var isGrouped = false;
        foreach (var letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                digitsInGroup++;
            }
            else if (letter == separator || IsSpaceOrApostrophe(letter))
            {
                // Groups between the first and the last may have two digits, as in India (1,23,456).
                var fewestDigits = isGrouped ? 2 : 1;
                if (digitsInGroup > 3 || digitsInGroup < fewestDigits || text[0] == '0')
                    return -1;
                digitsInGroup = 0;
                isGrouped = true;
            }
            else
            {
                break;
            }
            length++;
        }
        return isGrouped && digitsInGroup != 3 ? -1 : length;
    }

    private static bool IsSpaceOrApostrophe(char letter) =>
        letter is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019';
}
