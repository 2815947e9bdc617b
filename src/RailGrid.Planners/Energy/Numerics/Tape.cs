namespace RailGrid.Planners.Energy;

/// <summary>
/// A number with its place on the thread's <see cref="Tape"/>. Constants have place 0, and leave no trace.
/// </summary>
internal readonly struct Traced(double value, int place) : IReal<Traced>
{
    public double Value => value;

    public int Place => place;

    public bool IsNothing => value == 0 && place == 0;

    public static implicit operator Traced(double value) => new(value, 0);

    public static Traced operator +(Traced a, Traced b) =>
        new(
            a.Value + b.Value,
            a.Place == 0 ? b.Place
                : b.Place == 0 ? a.Place
                : Tape.Note(a.Place, 1, b.Place, 1)
        );

    public static Traced operator -(Traced a, Traced b) =>
        new(a.Value - b.Value, b.Place == 0 ? a.Place : Tape.Note(a.Place, 1, b.Place, -1));

    public static Traced operator *(Traced a, Traced b) =>
        new(
            a.Value * b.Value,
            (a.Place | b.Place) == 0 || a.IsNothing || b.IsNothing ? 0 : Tape.Note(a.Place, b.Value, b.Place, a.Value)
        );

    public static Traced operator /(Traced a, Traced b) =>
        new(
            a.Value / b.Value,
            (a.Place | b.Place) == 0 ? 0 : Tape.Note(a.Place, 1 / b.Value, b.Place, -a.Value / (b.Value * b.Value))
        );

    public static Traced Sqrt(Traced a) =>
        new(Math.Sqrt(a.Value), a.Place == 0 ? 0 : Tape.Note(a.Place, 0.5 / Math.Sqrt(a.Value), 0, 0));
}

/// <summary>
/// Reverse-mode differentiation: the whole gradient for the price of a few simulations, however many decisions there
/// are.
/// </summary>
internal sealed class Tape
{
    [ThreadStatic]
    private static Tape? recording;
    private Operation[] operations = new Operation[1024];
    private double[] adjoints = [];
    private int count;
    private int variables;

    private readonly record struct Operation(int Left, int Right, double ByLeft, double ByRight);

    /// <summary>Records what <paramref name="compute"/> does on this thread. Variable i has place i + 1.</summary>
    public void Record(int variableCount, Action compute)
    {
        recording = this;
        variables = variableCount;
        count = variableCount + 1;
        if (operations.Length <= count)
            operations = new Operation[2 * count];
        compute();
        recording = null;
    }

    public static int Note(int left, double byLeft, int right, double byRight)
    {
        var tape = recording!;
        if (tape.count == tape.operations.Length)
            Array.Resize(ref tape.operations, 2 * tape.count);
        tape.operations[tape.count] = new Operation(left, right, byLeft, byRight);
        return tape.count++;
    }

    /// <summary>The gradient of a weighted sum of recorded numbers.</summary>
    public double[] Gradient(IEnumerable<(Traced Term, double Weight)> sum)
    {
        if (adjoints.Length < count)
            adjoints = new double[operations.Length];
        Array.Clear(adjoints, 0, count);
        foreach (var (term, weight) in sum)
            adjoints[term.Place] += weight;
        for (var place = count - 1; place > variables; place--)
        {
            var adjoint = adjoints[place];
            var operation = operations[place];
            adjoints[operation.Left] += adjoint * operation.ByLeft;
            adjoints[operation.Right] += adjoint * operation.ByRight;
        }
        return adjoints[1..(variables + 1)];
    }
}
