using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Reduces a feed's stop patterns to a few lines: each route's main one, its regular short turns and branches, and
/// whatever else it takes to reach every station. Each further line multiplies the planners' search, and each further
/// section is one that every plan must serve.
/// </summary>
internal static class LineFinder
{
    /// <summary>Of its route's trips, for a short turn to become a line. It adds no section, so few will do.</summary>
    private const double ShortTurnShare = 0.04;
    private const double VariantShare = 0.2;
    private const int MostVariants = 3;

    /// <param name="planned">RailGrid wrote the feed, so each trip names its line.</param>
    public static (List<FoundLine> Lines, Trip[] Timetable) Find(List<FeedRun> runs, Station[] stations, bool planned)
    {
        var patterns = StopPattern.Of(runs);
        var lines = planned ? AsPlanned(runs) : LineNaming.Named(Choose(LinePairing.Pair(patterns)), stations);
        lines = lines.ConvertAll(line => WithPatterns(line, planned));
        var trips = patterns.SelectMany(pattern => planned ? PlannedTrips(pattern) : TripsUnderNearest(lines, pattern));
        var inOrder = trips.OrderBy(trip => trip.Calls[0].Departure).ThenBy(trip => trip.Name, StringComparer.Ordinal);
        return (lines, [.. inOrder]);
    }

    /// <summary>
    /// Adds to <paramref name="chosen"/> those of the others without which some journey could not be made at all.
    /// </summary>
    public static void Connect(List<FoundLine> chosen, IEnumerable<FoundLine> others)
    {
        var track = TrackOf(chosen);
        var reachFrom = new Dictionary<int, HashSet<int>>();
        bool CanRide(Section section)
        {
            if (!reachFrom.ContainsKey(section.From))
                reachFrom[section.From] = track.Reach(section.From);
            return reachFrom[section.From].Contains(section.To);
        }

        foreach (var line in others.ToList())
        {
            if (line.Sections.All(CanRide))
                continue;
            chosen.Add(line);
            track = TrackOf(chosen);
            reachFrom.Clear();
        }
    }

    private static TrackGraph TrackOf(List<FoundLine> lines) =>
        new(lines.SelectMany(line => line.Ways).Select(way => new Pattern("", 0, way.Runs[0].Stops)));

    private static FoundLine WithPatterns(FoundLine line, bool planned)
    {
        Pattern PatternOf(StopPattern way, int index)
        {
            var stated = planned ? way.Runs[0].Source.Direction : null;
            return way.ToPattern(line.Name, stated ?? index);
        }
        return line with { Patterns = [.. line.Ways.Select(PatternOf)] };
    }

    private static IEnumerable<Trip> PlannedTrips(StopPattern pattern) =>
        pattern.Runs.Select(run => run.ToTrip(run.Source.Line!, run.Source.Direction ?? 0));

    /// <summary>The pattern's own line; else one of its route, the most alike, and of those the shortest.</summary>
    private static IEnumerable<Trip> TripsUnderNearest(List<FoundLine> lines, StopPattern pattern)
    {
        (bool, bool, int, int) Nearness(StopPattern way) =>
            (way == pattern, way.Route == pattern.Route, pattern.Agreement(way), -way.Stations.Length);
        var (_, nearest) = lines.SelectMany(line => line.Ways.Zip(line.Patterns)).MaxBy(way => Nearness(way.First));
        return pattern.Runs.Select(run => run.ToTrip(nearest.Line, nearest.Direction));
    }

    private static List<FoundLine> AsPlanned(List<FeedRun> runs)
    {
        var lines = new List<FoundLine>();
        foreach (var line in runs.GroupBy(run => run.Source.Line!))
        {
            var directions = line.GroupBy(run => run.Source.Direction ?? 0).OrderBy(direction => direction.Key);
            StopPattern[] commonest = [.. directions.Select(direction => StopPattern.Of(direction)[0])];
            lines.Add(new FoundLine(commonest, IsMain: true, line.Key));
        }
        return lines;
    }

    /// <param name="candidates">The most run first.</param>
    private static List<FoundLine> Choose(List<FoundLine> candidates)
    {
        MarkMainLines(candidates);
        var chosen = candidates.FindAll(line => line.IsMain);
        Connect(chosen, candidates.Except(chosen));
        foreach (var route in candidates.GroupBy(line => line.Route))
            chosen.AddRange(RegularVariants([.. route], chosen));
        return [.. chosen.OrderBy(line => line.Route.Id, StringComparer.Ordinal)];
    }

    private static void MarkMainLines(List<FoundLine> candidates)
    {
        var served = new HashSet<FeedRoute>();
        for (var index = 0; index < candidates.Count; index++)
        {
            var routes = candidates[index].Ways.Select(way => way.Route).ToList();
            if (!served.IsSupersetOf(routes))
                candidates[index] = candidates[index] with { IsMain = true };
            served.UnionWith(routes);
        }
    }

    private static List<FoundLine> RegularVariants(List<FoundLine> ofRoute, List<FoundLine> chosen)
    {
        var total = ofRoute.Sum(line => line.Weight);
        var served = chosen.SelectMany(line => line.Sections).ToHashSet();
        bool IsRegular(FoundLine line)
        {
            var isShortTurn = line.Ways.Length == 2 && served.IsSupersetOf(line.Sections);
            var share = isShortTurn ? ShortTurnShare : VariantShare;
            return line.Ways.All(way => way.MostInADay > 1) && line.Weight >= total * share;
        }
        return [.. ofRoute.Except(chosen).Where(IsRegular).Take(MostVariants)];
    }
}
