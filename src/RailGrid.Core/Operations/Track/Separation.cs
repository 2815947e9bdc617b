namespace RailGrid.Core;

/// <summary>
/// The searches' form of the rules that hold between two trains: for each two patterns, the differences between their
/// departure times at which they would conflict on shared track.
/// </summary>
internal sealed class Separation
{
    private readonly TimeRange[]?[] forbidden;

    /// <summary>By pattern, for a train that leaves at time 0.</summary>
    private readonly Passage[][] passages;
    private readonly Headways headways;

    private readonly RailwaySeparation? railway;

    /// <summary>Under all of a scenario's rules of the track, and at its stations with one platform.</summary>
    public Separation(Pattern[] patterns, Scenario scenario)
        : this(patterns, scenario.Get(ScenarioSettings.SafetyHeadway), scenario.Network.Track) =>
        railway = new RailwaySeparation(scenario);

    /// <summary>Under the safety headway alone.</summary>
    public Separation(Pattern[] patterns, int safetyHeadway, TrackLayout layout)
    {
        passages = Array.ConvertAll(patterns, pattern => layout.PassagesOf(pattern.TripAt(0)).ToArray());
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
        ref var known = ref forbidden[a * passages.Length + b];
        known ??= TimeRanges.Merge(OnSharedSections(a, b));
        return known;
    }

    private IEnumerable<TimeRange> OnSharedSections(int a, int b)
    {
        foreach (var ours in passages[a])
        {
            foreach (var theirs in passages[b])
            {
                if (ours.Track == theirs.Track)
                {
                    yield return OnOneSection(
                        theirs.Enters - ours.Enters,
                        theirs.Leaves - ours.Leaves,
                        isFirstByName: NameRank[a] < NameRank[b]
                    );
                }
                foreach (var range in railway?.Forbidden(ours, theirs) ?? [])
                    yield return range;
            }
        }
    }

    /// <summary>The gaps are how far theirs is behind ours when both leave at time 0.</summary>
    private TimeRange OnOneSection(int entryGap, int exitGap, bool isFirstByName)
    {
        var range = headways.Forbidden(entryGap, exitGap);

        // With no safety headway two trains may enter together, but the first by name must not leave last.
        var firstByNameIsSlower = entryGap != exitGap && isFirstByName == (exitGap < entryGap);
        if (headways.Entering == 0 && firstByNameIsSlower)
            return new TimeRange(Math.Min(range.From, entryGap), Math.Max(range.To, entryGap));
        return range;
    }
}
