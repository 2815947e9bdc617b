namespace RailGrid.Core;

/// <summary>
/// The searches' form of <see cref="HeadwayRule"/>: for each two patterns, the differences between their departure
/// times at which they would conflict on shared track.
/// </summary>
internal sealed class Separation
{
    private readonly TimeRange[]?[] forbidden;
    private readonly Pattern[] patterns;
    private readonly Headways headways;

    public Separation(Pattern[] patterns, int safetyHeadway)
    {
        this.patterns = patterns;
        headways = new Headways(safetyHeadway, safetyHeadway);
        forbidden = new TimeRange[patterns.Length * patterns.Length][];
        NameRank = new int[patterns.Length];
        var byName = Enumerable
            .Range(0, patterns.Length)
            .OrderBy(pattern => patterns[pattern].TripName(0), StringComparer.Ordinal);
        foreach (var (rank, pattern) in byName.Index())
            NameRank[pattern] = rank;
    }

    /// <summary>
    /// Each pattern's place when trips are sorted by name, which is how the judge orders trains that leave together.
    /// </summary>
    public int[] NameRank { get; }

    /// <summary>
    /// Sorted, disjoint values of (departure of <paramref name="a"/> − departure of <paramref name="b"/>). Empty if
    /// they share no section.
    /// </summary>
    public TimeRange[] Forbidden(int a, int b)
    {
        ref var known = ref forbidden[a * patterns.Length + b];
        known ??= Merge(OnSharedSections(a, b));
        return known;
    }

    /// <summary>The same differences between trains of different service days.</summary>
    public static IEnumerable<TimeRange> OnOtherDays(TimeRange range)
    {
        for (var apart = Clock.Day; apart <= Clock.Latest; apart += Clock.Day)
        {
            yield return range.Shifted(apart);
            yield return range.Shifted(-apart);
        }
    }

    private static TimeRange[] Merge(IEnumerable<TimeRange> ranges)
    {
        var merged = new List<TimeRange>();
        foreach (var range in ranges.Where(range => !range.IsEmpty).OrderBy(range => range.From))
        {
            if (merged is [.., var last] && range.From <= last.To + 1)
                merged[^1] = last with { To = Math.Max(last.To, range.To) };
            else
                merged.Add(range);
        }
        return [.. merged];
    }

    private IEnumerable<TimeRange> OnSharedSections(int a, int b)
    {
        var ours = patterns[a].Calls;
        var theirs = patterns[b].Calls;
        for (var i = 0; i + 1 < ours.Length; i++)
        {
            for (var j = 0; j + 1 < theirs.Length; j++)
            {
                if (ours[i].Station != theirs[j].Station || ours[i + 1].Station != theirs[j + 1].Station)
                    continue;
                var entryGap = theirs[j].Departure - ours[i].Departure;
                var exitGap = theirs[j + 1].Arrival - ours[i + 1].Arrival;
                yield return OnOneSection(entryGap, exitGap, isFirstByName: NameRank[a] < NameRank[b]);
            }
        }
    }

    /// <summary>The gaps are how far theirs is behind ours when both leave at time 0.</summary>
    private TimeRange OnOneSection(int entryGap, int exitGap, bool isFirstByName)
    {
        var latestAhead = -headways.Shortfall(entryGap, exitGap);
        var earliestBehind = headways.Shortfall(-entryGap, -exitGap);
        var range = new TimeRange(latestAhead + 1, earliestBehind - 1);

        // With no safety headway two trains may enter together, but the first by name must not leave last.
        var firstByNameIsSlower = entryGap != exitGap && isFirstByName == (exitGap < entryGap);
        if (headways.Entering == 0 && firstByNameIsSlower)
            return new TimeRange(Math.Min(range.From, entryGap), Math.Max(range.To, entryGap));
        return range;
    }
}
