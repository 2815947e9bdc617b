namespace RailGrid.Search;

/// <summary>
/// Every feasible solution that no other dominates, by rising first objective. Of two with equal objectives it keeps
/// the one with the smaller genes, so its contents do not depend on the order of additions.
/// </summary>
internal sealed class ParetoArchive
{
    private readonly List<Individual> members = [];

    public ParetoArchive(IEnumerable<Individual>? initial = null) => AddAll(initial ?? []);

    public IReadOnlyList<Individual> Members => members;

    /// <summary>The objectives alone: all that another unit needs in order to prune.</summary>
    public Fitness[] Outline() => [.. members.Select(member => member.Fitness)];

    public static ParetoArchive FromOutline(Fitness[] outline) =>
        new(outline.Select(fitness => new Individual([], fitness)));

    /// <summary>The best second objective among members whose first is at most <paramref name="first"/>.</summary>
    public double BestWithin(double first)
    {
        var count = CountWithin(first);
        return count > 0 ? members[count - 1].Fitness.Second : double.PositiveInfinity;
    }

    public void AddAll(IEnumerable<Individual> candidates)
    {
        foreach (var candidate in candidates)
            Add(candidate);
    }

    /// <summary>Returns whether the candidate became a member.</summary>
    public bool Add(Individual candidate)
    {
        var (first, second, violation) = candidate.Fitness;
        if (violation > 0)
            return false;
        var at = CountWithin(first);
        if (at > 0)
        {
            var left = members[at - 1];
            if (left.Fitness.Second <= second && Individual.Compare(left, candidate) <= 0)
                return false;
            if (left.Fitness.First == first)
                at--;
        }
        var end = at;
        while (end < members.Count && members[end].Fitness.Second >= second)
            end++;
        members.RemoveRange(at, end - at);
        members.Insert(at, candidate);
        return true;
    }

    /// <summary>The area that the members dominate below a corner.</summary>
    public double Hypervolume(Fitness corner)
    {
        double area = 0;
        double ceiling = corner.Second;
        foreach (var (first, second, _) in members.Select(member => member.Fitness))
        {
            if (first >= corner.First || second >= ceiling)
                continue;
            area += (corner.First - first) * (ceiling - second);
            ceiling = second;
        }
        return area;
    }

    private int CountWithin(double first)
    {
        var low = 0;
        var high = members.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (members[middle].Fitness.First <= first)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
