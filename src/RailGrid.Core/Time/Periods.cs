namespace RailGrid.Core;

/// <summary>The equal parts of a day. The last may reach past <paramref name="End"/>.</summary>
internal sealed record Periods(int Start, int End, int Length)
{
    public int Count => (End - Start + Length - 1) / Length;

    public int StartOf(int period) => Start + period * Length;

    public int At(int time) => (int)Math.Floor((double)(time - Start) / Length);
}
