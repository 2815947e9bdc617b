namespace RailGrid.Core;

/// <summary>A number to be written with a fixed count of decimals.</summary>
internal readonly record struct Figure(double Value, int Decimals = 2)
{
    public override string ToString() =>
        (Math.Abs(Value) * Math.Pow(10, Decimals) < 0.5 ? 0 : Value).ToString("F" + Decimals);
}

/// <summary>Named cells in column order. A cell is a text, a whole number, a <see cref="Figure"/> or null.</summary>
internal sealed class Figures : OrderedDictionary<string, object?>
{
    public double Number(string column) =>
        this[column] is Figure figure ? figure.Value : Convert.ToDouble(this[column]);
}
