using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The time it takes to change at each station, from <c>transfers.txt</c> or else from the distance between platforms.
/// </summary>
internal static class Walks
{
    private const int AcrossPlatform = 20;
    private const int Usual = 120;
    private const int Stairs = 60;
    private const double MetresPerSecond = 1.2;

    /// <summary>
    /// Walks that differ by pair of lines slow the exact search, so one is kept only if it is off by this much, and by
    /// a factor of two.
    /// </summary>
    private const int WorthKeeping = 60;

    public static HashSet<int> TimedStations(List<FeedTransfer> rules, StationGrouping grouping) =>
        [
            .. rules
                .Where(rule => rule.Timed && grouping[rule.From] == grouping[rule.To])
                .Select(rule => grouping[rule.From])
                .Where(station => station >= 0),
        ];

    public static (Station[] Stations, Transfer[] Transfers) Find(
        StationGrouping grouping,
        List<FoundLine> lines,
        List<FeedTransfer> rules,
        int dwell
    )
    {
        var rulesAt = rules
            .Where(rule => rule.Timed || rule.Seconds is not null)
            .OrderByDescending(rule => rule.Specificity())
            .ToLookup(rule => grouping[rule.From]);
        var platforms = (
            from line in lines
            from way in line.Ways
            from call in way.Runs[0].Source.Calls
            where call.Stops
            select new Platform(line.Name, way.Route.Id, call.Stop)
        )
            .Distinct()
            .ToLookup(platform => grouping[platform.Stop]);
        var timed = TimedStations(rules, grouping);
        var timedWalk = Math.Min(AcrossPlatform, dwell > 0 ? dwell : AcrossPlatform);
        int? Between(Platform from, Platform to) =>
            rulesAt[grouping[from.Stop]].FirstOrDefault(rule => rule.Covers(from.Stop, from.Route, to.Stop, to.Route))
                is { } rule
                ? rule.Seconds ?? timedWalk
            : Stairs + from.Stop.MetresTo(to.Stop) / MetresPerSecond is > Usual and var seconds
                ? (int)Math.Round(seconds / 10) * 10
            : null;

        var stations = grouping.Stations.ToArray();
        var transfers = new List<Transfer>();
        for (var station = 0; station < stations.Length; station++)
        {
            var changes = platforms[station]
                .SelectMany(_ => platforms[station], (from, to) => (From: from, To: to, Walk: Between(from, to)))
                .ToList();
            if (changes.Exists(change => change.From.Route != change.To.Route))
                changes.RemoveAll(change => change.From.Route == change.To.Route);
            changes.RemoveAll(change => change.Walk is null);
            if (changes.Count == 0 && !timed.Contains(station))
                continue;
            var walk = timed.Contains(station) ? timedWalk : changes.Select(change => change.Walk!.Value).Median();
            stations[station] = stations[station] with { Walk = walk, WalkIsDefault = false };
            transfers.AddRange(
                changes
                    .GroupBy(change => (From: change.From.Line, To: change.To.Line), change => change.Walk!.Value)
                    .Select(pair => new Transfer(
                        station,
                        pair.Key.From,
                        pair.Key.To,
                        timed.Contains(station) ? pair.Min() : pair.Median()
                    ))
                    .Where(transfer =>
                        Math.Abs(transfer.Walk - walk) >= Math.Max(WorthKeeping, Math.Min(transfer.Walk, walk))
                    )
            );
        }
        return (stations, [.. transfers]);
    }

    private sealed record Platform(string Line, string Route, FeedStop Stop);
}
