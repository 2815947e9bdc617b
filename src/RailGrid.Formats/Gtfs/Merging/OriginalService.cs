using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One run of the feed that a plan goes into.</summary>
/// <param name="Departure">On its service day, which for the small hours may be the day before the feed's date.</param>
/// <param name="DaysLater">1 if the feed has it under the next date.</param>
internal sealed record OriginalRun(FeedTrip Trip, int Departure, int DaysLater);

/// <summary>The planned routes as the original feed has them, on all its dates, and on the plan's stations.</summary>
internal sealed class OriginalService
{
    private readonly StationGrouping grouping;
    private readonly IEnumerable<FeedStop> stops;

    /// <summary>By the feed's station: the plan's, or -1.</summary>
    private readonly int[] planned;

    public OriginalService(FeedFiles feed, StoredPlan plan)
    {
        var known = FeedRoutes.ReadAll(feed, isWanted: _ => false).Select(route => route.Id).ToHashSet();
        var routes = plan.PlannedRoutes();
        if (routes.Where(route => !known.Contains(route)).ToList() is [_, ..] lacking)
            throw NotItsFeed(feed, $"route {Names.Some(lacking)}");

        var request = new FeedRequest
        {
            RouteIds = routes,
            AllDates = true,
            SkipFaultyTrips = true,
        };
        var service = new FeedService(feed, request, note: _ => { });
        Calendar = service.Calendar;
        Trips = service.Trips;
        stops = service.Stops.Values;
        grouping = new StationGrouping(service, new FeedTransfers(feed, service).Changes, note: _ => { });
        planned = grouping.In(plan.Network);
        var served = plan.Trips.SelectMany(trip => trip.Stops()).Select(call => call.Station).Distinct();
        if (served.Except(planned).Select(station => plan.Network.Stations[station].Id).ToList() is [_, ..] strangers)
            throw NotItsFeed(feed, $"train of those routes at {Names.Some(strangers)}");

        var published = FeedRun.Of(service, grouping, timed: [], dwell: 0, note: _ => { });
        var restored = service.IsPlanned
            ? published
            : NightClosure.Restore(published, isOneDate: false, note: _ => { });
        static OriginalRun Run(FeedRun own, FeedRun moved) =>
            new(own.Source, moved.Calls[0].Departure, (moved.Calls[0].Departure - own.Calls[0].Departure) / Clock.Day);
        Runs = [.. published.Zip(restored, Run)];
    }

    public FeedCalendar Calendar { get; }

    public List<FeedTrip> Trips { get; }

    public List<OriginalRun> Runs { get; }

    /// <summary>The plan's station; -1 if it has none there.</summary>
    public int StationOf(FeedStop stop) => planned[grouping[stop]];

    /// <summary>
    /// The stop that a plan's platform stands for. Null if the feed has none of that code or id at the station.
    /// </summary>
    public FeedStop? StopOf(int station, string platform) =>
        StopsAt[station].FirstOrDefault(stop => stop.PlatformCode == platform)
        ?? StopsAt[station].FirstOrDefault(stop => stop.Id == platform);

    private ILookup<int, FeedStop> StopsAt =>
        field ??= stops.Where(stop => stop.PlatformCode is not null && grouping[stop] >= 0).ToLookup(StationOf);

    private static InputException NotItsFeed(FeedFiles feed, string lack) =>
        new(new(feed.Name), $"it has no {lack}", "Give the feed that the scenario was imported from");
}
