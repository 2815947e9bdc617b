using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a feed's routes and picks those to import.</summary>
internal static class FeedRoutes
{
    /// <summary>Every route by its id; null for those that are not wanted.</summary>
    public static Dictionary<string, FeedRoute?> Read(FeedFiles feed, FeedRequest request, Action<Phrase> note)
    {
        // A route whose type cannot be read may be a railway, unless others have been asked for by name.
        var routes = ReadAll(feed, isWanted: row => IsAskedFor(row, request));
        var chosen = Choose(routes, request);
        if (chosen.Count == 0)
        {
            var types = routes.Select(route => $"{route.Type}").Distinct();
            throw new InputException(
                new("routes.txt"),
                request.Types.Length == 0 ? "no route runs on rails" : "no route is of the types asked for",
                $"Choose with {FeedOption.RouteType.Named}; the feed has {Names.Some(types)}"
            );
        }
        if (chosen.Count < routes.Count)
        {
            note(
                $"Took {chosen.Count} of {routes.Count} routes. "
                    + $"{FeedOption.Route.Named} and {FeedOption.RouteType.Named} choose others."
            );
        }
        return routes.ToDictionary(route => route.Id, route => chosen.Contains(route) ? route : null);
    }

    /// <param name="isWanted">Asked of a faulty row. One that is not is left out.</param>
    public static List<FeedRoute> ReadAll(FeedFiles feed, Func<TableCursor, bool> isWanted)
    {
        using var row = feed.Open("routes.txt", "route_id", "route_type");
        var routes = new OrderedDictionary<string, FeedRoute>();
        void ReadRow()
        {
            var route = FeedRoute.Read(row);
            if (!routes.TryAdd(route.Id, route) && routes[route.Id] != route)
                throw row.Invalid(row.Column("route_id"), "is there twice", "Keep one row a route");
        }
        feed.ReadRows(row, ReadRow, () => !isWanted(row));
        return [.. routes.Values];
    }

    private static bool IsAskedFor(TableCursor row, FeedRequest request)
    {
        if ((request.RouteIds ?? request.Routes) is [_, ..] named)
            return named.Intersect(row.FilledCells(), StringComparer.OrdinalIgnoreCase).Any();
        if (!int.TryParse(row[row.Column("route_type")], out var type))
        {
            return !row.FilledCells()
                .Any(cell => cell is "3" || cell.Equals("bus", StringComparison.OrdinalIgnoreCase));
        }

        return Choose([new FeedRoute("", null, null, null, type)], request).Count > 0;
    }

    private static HashSet<FeedRoute> Choose(List<FeedRoute> routes, FeedRequest request)
    {
        if (request.RouteIds is { } ids)
            return [.. routes.Where(route => ids.Contains(route.Id))];
        HashSet<int> types = [.. request.Types.Select(RouteTypes.Parse)];
        var anyType = types.Count == 0;
        var ofType = routes.FindAll(route =>
            anyType || types.Contains(route.Type) || types.Contains(RouteTypes.Basic(route.Type))
        );
        if (request.Routes.Length > 0)
            return [.. request.Routes.SelectMany(name => Named(name, ofType, preferRails: anyType))];
        return [.. anyType ? routes.Where(IsOnRails) : ofType];
    }

    private static bool IsOnRails(FeedRoute route) => RouteTypes.IsOnRails(route.Type);

    /// <summary>A name that a metro line shares with a bus means the metro line.</summary>
    private static List<FeedRoute> Named(string name, List<FeedRoute> routes, bool preferRails)
    {
        var found = routes.FindAll(route => NamesOf(route).Contains(name, StringComparer.OrdinalIgnoreCase));
        if (found.Count == 0)
        {
            var fix = Spelling.Suggest(name, routes.SelectMany(NamesOf));
            throw new InputException(FeedOption.Route.Where, $"the feed has no route '{name}'", fix);
        }
        return preferRails && found.Exists(IsOnRails) ? found.FindAll(IsOnRails) : found;
    }

    private static IEnumerable<string> NamesOf(FeedRoute route) =>
        new[] { route.ShortName, route.Id, route.LongName }.OfType<string>();
}
