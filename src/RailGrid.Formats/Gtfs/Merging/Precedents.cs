namespace RailGrid.Formats;

/// <summary>A part of a planned trip, and the feed's trip that goes the same way.</summary>
/// <param name="Calls">For each of the part's stops, the place of its call among the feed's trip's.</param>
internal sealed record Leg(FeedTrip Trip, int[] Calls)
{
    public IEnumerable<FeedStop> Platforms => Calls.Select(call => Trip.Calls[call].Stop);

    public bool StartsAlike => Trip.Calls.FindIndex(call => call.Stops) == Calls[0];

    public bool EndsAlike => Trip.Calls.FindLastIndex(call => call.Stops) == Calls[^1];

    public bool StopsAlike => Trip.Calls.Count(call => call.Stops) == Calls.Length;
}

/// <summary>
/// Finds the feed's trips from which a planned one can take its platforms, its shape and its headsign.
/// </summary>
internal sealed class Precedents
{
    private readonly OriginalService original;

    /// <summary>One trip for each route's way from platform to platform, the commonest first.</summary>
    private readonly List<(FeedTrip Trip, int[] Stations)> ways;

    public Precedents(OriginalService original)
    {
        this.original = original;
        var alike = original.Trips.GroupBy(trip =>
            (
                trip.Route.Id,
                trip.Shape,
                string.Join('\n', trip.Calls.Select(call => $"{call.Stop.Id} {call.PicksUp} {call.SetsDown}"))
            )
        );
        var commonest = alike
            .OrderByDescending(trips => trips.Sum(trip => trip.Starts?.Count ?? 1))
            .Select(trips => trips.First());
        int[] StationsOf(FeedTrip trip) =>
            [.. trip.Calls.Select(call => call.Stops ? original.StationOf(call.Stop) : -1)];
        ways = [.. commonest.Select(trip => (trip, StationsOf(trip)))];
    }

    /// <summary>
    /// As few legs as cover the stations, each ending where the next begins. Where no train of the feed goes straight
    /// from one to the next, a leg has one stop, and the next leg starts after it.
    /// </summary>
    public List<Leg> For(int[] stations, string route)
    {
        var legs = new List<Leg>();
        var at = 0;
        do
        {
            var leg = ways.SelectMany(way => Matches(way.Trip, way.Stations, stations[at..]))
                .MaxBy(one => Merit(one, route))!;
            legs.Add(leg);
            at += Math.Max(1, leg.Calls.Length - 1);
        } while (at < stations.Length - 1 || (at < stations.Length && legs[^1].Calls.Length == 1));
        return legs;
    }

    /// <summary>The commonest trip that ends at a station, of a route if it has one. Null if none does.</summary>
    public FeedTrip? EndingAt(int station, string route) =>
        ways.Select(way => way.Trip)
            .Where(trip => original.StationOf(trip.Calls.FindLast(call => call.Stops).Stop) == station)
            .MaxBy(trip => trip.Route.Id == route);

    private static (int, bool, bool, int, int) Merit(Leg leg, string route) =>
        (
            leg.Calls.Length,
            leg.StopsAlike,
            leg.Trip.Route.Id == route,
            leg.Calls[0] - leg.Calls[^1],
            (leg.EndsAlike ? 2 : 0) + (leg.StartsAlike ? 1 : 0)
        );

    /// <summary>From each of a trip's calls at the first station, as many of the others as follow in order.</summary>
    private static IEnumerable<Leg> Matches(FeedTrip trip, int[] served, int[] wanted)
    {
        for (
            var start = Array.IndexOf(served, wanted[0]);
            start >= 0;
            start = Array.IndexOf(served, wanted[0], start + 1)
        )
        {
            List<int> calls = [start];
            while (
                calls.Count < wanted.Length
                && Array.IndexOf(served, wanted[calls.Count], calls[^1] + 1) is >= 0 and var next
            )
            {
                calls.Add(next);
            }

            yield return new Leg(trip, [.. calls]);
        }
    }
}
