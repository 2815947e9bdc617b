using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The changes that today's timetable is built around: one line's trains meet another's at a station, nearly every
/// time, and passengers use that. A plan's summary says how many of those meetings it keeps.
/// </summary>
internal sealed class TimedChanges
{
    /// <summary>Two trains meet if the second leaves within this long of the walk from the first.</summary>
    private const int LongestWait = 2 * Clock.Minute;

    /// <summary>Of the thinner line's trains. At this share it is by design.</summary>
    private const double RegularShare = 0.7;

    private const int FewestMeetings = 6;

    /// <summary>On a line that comes more often than this, every change is quick, and none is timed.</summary>
    private const int ShortestHeadway = 8 * Clock.Minute;

    /// <summary>Passengers a meeting, for it to be one that anybody would miss.</summary>
    private const double FewestPassengers = 3;

    private readonly Network network;
    private readonly IReadOnlyList<Trip> todaysTrips;
    private readonly List<(Way Way, int Meetings)> todays = [];

    public TimedChanges(Network network, Judgement today)
    {
        this.network = network;
        todaysTrips = today.Trips;
        var hops = today.Loading.Hops;
        Way WayOf(Change change) =>
            new(
                hops[change.From].Target,
                LineWay.Of(today.Trips[hops[change.From].Trip]),
                LineWay.Of(today.Trips[hops[change.To].Trip]),
                change.Walk
            );
        var calls = CallsOf(today.Trips);
        var used = today.Loading.Changes.AggregateBy(WayOf, 0.0, (sum, change) => sum + change.Passengers);
        foreach (
            var (way, passengers) in used.Where(own => own.Key.From != own.Key.To).OrderByDescending(own => own.Value)
        )
        {
            var onward = Departures(calls, way);
            var headways = onward.Zip(onward.Skip(1), (earlier, later) => later - earlier).Order().ToList();
            var meetings = Meetings(calls, way);
            var isRegular =
                meetings
                >= Math.Max(
                    FewestMeetings,
                    RegularShare * Math.Min(onward.Length, calls[(way.Station, way.From)].Count())
                );
            if (
                isRegular
                && headways.Count > 0
                && headways[headways.Count / 2] >= ShortestHeadway
                && passengers >= FewestPassengers * meetings
            )
            {
                todays.Add((way, meetings));
            }
        }
    }

    /// <summary>Null if today has none.</summary>
    public string? Sentence(IReadOnlyList<Trip> plan)
    {
        if (todays.Count == 0)
            return null;
        var calls = CallsOf(plan);
        var losses = (
            from own in todays
            let kept = Meetings(calls, own.Way)
            where kept < own.Meetings
            select $"{NameOf(own.Way)} {kept} ({own.Meetings})"
        ).ToList();
        return losses.Count == 0
            ? "Timed changes: trains meet as often as today at each of them."
            : $"Timed changes that the plan gives up in part, with today's meetings in brackets: "
                + $"{Names.Some(losses, most: 12)}.";
    }

    private string NameOf(Way way) => $"{NameOf(way.From)} to {NameOf(way.To)} at {network.Stations[way.Station].Name}";

    /// <summary>A direction is known by where most of its trains end.</summary>
    private string NameOf(LineWay service)
    {
        var ends = todaysTrips.Where(trip => LineWay.Of(trip) == service).CountBy(trip => trip.Destination.Station);
        return $"{service.Line} for {network.Stations[ends.MaxBy(end => end.Value).Key].Name}";
    }

    private static ILookup<(int Station, LineWay Service), (Call Call, bool Comes, bool Goes)> CallsOf(
        IReadOnlyList<Trip> trips
    )
    {
        var calls =
            from trip in trips
            let service = LineWay.Of(trip)
            let stops = trip.Stops()
            from stop in stops.Index()
            select (
                Key: (stop.Item.Station, service),
                Call: (stop.Item, stop.Index > 0, stop.Index + 1 < stops.Length)
            );
        return calls.ToLookup(own => own.Key, own => own.Call);
    }

    private static int[] Departures(ILookup<(int, LineWay), (Call Call, bool Comes, bool Goes)> calls, Way way) =>
        [.. calls[(way.Station, way.To)].Where(own => own.Goes).Select(own => own.Call.Departure).Order()];

    private static int Meetings(ILookup<(int, LineWay), (Call Call, bool Comes, bool Goes)> calls, Way way)
    {
        var onward = Departures(calls, way);
        bool IsMet(int ready)
        {
            var found = Array.BinarySearch(onward, ready);
            return found >= 0 || (~found < onward.Length && onward[~found] - ready <= LongestWait);
        }
        return calls[(way.Station, way.From)].Count(own => own.Comes && IsMet(own.Call.Arrival + way.Walk));
    }

    private readonly record struct Way(int Station, LineWay From, LineWay To, int Walk);
}
