using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The time it takes to change at each station, from <c>pathways.txt</c>, <c>transfers.txt</c>, or else the distance
/// between platforms.
/// </summary>
internal sealed class Walks
{
    /// <summary>Seconds, where the feed gives no reason for another.</summary>
    public const int Usual = 120;
    private const int AcrossPlatform = 20;
    private const int Stairs = 60;
    public const double MetresPerSecond = 1.2;

    /// <summary>
    /// Walks that differ by pair of lines slow the exact search, so one is kept only if it is off by this much, and by
    /// a factor of two.
    /// </summary>
    private const int WorthKeeping = 60;
    private readonly StationGrouping grouping;
    private readonly Pathways pathways;

    /// <summary>By station, the rules that give a time, the most specific first.</summary>
    private readonly ILookup<int, FeedTransfer> rulesAt;

    /// <summary>Short enough to fit in a dwell, so that trains that wait for each other connect.</summary>
    private readonly int timedWalk;

    public Walks(StationGrouping grouping, List<FeedTransfer> rules, Pathways pathways, int dwell)
    {
        this.pathways = pathways;
        this.grouping = grouping;
        rulesAt = rules
            .Where(rule => rule.Timed || rule.Seconds is not null)
            .OrderByDescending(rule => rule.Specificity())
            .ToLookup(rule => grouping[rule.From]);
        timedWalk = dwell > 0 ? Math.Min(AcrossPlatform, dwell) : AcrossPlatform;
        TimedStations = rules
            .Where(rule => rule.Timed && grouping[rule.From] == grouping[rule.To])
            .Select(rule => grouping[rule.From])
            .Where(station => station >= 0)
            .ToHashSet();
    }

    /// <summary>Where trains wait for each other.</summary>
    public HashSet<int> TimedStations { get; }

    /// <summary>Where a change between two lines is forbidden in some directions only, and so is allowed.</summary>
    public SortedSet<int> PartlyForbidden { get; } = [];

    /// <summary>The stations with their walks, and the pairs of lines whose walk is far from their station's.</summary>
    public (Station[] Stations, Transfer[] Transfers) Between(List<FoundLine> lines)
    {
        var stopsAt = StopsOf(lines).Distinct().ToLookup(stop => grouping[stop.Stop]);
        var stations = grouping.Stations.ToArray();
        var transfers = new List<Transfer>();
        for (var station = 0; station < stations.Length; station++)
        {
            var all = Changes(stopsAt[station]);
            var forbidden = Forbidden(station, all);
            transfers.AddRange(forbidden);
            var changes = all.FindAll(change => change.Walk is not (null or Transfer.Forbidden));
            var isTimed = TimedStations.Contains(station);
            if (changes.Count == 0 && !isTimed)
                continue;
            var usual = isTimed ? timedWalk : changes.Select(change => change.Walk!.Value).Median();
            stations[station] = stations[station] with { Walk = usual, WalkIsDefault = false };
            foreach (
                var walks in changes.GroupBy(change => (change.FromLine, change.ToLine), change => change.Walk!.Value)
            )
            {
                var walk = isTimed ? walks.Min() : walks.Median();
                if (Math.Abs(walk - usual) >= Math.Max(WorthKeeping, Math.Min(walk, usual)))
                    transfers.Add(new Transfer(station, walks.Key.FromLine, walks.Key.ToLine, walk));
            }
        }
        return (stations, [.. transfers]);
    }

    private static IEnumerable<LineStop> StopsOf(List<FoundLine> lines) =>
        from line in lines
        from way in line.Ways
        from call in way.Runs[0].Source.Calls
        where call.Stops
        select new LineStop(line.Name, way.Route.Id, call.Stop);

    /// <summary>Where routes meet, only the changes between them count.</summary>
    private List<LineChange> Changes(IEnumerable<LineStop> stops)
    {
        var routesMeet = stops.DistinctBy(stop => stop.Route).Count() > 1;
        var changes = new List<LineChange>();
        foreach (var from in stops)
        {
            foreach (var to in stops.Where(to => !routesMeet || to.Route != from.Route))
                changes.Add(new LineChange(from.Line, to.Line, Walk(from, to)));
        }
        return changes;
    }

    /// <summary>A change between two lines is forbidden if it is so between all their platforms.</summary>
    private List<Transfer> Forbidden(int station, List<LineChange> changes)
    {
        var banned = changes
            .GroupBy(change => (change.FromLine, change.ToLine), change => change.Walk == Transfer.Forbidden)
            .Where(ways => ways.Contains(true))
            .ToLookup(ways => ways.Contains(false));
        if (banned[true].Any())
            PartlyForbidden.Add(station);
        return
        [
            .. banned[false]
                .Select(ways => new Transfer(station, ways.Key.FromLine, ways.Key.ToLine, Transfer.Forbidden)),
        ];
    }

    /// <summary>Null if there is no rule, and the platforms are not known to be far apart.</summary>
    private int? Walk(LineStop from, LineStop to)
    {
        var rules = rulesAt[grouping[from.Stop]];
        var stated = rules.FirstOrDefault(rule => rule.Covers(from.Stop, from.Route, to.Stop, to.Route));
        if (
            stated is not ({ Timed: true } or { Seconds: Transfer.Forbidden })
            && pathways.Between(from.Stop, to.Stop) is { } measured
        )
        {
            return measured;
        }

        if (stated is not null)
            return stated.Seconds ?? timedWalk;
        var seconds = Stairs + from.Stop.MetresTo(to.Stop) / MetresPerSecond;
        return seconds > Usual ? (int)Math.Round(seconds.Value / 10) * 10 : null;
    }

    /// <summary>A platform as one line uses it.</summary>
    private sealed record LineStop(string Line, string Route, FeedStop Stop);

    private sealed record LineChange(string FromLine, string ToLine, int? Walk);
}
