namespace RailGrid.Planners.Energy;

/// <summary>A number with its slot on the thread's <see cref="Tape"/>. Constants leave no trace.</summary>
internal readonly struct Traced(double value, int slot) : IReal<Traced>
{
    /// <summary>The slot that all constants share. Whatever a gradient adds to it is ignored.</summary>
    private const int Constant = 0;

    public double Value => value;

    public int Slot => slot;

    public bool IsNothing => value == 0 && slot == Constant;

    public static implicit operator Traced(double value) => new(value, Constant);

    /// <summary>Adding a constant changes no derivative, so the sum can share the other term's slot.</summary>
    public static Traced operator +(Traced a, Traced b)
    {
        var sum = a.Value + b.Value;
        if (a.Slot == Constant)
            return new Traced(sum, b.Slot);
        return new Traced(sum, b.Slot == Constant ? a.Slot : Tape.Note(a.Slot, 1, b.Slot, 1));
    }

    public static Traced operator -(Traced a, Traced b) =>
        new(a.Value - b.Value, b.Slot == Constant ? a.Slot : Tape.Note(a.Slot, 1, b.Slot, -1));

    public static Traced operator *(Traced a, Traced b)
    {
        var isConstant = AreConstants(a, b) || a.IsNothing || b.IsNothing;
        return new Traced(a.Value * b.Value, isConstant ? Constant : Tape.Note(a.Slot, b.Value, b.Slot, a.Value));
    }

    public static Traced operator /(Traced a, Traced b)
    {
        var quotient = a.Value / b.Value;
        if (AreConstants(a, b))
            return quotient;
        return new Traced(quotient, Tape.Note(a.Slot, 1 / b.Value, b.Slot, -a.Value / (b.Value * b.Value)));
    }

    public static Traced Sqrt(Traced a)
    {
        var root = Math.Sqrt(a.Value);
        return a.Slot == Constant ? root : new Traced(root, Tape.Note(a.Slot, 0.5 / root, Constant, 0));
    }

    /// <summary>One of the numbers that a gradient is taken by. Their slots follow the constants'.</summary>
    public static Traced Variable(int index, double value) => new(value, index + 1);

    private static bool AreConstants(Traced a, Traced b) => (a.Slot | b.Slot) == Constant;
}
