namespace RailGrid.Search;

/// <summary>Two objectives to minimise, and how far a solution is from feasible (0 if it is).</summary>
internal readonly record struct Fitness(double First, double Second, double Violation = 0)
{
    /// <summary>
    /// Constrained domination (Deb et al., 2002): less violation wins, and only equals compare objectives.
    /// </summary>
    public bool Dominates(Fitness other)
    {
        if (Violation != other.Violation)
            return Violation < other.Violation;
        var isNoWorse = First <= other.First && Second <= other.Second;
        return isNoWorse && (First < other.First || Second < other.Second);
    }
}

/// <summary>
/// A scored solution. Genes are whole numbers, so that equality and order are exact, and are never changed in place.
/// </summary>
internal sealed record Individual(int[] Genes, Fitness Fitness)
{
    /// <summary>
    /// By violation, objectives, then genes: a total order, which makes every merge independent of arrival order.
    /// </summary>
    public static int Compare(Individual a, Individual b)
    {
        var ours = (a.Fitness.Violation, a.Fitness.First, a.Fitness.Second);
        var theirs = (b.Fitness.Violation, b.Fitness.First, b.Fitness.Second);
        var order = ours.CompareTo(theirs);
        return order != 0 ? order : a.Genes.AsSpan().SequenceCompareTo(b.Genes);
    }
}
