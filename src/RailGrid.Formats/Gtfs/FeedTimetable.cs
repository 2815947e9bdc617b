using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A feed's trips on a scenario's own stations and lines, so that an exported plan can be read back.</summary>
internal sealed class FeedTimetable
{
    private readonly Scenario scenario;
    private readonly ILookup<string, string> linesOfRoute;
    private readonly Dictionary<string, Pattern?> patterns = [];

    private FeedTimetable(Scenario scenario)
    {
        this.scenario = scenario;
        var known = scenario.Tables.Read(FeedSource.Routes, FeedSource.ReadRoutes) ?? [];
        linesOfRoute = known.ToLookup(line => line.Route.Id, line => line.Line);
    }

    public static Trip[] Read(string path, Scenario scenario, ReadOptions options)
    {
        using var feed = new FeedFiles(path, options);
        return new FeedTimetable(scenario).Read(feed);
    }

    private static bool IsPlanned(FeedTrip trip) =>
        trip.Line is not null || trip.Id.StartsWith(NewTrips.Prefix, StringComparison.Ordinal);

    /// <summary>An ordinary one of those in which a plan runs, if the feed has a plan in it.</summary>
    private static DateRange WeekOf(FeedService service)
    {
        var planned = service.Trips.FindAll(IsPlanned);
        return planned.Count > 0 && service.Calendar.Span(planned.Select(trip => trip.Service).Distinct()) is { } span
            ? new OrdinaryWeek(service.Calendar, planned, span).Choose()
            : service.Taken;
    }

    private Trip[] Read(FeedFiles feed)
    {
        var routes = FeedRoutes.ReadAll(feed, isWanted: _ => false).Select(route => route.Id).ToList();
        var own = routes.FindAll(linesOfRoute.Contains);
        var request = new FeedRequest { RouteIds = [.. own.Count > 0 ? own : routes], AllDates = true };
        var service = new FeedService(feed, request, note: _ => { });
        service.KeepTo(WeekOf(service));
        var grouping = new StationGrouping(service, new FeedTransfers(feed, service).Changes, note: _ => { });
        var stations = grouping.In(scenario.Network);
        if (grouping.Stations.Where((_, station) => stations[station] < 0).ToList() is [_, ..] strangers)
        {
            throw new InputException(
                new(feed.Name),
                $"its trains call at {Names.Some(strangers.Select(station => station.Id))}, which the scenario lacks",
                "Give the scenario that the feed was exported from, or import the feed"
            );
        }

        var runs = FeedRun.Of(service, grouping, timed: [], FeedRequest.UsualDwell, note: _ => { });
        runs = service.IsPlanned
            ? runs
            : NightClosure.Restore(DuplicateTrips.Drop(runs, feed.Options.Warn), isOneDate: false, note: _ => { });
        var todays = scenario.Timetable.ToLookup(trip => trip with { Calls = trip.Stops() }, ChangedTrips.AsPublished);
        Trip TripOf(FeedRun run)
        {
            var trip = OnItsLine(
                run,
                Array.ConvertAll(run.Calls, call => call with { Station = stations[call.Station] })
            );

            // The import may have assumed its dwells, and a feed leaves out the stations that a train passes.
            var alike = todays[trip with { Calls = trip.Stops() }]
                .Where(known =>
                    !IsPlanned(run.Source)
                    || known.Stops().AsSpan(1..^1).SequenceEqual(trip.Stops().AsSpan(1..^1))
                        && known.Destination.Arrival == trip.Destination.Arrival
                );
            return alike.MaxBy(known => known.Line == trip.Line) is { } today
                ? today with
                {
                    Name = trip.Name,
                    Days = trip.Days,
                }
                : trip;
        }

        return [.. runs.Select(TripOf)];
    }

    private Trip OnItsLine(FeedRun run, Call[] calls)
    {
        var source = run.Source;
        if (source is { Line: { } line, Direction: { } direction })
            return new Trip(run.Name, line, direction, calls, run.Days);

        // A planned trip is named after its line.
        var named = scenario.Network.Patterns.Where(own =>
            run.Name.StartsWith($"{NewTrips.Prefix}{own.Line}-{own.Direction}", StringComparison.Ordinal)
        );
        var pattern = named.MaxBy(own => own.Line.Length) ?? Likeliest(source.Route.Id, calls);
        return new Trip(
            run.Name,
            pattern?.Line ?? source.Route.Id,
            pattern?.Direction ?? source.Direction ?? 0,
            calls,
            run.Days
        );
    }

    private Pattern? Likeliest(string route, Call[] calls)
    {
        var key = $"{route}:{string.Join(',', calls.Select(call => call.Station))}";
        if (patterns.TryGetValue(key, out var known))
            return known;
        patterns[key] = scenario.Network.PatternLike(
            [.. calls.Select(call => call.Station)],
            linesOfRoute[route].Contains
        );
        return patterns[key];
    }
}
