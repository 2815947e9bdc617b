using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Names imported lines after their routes, as briefly as keeps them apart.</summary>
internal static class LineNaming
{
    private const int LongestName = 24;

    /// <summary>Spaces, slashes and colons separate the parts of a service in <c>front.csv</c>.</summary>
    private static readonly char[] Reserved = [' ', '\t', '\r', '\n', '/', ':'];

    public static List<FoundLine> Named(List<FoundLine> lines, Station[] stations)
    {
        var labels = Labels([.. lines.Select(line => line.Route).Distinct()]);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return lines.ConvertAll(line =>
        {
            var stops = line.Ways[0].Stations;
            var ends = line.IsMain ? "" : $"-{stations[stops[0]].Id}-{stations[stops[^1]].Id}";
            return line with { Name = Claim(Hyphenated(labels[line.Route] + ends), taken) };
        });
    }

    /// <summary>Takes the first of <c>stem</c>, <c>stem-2</c>, … that is free.</summary>
    public static string Claim(string stem, HashSet<string> taken)
    {
        var name = stem;
        for (var number = 2; !taken.Add(name); number++)
            name = $"{stem}-{number}";
        return name;
    }

    /// <summary>Routes of one name are told apart by their agency, or failing that go by their ids.</summary>
    private static Dictionary<FeedRoute, string> Labels(List<FeedRoute> routes)
    {
        var areBrief = routes.TrueForAll(route =>
            route.ShortName is not null || route.LongName is { Length: <= LongestName }
        );
        string NameOf(FeedRoute route) => route.ShortName ?? (areBrief ? route.LongName! : route.Id);
        var byName = routes.ToLookup(NameOf);
        return routes.ToDictionary(
            route => route,
            route =>
            {
                var namesakes = byName[NameOf(route)].Where(other => other != route).ToList();
                if (namesakes.Count == 0)
                    return NameOf(route);
                var sharesAgency = namesakes.Exists(other => other.Agency == route.Agency);
                return sharesAgency ? route.Id : $"{route.Agency}-{NameOf(route)}";
            }
        );
    }

    private static string Hyphenated(string name)
    {
        var words = name.Split(Reserved, StringSplitOptions.RemoveEmptyEntries).Where(word => word != "-");
        return string.Join('-', words.DefaultIfEmpty("line"));
    }
}
