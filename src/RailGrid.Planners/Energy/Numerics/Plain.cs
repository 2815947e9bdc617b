namespace RailGrid.Planners.Energy;

/// <summary>A double, and no more. Being a struct, it gets the model compiled for it with no cost in calls.</summary>
internal readonly struct Plain(double value) : IReal<Plain>
{
    public double Value => value;

    public bool IsNothing => value == 0;

    public static implicit operator Plain(double value) => new(value);

    public static Plain operator +(Plain a, Plain b) => a.Value + b.Value;

    public static Plain operator -(Plain a, Plain b) => a.Value - b.Value;

    public static Plain operator *(Plain a, Plain b) => a.Value * b.Value;

    public static Plain operator /(Plain a, Plain b) => a.Value / b.Value;

    public static Plain Sqrt(Plain a) => Math.Sqrt(a.Value);
}
