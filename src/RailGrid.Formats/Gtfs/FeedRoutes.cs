using RailGrid.Core;

namespace RailGrid.Formats;

internal sealed record FeedRoute(
    string Id,
    string? Agency,
    string? ShortName,
    string? LongName,
    int Type,
    string? Colour = null,
    string? TextColour = null
);

/// <summary>Reads a feed's routes and picks those to import.</summary>
internal static class FeedRoutes
{
    private static readonly OrderedDictionary<string, int> Modes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["tram"] = 0,
        ["metro"] = 1,
        ["subway"] = 1,
        ["rail"] = 2,
        ["bus"] = 3,
        ["ferry"] = 4,
        ["cable-tram"] = 5,
        ["aerial"] = 6,
        ["funicular"] = 7,
        ["trolleybus"] = 11,
        ["monorail"] = 12,
    };

    /// <summary>Every route by its id; null for those that are not wanted.</summary>
    public static Dictionary<string, FeedRoute?> Read(FeedFiles feed, FeedRequest request, Action<string> note)
    {
        using var row = feed.Open("routes.txt", "route_id", "route_type");
        var routes = new OrderedDictionary<string, FeedRoute>();
        string? Cell(string name) => row.TextOrNull(row.Column(name));
        row.ForEachRow(() =>
        {
            var route = new FeedRoute(
                row.Text(row.Column("route_id")),
                Cell("agency_id"),
                Cell("route_short_name"),
                Cell("route_long_name"),
                row.Whole(row.Column("route_type")),
                Cell("route_color"),
                Cell("route_text_color")
            );
            if (!routes.TryAdd(route.Id, route) && routes[route.Id] != route)
                throw row.Invalid(row.Column("route_id"), "is there twice", "Keep one row a route");
        });

        HashSet<int> types = [.. request.Types.Select(TypeNamed)];
        List<FeedRoute> chosen =
        [
            .. routes.Values.Where(route =>
                types.Count == 0 || types.Contains(route.Type) || types.Contains(BasicType(route.Type))
            ),
        ];
        if (request.Routes.Length > 0)
            chosen = [.. request.Routes.SelectMany(name => Named(name, chosen, onRails: types.Count == 0)).Distinct()];
        else if (types.Count == 0)
            chosen.RemoveAll(route => !IsRail(route));
        if (chosen.Count == 0)
        {
            throw new InputException(
                new("routes.txt"),
                types.Count == 0 ? "no route runs on rails" : "no route is of the types asked for",
                $"Choose with --route-type; the feed has {Names.Some(routes.Values.Select(route => $"{route.Type}").Distinct())}"
            );
        }
        if (chosen.Count < routes.Count)
            note($"Took {chosen.Count} of {routes.Count} routes. --route and --route-type choose others.");
        HashSet<FeedRoute> wanted = [.. chosen];
        return routes.ToDictionary(route => route.Key, route => wanted.Contains(route.Value) ? route.Value : null);
    }

    public static int TypeNamed(string word) =>
        int.TryParse(word, out var type) || Modes.TryGetValue(word, out type)
            ? type
            : throw new InputException(
                new("--route-type"),
                $"'{word}' is not a route type",
                $"Give a GTFS number, or one of {string.Join(", ", Modes.Keys)}"
            );

    private static bool IsRail(FeedRoute route) => BasicType(route.Type) is 0 or 1 or 2 or 5 or 7 or 12;

    /// <summary>Many European feeds use the extended types, which go by hundreds.</summary>
    private static int BasicType(int type) =>
        type == 405
            ? 12
            : (type / 100) switch
            {
                1 or 3 => 2,
                4 or 5 or 6 => 1,
                2 or 7 => 3,
                8 => 11,
                9 => 0,
                10 or 12 => 4,
                13 => 6,
                14 => 7,
                _ => type,
            };

    /// <summary>A name that a metro line shares with a bus means the metro line.</summary>
    private static List<FeedRoute> Named(string name, List<FeedRoute> routes, bool onRails)
    {
        var found = routes.FindAll(route =>
            new[] { route.Id, route.ShortName, route.LongName }.Contains(name, StringComparer.OrdinalIgnoreCase)
        );
        if (onRails && found.Exists(IsRail))
            found.RemoveAll(route => !IsRail(route));
        return found.Count > 0
            ? found
            : throw new InputException(
                new("--route"),
                $"the feed has no route '{name}'",
                Spelling.Suggest(
                    name,
                    routes.SelectMany(route => new[] { route.ShortName, route.Id, route.LongName }).OfType<string>()
                )
            );
    }
}
