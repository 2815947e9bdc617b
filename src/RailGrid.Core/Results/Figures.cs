using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>A number to be written with a fixed count of decimals.</summary>
internal readonly record struct Figure(double Value, int Decimals = 2)
{
    public const int LongestQuick = 16;

    /// <summary>
    /// Writes what <see cref="ToString"/> would, several times faster, for the millions of loads in a result. False for
    /// a figure that is unusual, or too near a tie to be sure of its rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFormatQuickly(Span<char> text, out int length)
    {
        length = 0;
        var hundredths = Math.Round(Value * 100);
        if (Decimals != 2 || !(hundredths is >= 0 and < 1e11) || Math.Abs(Value * 100 - hundredths) > 0.499)
            return false;

        var (whole, rest) = Math.DivRem((long)hundredths, 100);
        whole.TryFormat(text, out length);
        text[length] = '.';
        text[length + 1] = (char)('0' + rest / 10);
        text[length + 2] = (char)('0' + rest % 10);
        length += 3;
        return true;
    }

    public override string ToString() =>
        (Math.Abs(Value) * Math.Pow(10, Decimals) < 0.5 ? 0 : Value).ToString("F" + Decimals);
}

/// <summary>Named cells in column order. A cell is a text, a whole number, a <see cref="Figure"/> or null.</summary>
internal sealed class Figures : OrderedDictionary<string, object?>
{
    /// <summary>A number keeps the digits that its file has.</summary>
    public static JsonNode? ToJson(object? cell) => cell is null or string ? (string?)cell : JsonNode.Parse($"{cell}");

    /// <summary>In percent; null with nothing to compare with.</summary>
    public static Figure? Change(double? value, double? before) =>
        value is { } known && before > 0 ? new Figure(100 * (known / before.Value - 1)) : null;

    /// <summary>Null if it has no such column, or that is blank.</summary>
    public double? Known(string column) => this.GetValueOrDefault(column) is null ? null : Number(column);

    /// <summary>Adds what <see cref="Headline"/> tells, as the last columns.</summary>
    public void AddForABoard(IEnumerable<KeyValuePair<string, double>> onPaper, Expectation? expected)
    {
        foreach (var (column, value) in onPaper)
            this[column] = new Figure(value);
        var means = expected?.OtherMeans();
        foreach (var column in (string[])[Expectation.JourneyColumn, Expectation.WaitingColumn])
            this[column] = means is null ? null : new Figure(means[column]);
    }

    public double Number(string column) =>
        this[column] is Figure figure ? figure.Value : Convert.ToDouble(this[column]);
}
