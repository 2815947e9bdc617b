namespace RailGrid.Formats;

/// <summary>
/// Makes lines of stop patterns. Each one's way back is found from its stations, since <c>direction_id</c> may be
/// missing or the same both ways.
/// </summary>
internal static class LinePairing
{
    /// <summary>Those with the most calls come first, and a line that runs both ways counts double.</summary>
    public static List<FoundLine> Pair(List<StopPattern> patterns)
    {
        var lines = new List<FoundLine>();
        var taken = new HashSet<StopPattern>();
        var leaving = patterns.ToLookup(pattern => pattern.Stations[0]);
        var oneWay = OneWayRoutes(patterns);
        bool MayShareLine(FeedRoute a, FeedRoute b) => a == b || (oneWay.Contains(a) && oneWay.Contains(b));

        foreach (var pattern in patterns)
        {
            if (!taken.Add(pattern))
                continue;
            var back = leaving[pattern.Stations[^1]]
                .Where(other => !taken.Contains(other) && other.IsWayBackOf(pattern))
                .FirstOrDefault(other => MayShareLine(pattern.Route, other.Route));
            if (back is null)
            {
                lines.Add(new FoundLine([pattern], IsMain: false));
                continue;
            }
            taken.Add(back);
            var leader = lines.Find(line => line.Route == pattern.Route)?.Ways[0] ?? pattern;
            StopPattern[] ways = IsSecondDirection(pattern, back, leader) ? [back, pattern] : [pattern, back];
            lines.Add(new FoundLine(ways, IsMain: false));
        }
        return [.. lines.OrderByDescending(line => line.Ways.Length * line.Calls)];
    }

    /// <summary>Some feeds give each direction a route of its own.</summary>
    private static HashSet<FeedRoute> OneWayRoutes(List<StopPattern> patterns) =>
        patterns
            .GroupBy(pattern => pattern.Route)
            .Where(route => route.All(pattern => pattern.Agreement(route.First()) >= 0))
            .Select(route => route.Key)
            .ToHashSet();

    /// <summary>Without <c>direction_id</c>, a short turn faces the way its route's first line does.</summary>
    private static bool IsSecondDirection(StopPattern pattern, StopPattern back, StopPattern leader)
    {
        var own = MeanDirection(pattern);
        var other = MeanDirection(back);
        return own == other ? pattern.Agreement(leader) < 0 : own > other;
    }

    private static double MeanDirection(StopPattern pattern) =>
        pattern.Runs.Average(run => run.Source.Direction ?? 0.5);
}
