using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One run of the feed that a plan goes into.</summary>
/// <param name="DaysLater">
/// 1 if the feed has it under the date after its service day, as it may in the small hours.
/// </param>
/// <param name="Stops">As published, on its service day and at the plan's stations.</param>
internal sealed record OriginalRun(FeedTrip Trip, int DaysLater, Call[] Stops, FeedStop[] Platforms)
{
    public int Departure => Stops[0].Departure;

    /// <summary>For each stop, the place of its call among its trip's.</summary>
    public IEnumerable<int> Places()
    {
        var place = -1;
        foreach (var platform in Platforms)
        {
            place = Trip.Calls.FindIndex(place + 1, call => call.Stop == platform);
            yield return place;
        }
    }
}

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
            KeepsBuses = plan.SourceDates()?.WithoutBuses != true,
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
        OriginalRun Run(FeedRun own, FeedRun moved) =>
            new(
                own.Source,
                (moved.Calls[0].Departure - own.Calls[0].Departure) / Clock.Day,
                Array.ConvertAll(moved.Stops, call => call with { Station = planned[call.Station] }),
                [.. own.Platforms.Where((_, call) => own.Calls[call].Stops)]
            );
        Runs = [.. published.Zip(restored, Run)];
    }

    public FeedCalendar Calendar { get; }

    public List<FeedTrip> Trips { get; }

    public List<OriginalRun> Runs { get; }

    /// <summary>The plan's station; -1 if it has none there.</summary>
    public int StationOf(FeedStop stop) => planned[grouping[stop]];

    /// <summary>The ids of the stops and stations that have a name.</summary>
    public IEnumerable<string> StopsNamed(string name) => ByName[name];

    /// <summary>
    /// The stop that a plan's platform stands for. Null if the feed has none of that code or id at the station.
    /// </summary>
    public FeedStop? StopOf(int station, string platform) =>
        StopsAt[station].FirstOrDefault(stop => stop.PlatformCode == platform)
        ?? StopsAt[station].FirstOrDefault(stop => stop.Id == platform);

    private ILookup<string, string> ByName => field ??= stops.ToLookup(stop => stop.Name, stop => stop.Id);

    private ILookup<int, FeedStop> StopsAt =>
        field ??= stops.Where(stop => stop.PlatformCode is not null && grouping[stop] >= 0).ToLookup(StationOf);

    private static InputException NotItsFeed(FeedFiles feed, string lack) =>
        new(new(feed.Name), $"it has no {lack}", "Give the feed that the scenario was imported from");
}
