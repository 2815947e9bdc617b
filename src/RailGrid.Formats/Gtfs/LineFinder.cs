using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A line of the scenario, and the stop pattern behind each of its directions.</summary>
/// <param name="IsMain">It is the line that its route runs most of.</param>
internal sealed record FoundLine(StopPattern[] Ways, bool IsMain, string Name = "")
{
    public Pattern[] Patterns { get; init; } = [];

    public int Weight => Ways.Sum(way => way.Weight);

    public long Calls => Ways.Sum(way => (long)way.Weight * way.Stations.Length);

    public IEnumerable<Section> Sections => Ways.SelectMany(way => way.Sections);
}

/// <summary>
/// Reduces a feed's stop patterns to a few lines: each route's main one, its regular short turns and branches, and
/// whatever else it takes to reach every station. Each further line multiplies the planners' search, and each further
/// section is one that every plan must serve.
/// </summary>
internal static class LineFinder
{
    private const double ShortTurnShare = 0.04;
    private const double VariantShare = 0.2;
    private const int MostVariants = 3;
    private const int LongestName = 24;

    public static (List<FoundLine> Lines, Trip[] Timetable) Find(List<Run> runs, Station[] stations, bool planned)
    {
        var patterns = StopPattern.Of(runs);
        var lines = planned ? AsPlanned(runs) : Named(Choose(Pair(patterns)), stations);
        lines = lines.ConvertAll(line =>
            line with
            {
                Patterns =
                [
                    .. line.Ways.Select(
                        (way, index) =>
                            way.ToPattern(line.Name, planned ? way.Runs[0].Source.Direction ?? index : index)
                    ),
                ],
            }
        );

        var ways = lines
            .SelectMany(line => line.Ways.Zip(line.Patterns, (way, pattern) => (Way: way, Pattern: pattern)))
            .ToList();
        var trips =
            from pattern in patterns
            let nearest = ways.MaxBy(way =>
                (
                    way.Way == pattern,
                    way.Way.Route == pattern.Route,
                    pattern.Agreement(way.Way),
                    -way.Way.Stations.Length
                )
            ).Pattern
            from run in pattern.Runs
            select planned
                ? new Trip(run.Name, run.Source.Line!, run.Source.Direction ?? 0, run.Calls, run.Source.Days)
                : new Trip(run.Name, nearest.Line, nearest.Direction, run.Calls, run.Source.Days);
        return (
            lines,
            [.. trips.OrderBy(trip => trip.Calls[0].Departure).ThenBy(trip => trip.Name, StringComparer.Ordinal)]
        );
    }

    /// <summary>
    /// Adds to <paramref name="chosen"/> those of the others without which some journey could not be made at all.
    /// </summary>
    public static void Connect(List<FoundLine> chosen, IEnumerable<FoundLine> others)
    {
        TrackGraph Track() =>
            new(chosen.SelectMany(line => line.Ways).Select(way => new Pattern("", 0, way.Runs[0].Stops)));
        var track = Track();
        var reach = new Dictionary<int, HashSet<int>>();
        foreach (var line in others.ToList())
        {
            if (
                line.Sections.All(section =>
                    (
                        reach.GetValueOrDefault(section.From) ?? (reach[section.From] = track.Reach(section.From))
                    ).Contains(section.To)
                )
            )
            {
                continue;
            }
            chosen.Add(line);
            track = Track();
            reach = [];
        }
    }

    private static List<FoundLine> AsPlanned(List<Run> runs) =>
        [
            .. runs.GroupBy(run => run.Source.Line!)
                .Select(line => new FoundLine(
                    [
                        .. line.GroupBy(run => run.Source.Direction ?? 0)
                            .OrderBy(way => way.Key)
                            .Select(way => StopPattern.Of(way)[0]),
                    ],
                    IsMain: true,
                    line.Key
                )),
        ];

