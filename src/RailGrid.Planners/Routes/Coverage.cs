using System.Collections.Immutable;
using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>Routing plans: the sets of lines that between them serve every section.</summary>
internal sealed class Coverage
{
    /// <summary>The lines that serve a section, fewest first. Sections served by the same lines appear once.</summary>
    private readonly int[][] needs;
    private readonly int lines;

    public Coverage(ServiceRules rules)
    {
        lines = rules.Lines.Length;
        var linesBySection =
            from pattern in rules.Patterns.Index()
            from section in pattern.Item.Sections()
            group rules.LineOf[pattern.Index] by section;
        var distinctNeeds = linesBySection
            .Select(serving => serving.Distinct().Order().ToArray())
            .DistinctBy(need => string.Join(' ', need));
        needs = [.. distinctNeeds.OrderBy(need => need.Length)];
    }

    /// <summary>Sets of lines, of each of which a plan needs at least one.</summary>
    public IReadOnlyList<int[]> Needs => needs;

    /// <summary>The lines that could serve a section that the chosen ones miss, or null if they miss none.</summary>
    public int[]? Missing(IReadOnlyCollection<int> chosen) => Array.Find(needs, need => !need.Any(chosen.Contains));

    /// <summary>Every routing plan, smallest first. Lazy, since there may be far too many to hold.</summary>
    public IEnumerable<int[]> Plans(int maxRoutings) =>
        Enumerable.Range(1, Math.Min(maxRoutings, lines)).SelectMany(size => Extend(PartialPlan.Empty, size));

    /// <summary>
    /// A random walk down the tree of plans of one size. The mean of Weight, dead ends as 0, is their number (Knuth,
    /// 1975).
    /// </summary>
    public (int[] Lines, double Weight)? Sample(int size, RandomStream random)
    {
        var plan = PartialPlan.Empty;
        var weight = 1.0;
        while (plan.Chosen.Count < size)
        {
            PartialPlan[] children = [.. Children(plan, size)];
            if (children.Length == 0)
                return null;
            plan = random.Pick(children);
            weight *= children.Length;
        }
        return ([.. plan.Chosen], weight);
    }

    private IEnumerable<int[]> Extend(PartialPlan plan, int size)
    {
        if (plan.Chosen.Count == size)
            return [plan.Chosen.ToArray()];
        return Children(plan, size).SelectMany(child => Extend(child, size));
    }

    /// <summary>
    /// Branches on which line is the first to serve a missing section, so that each plan is reached once.
    /// </summary>
    private IEnumerable<PartialPlan> Children(PartialPlan plan, int size)
    {
        var barred = plan.Barred;
        var candidates = Missing(plan.Chosen) ?? Enumerable.Range(0, lines);
        foreach (var line in candidates.Where(line => !plan.Barred.Contains(line)))
        {
            barred = barred.Add(line);
            var child = new PartialPlan(plan.Chosen.Add(line), barred);
            var toAdd = size - child.Chosen.Count;
            if (StillNeeded(child) <= toAdd && lines - barred.Count >= toAdd)
                yield return child;
        }
    }

    /// <summary>A lower bound: missing sections that have no line in common each need their own.</summary>
    private int StillNeeded(PartialPlan plan)
    {
        var claimed = new HashSet<int>();
        var count = 0;
        foreach (var need in needs.Where(need => !need.Any(plan.Chosen.Contains)))
        {
            int[] open = [.. need.Where(line => !plan.Barred.Contains(line))];
            if (open.Length == 0)
                return lines;
            if (claimed.Overlaps(open))
                continue;
            claimed.UnionWith(open);
            count++;
        }
        return count;
    }

    /// <param name="Barred">Lines that may no longer be added, the chosen ones among them.</param>
    private sealed record PartialPlan(ImmutableSortedSet<int> Chosen, ImmutableHashSet<int> Barred)
    {
        public static readonly PartialPlan Empty = new([], []);
    }
}
