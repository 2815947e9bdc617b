namespace RailGrid.Planners.Energy;

/// <summary>
/// A number that the model computes with, so that one text gives both figures (<see cref="Plain"/>) and gradients
/// (<see cref="Traced"/>).
/// </summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    double Value { get; }

    /// <summary>Zero, and no decision could make it otherwise.</summary>
    bool IsNothing { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Sqrt(T a);
}
