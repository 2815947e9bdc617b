using System.Collections.Immutable;
using RailGrid.Core;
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
        var sections = rules
            .Patterns.Index()
            .SelectMany(pattern =>
                pattern.Item.Sections().Select(section => (Section: section, Line: rules.LineOf[pattern.Index]))
            )
            .GroupBy(use => use.Section, use => use.Line)
            .Select(section => (Section: section.Key, Lines: section.Distinct().Order().ToArray()))
            .DistinctBy(section => string.Join(' ', section.Lines))
            .OrderBy(section => section.Lines.Length)
            .ToList();
        needs = [.. sections.Select(section => section.Lines)];
        Sections = [.. sections.Select(section => section.Section)];
    }

    /// <summary>One section for each distinct set of lines that serve one.</summary>
    public Section[] Sections { get; }

    /// <summary>For each of <see cref="Sections"/>, the lines of which a plan needs at least one.</summary>
    public IReadOnlyList<int[]> Needs => needs;

    /// <summary>The lines that could serve a section that the chosen ones miss, or null if they miss none.</summary>
    public int[]? Missing(IReadOnlyCollection<int> chosen) => Array.Find(needs, need => !need.Any(chosen.Contains));

    /// <summary>Every routing plan, smallest first. Lazy, since there may be far too many to hold.</summary>
    public IEnumerable<int[]> Plans(int maxRoutings) =>
        Enumerable.Range(1, Math.Min(maxRoutings, lines)).SelectMany(size => Extend(Node.Root, size));

    /// <summary>
    /// A random walk down the tree of plans of one size. The mean of Weight, dead ends as 0, is their number (Knuth,
    /// 1975).
    /// </summary>
    public (int[] Lines, double Weight)? Sample(int size, RandomStream random)
    {
        var node = Node.Root;
        var weight = 1.0;
        while (node.Chosen.Count < size)
        {
            Node[] children = [.. Children(node, size)];
            if (children.Length == 0)
                return null;
            node = random.Pick(children);
            weight = weight * children.Length;
        }
        return ([.. node.Chosen], weight);
    }

    private IEnumerable<int[]> Extend(Node node, int size) =>
        node.Chosen.Count == size
            ?
            [
                [.. node.Chosen],
            ]
            : Children(node, size).SelectMany(child => Extend(child, size));

    /// <summary>
    /// Branches on which line is the first to serve a missing section, so that each plan is reached once.
    /// </summary>
    private IEnumerable<Node> Children(Node node, int size)
    {
        var barred = node.Barred;
        foreach (
            var line in (Missing(node.Chosen) ?? Enumerable.Range(0, lines)).Where(line => !node.Barred.Contains(line))
        )
        {
            var child = new Node(node.Chosen.Add(line), barred = barred.Add(line));
            if (child.Chosen.Count + StillNeeded(child) <= size && child.Chosen.Count + lines - barred.Count >= size)
                yield return child;
        }
    }

    /// <summary>A lower bound: missing sections that have no line in common each need their own.</summary>
    private int StillNeeded(Node node)
    {
        var claimed = new HashSet<int>();
        var count = 0;
        foreach (var need in needs.Where(need => !need.Any(node.Chosen.Contains)))
        {
            int[] open = [.. need.Where(line => !node.Barred.Contains(line))];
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
    private sealed record Node(ImmutableSortedSet<int> Chosen, ImmutableHashSet<int> Barred)
    {
        public static readonly Node Root = new([], []);
    }
}
