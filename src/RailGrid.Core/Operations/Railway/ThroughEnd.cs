namespace RailGrid.Core;

/// <summary>
/// One side of the links at a station: a line's arrivals that should go on, or its departures that should have come
/// through.
/// </summary>
/// <param name="Link">The first of its links.</param>
internal sealed record ThroughEnd(ThroughLink Link, bool IsArrival)
{
    public LineWay Way => IsArrival ? Link.From : Link.To;

    /// <summary>Of today's trains there: those that end or begin, and all.</summary>
    private (int Broken, int All) Today { get; init; }

    /// <summary>Where a ring closes, trains come and go as they like.</summary>
    public static List<ThroughEnd> Of(Scenario scenario)
    {
        var through = scenario.Network.Through;
        if (through.Links.Count == 0)
            return [];

        var today = through.Join(scenario.Today(), roundRings: false);
        var sides = through.Links.SelectMany(link =>
            new[] { new ThroughEnd(link, IsArrival: true), new ThroughEnd(link, IsArrival: false) }
        );
        return
        [
            .. from side in sides
            group side by (side.Way, side.Link.Station, side.IsArrival) into alike
            where !alike.Any(own => own.Link.ClosesRing)
            let count = alike.First().Count(today)
            select alike.First() with
            {
                Today = (count.Broken.Count, count.All),
            },
        ];
    }

    /// <summary>Whether a trip, or a pattern with its ends, is one of those that it counts.</summary>
    public bool Concerns(LineWay way, int origin, int destination) =>
        way == Way && (IsArrival ? destination : origin) == Link.Station;

    /// <param name="trains">Joined.</param>
    public (List<Trip> Broken, int All) Count(IEnumerable<Trip> trains)
    {
        bool Counts(Trip trip) => Concerns(LineWay.Of(trip), trip.Origin.Station, trip.Destination.Station);
        var outermost = trains.Select(train => IsArrival ? train.EachLeg()[^1] : train.EachLeg()[0]);
        return ([.. outermost.Where(Counts)], trains.SelectMany(train => train.EachLeg()).Count(Counts));
    }

    /// <summary>Today's share of some trains, rounded up.</summary>
    public int MostBroken(int trains) => Today.All == 0 ? 0 : (trains * Today.Broken + Today.All - 1) / Today.All;
}
