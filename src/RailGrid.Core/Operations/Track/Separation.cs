namespace RailGrid.Core;

/// <summary>
/// For each two patterns, the differences between their departure times at which they would conflict on shared track.
/// </summary>
internal sealed class Separation
{
    private readonly TimeRange[]?[] forbidden;
    private readonly Pattern[] patterns;
    private readonly int safetyHeadway;

    public Separation(Pattern[] patterns, int safetyHeadway)
    {
        this.patterns = patterns;
        this.safetyHeadway = safetyHeadway;
        forbidden = new TimeRange[patterns.Length * patterns.Length][];
        NameRank = new int[patterns.Length];
        foreach (
            var (rank, pattern) in Enumerable
                .Range(0, patterns.Length)
                .OrderBy(p => patterns[p].TripName(0), StringComparer.Ordinal)
                .Index()
        )
        {
            NameRank[pattern] = rank;
        }
    }

    /// <summary>
    /// Each pattern's place when trips are sorted by name, which is how the judge orders trains that leave together.
    /// </summary>
    public int[] NameRank { get; }

    /// <summary>
    /// Sorted, disjoint values of (departure of <paramref name="a"/> − departure of <paramref name="b"/>). Empty if
    /// they share no section.
    /// </summary>
    public TimeRange[] Forbidden(int a, int b) => forbidden[a * patterns.Length + b] ??= Find(a, b);

    private TimeRange[] Find(int a, int b)
    {
        Call[] ours = patterns[a].Calls;
        Call[] theirs = patterns[b].Calls;
        var windows = new List<TimeRange>();
        for (var i = 0; i + 1 < ours.Length; i++)
        {
            for (var j = 0; j + 1 < theirs.Length; j++)
            {
                if (ours[i].Station != theirs[j].Station || ours[i + 1].Station != theirs[j + 1].Station)
                    continue;
                var entering = theirs[j].Departure - ours[i].Departure;
                var leaving = theirs[j + 1].Arrival - ours[i + 1].Arrival;
                var from = Math.Min(entering, leaving) - safetyHeadway + 1;
                var to = Math.Max(entering, leaving) + safetyHeadway - 1;

                // With no safety headway two trains may leave together, but the first by name must not arrive last.
                if (safetyHeadway == 0 && entering != leaving && (NameRank[a] < NameRank[b]) == (leaving < entering))
                {
                    from = Math.Min(from, entering);
                    to = Math.Max(to, entering);
                }
                if (from <= to)
                    windows.Add(new TimeRange(from, to));
            }
        }

        var merged = new List<TimeRange>();
        foreach (var window in windows.OrderBy(window => window.From))
        {
            if (merged is [.., var last] && window.From <= last.To + 1)
                merged[^1] = last with { To = Math.Max(last.To, window.To) };
            else
                merged.Add(window);
        }
        return [.. merged];
    }
}
