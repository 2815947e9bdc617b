namespace RailGrid.Planners.Energy;

/// <summary>
/// Reverse-mode differentiation: the whole gradient for the price of a few simulations, however many decisions there
/// are. Slot 0 is the constants', the variables' come next, and then one for each result in the order of computing.
/// </summary>
internal sealed class Tape
{
    /// <summary>An operator cannot be handed a tape, so it finds its thread's here.</summary>
    [ThreadStatic]
    private static Tape? recording;
    private Derivation[] derivations = new Derivation[1024];

    /// <summary>By slot: the derivative of the sum by that number.</summary>
    private double[] adjoints = [];
    private int slots;
    private int variables;

    /// <summary>Records a result with its derivative by each operand, and returns its slot.</summary>
    public static int Note(int left, double byLeft, int right, double byRight)
    {
        var tape = recording!;
        var slot = tape.slots;
        if (slot == tape.derivations.Length)
            Array.Resize(ref tape.derivations, 2 * slot);
        tape.derivations[slot] = new Derivation(left, right, byLeft, byRight);
        tape.slots = slot + 1;
        return slot;
    }

    /// <summary>Records what <paramref name="compute"/> does on this thread.</summary>
    public void Record(int variableCount, Action compute)
    {
        recording = this;
        variables = variableCount;
        slots = variableCount + 1;
        if (derivations.Length <= slots)
            derivations = new Derivation[2 * slots];
        compute();
        recording = null;
    }

    /// <summary>The gradient of a weighted sum of recorded numbers.</summary>
    public double[] Gradient(IEnumerable<(Traced Term, double Weight)> sum)
    {
        if (adjoints.Length < slots)
            adjoints = new double[derivations.Length];
        Array.Clear(adjoints, 0, slots);
        foreach (var (term, weight) in sum)
            adjoints[term.Slot] += weight;

        // The chain rule, from the last result back to the variables.
        for (var slot = slots - 1; slot > variables; slot--)
        {
            var adjoint = adjoints[slot];
            var derivation = derivations[slot];
            adjoints[derivation.Left] += adjoint * derivation.ByLeft;
            adjoints[derivation.Right] += adjoint * derivation.ByRight;
        }
        return adjoints[1..(variables + 1)];
    }

    private readonly record struct Derivation(int Left, int Right, double ByLeft, double ByRight);
}