    /// <summary>
    /// Finds each pattern's way back from its stations, since <c>direction_id</c> may be missing or the same both ways.
    /// </summary>
    private static List<FoundLine> Pair(List<StopPattern> patterns)
    {
        var lines = new List<FoundLine>();
        var taken = new HashSet<StopPattern>();
        var leaving = patterns.ToLookup(pattern => pattern.Stations[0]);
        // Some feeds give each direction a route of its own.
        HashSet<FeedRoute> oneWay =
        [
            .. patterns
                .GroupBy(pattern => pattern.Route)
                .Where(route => route.All(other => other.Agreement(route.First()) >= 0))
                .Select(route => route.Key),
        ];
        foreach (var pattern in patterns.Where(taken.Add))
        {
            var back = leaving[pattern.Stations[^1]]
                .FirstOrDefault(other =>
                    !taken.Contains(other)
                    && other.IsWayBackOf(pattern)
                    && (
                        other.Route == pattern.Route || (oneWay.Contains(pattern.Route) && oneWay.Contains(other.Route))
                    )
                );
            if (back is not null)
                taken.Add(back);
            // Without direction_id, a short turn faces the way its route's first line does.
            var leader = lines.Find(line => line.Ways[0].Route == pattern.Route)?.Ways[0] ?? pattern;
            var isReversed =
                back is not null
                && (
                    Heading(pattern) == Heading(back) ? pattern.Agreement(leader) < 0 : Heading(pattern) > Heading(back)
                );
            lines.Add(
                new FoundLine(
                    back is null ? [pattern]
                        : isReversed ? [back, pattern]
                        : [pattern, back],
                    IsMain: false
                )
            );
        }
        return [.. lines.OrderByDescending(line => (line.Ways.Length == 2 ? 2 : 1) * line.Calls)];
    }

    private static double Heading(StopPattern pattern) => pattern.Runs.Average(run => run.Source.Direction ?? 0.5);

    private static List<FoundLine> Choose(List<FoundLine> candidates)
    {
        var chosen = new List<FoundLine>();
        var served = new HashSet<FeedRoute>();
        foreach (var (index, line) in candidates.Index().ToList())
        {
            if (line.Ways.All(way => served.Contains(way.Route)))
                continue;
            served.UnionWith(line.Ways.Select(way => way.Route));
            chosen.Add(candidates[index] = line with { IsMain = true });
        }
        Connect(chosen, candidates.Except(chosen));

        foreach (var route in candidates.GroupBy(line => line.Ways[0].Route))
        {
            var total = route.Sum(line => line.Weight);
            var sections = chosen.SelectMany(line => line.Sections).ToHashSet();
            bool IsRegular(FoundLine line) =>
                line.Ways.All(way => way.MostInADay > 1)
                && line.Weight
                    >= total
                        * (
                            line.Ways.Length == 2 && sections.IsSupersetOf(line.Sections)
                                ? ShortTurnShare
                                : VariantShare
                        );
            chosen.AddRange([.. route.Except(chosen).Where(IsRegular).Take(MostVariants)]);
        }
        return [.. chosen.OrderBy(line => line.Ways[0].Route.Id, StringComparer.Ordinal)];
    }

    private static List<FoundLine> Named(List<FoundLine> lines, Station[] stations)
    {
        var areBrief = lines
            .Select(line => line.Ways[0].Route)
            .All(route => route.ShortName is not null || route.LongName is { Length: <= LongestName });
        string Label(FeedRoute route) => route.ShortName ?? (areBrief ? route.LongName! : route.Id);
        var namesakes = lines.Select(line => line.Ways[0].Route).Distinct().ToLookup(Label);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return lines.ConvertAll(line =>
        {
            var route = line.Ways[0].Route;
            var stops = line.Ways[0].Stations;
            var rivals = namesakes[Label(route)].Where(other => other != route).ToList();
            var stem =
                rivals.Count == 0 ? Label(route)
                : rivals.Exists(other => other.Agency == route.Agency) ? route.Id
                : $"{route.Agency}-{Label(route)}";
            if (!line.IsMain)
                stem += $"-{stations[stops[0]].Id}-{stations[stops[^1]].Id}";
            // Spaces, slashes and colons separate the parts of a service in front.csv.
            var name = stem = string.Join(
                '-',
                stem.Split([' ', '\t', '\r', '\n', '/', ':'], StringSplitOptions.RemoveEmptyEntries)
                    .Where(part => part != "-")
                    .DefaultIfEmpty("line")
            );
            for (var number = 2; !taken.Add(name); number++)
                name = $"{stem}-{number}";
            return line with { Name = name };
        });
    }
}
