using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>A ride on one trip, from getting on to getting off.</summary>
internal readonly record struct Ride(Hop First, Hop Last);

/// <summary>From each station, the last departure that still gets to one destination.</summary>
internal sealed class LastJourneys
{
    private readonly Ride?[] firstRides;
    private readonly int destination;

    /// <param name="hops">In order of departure.</param>
    /// <param name="origins">How many stations they leave from, besides the destination. It stops once it has all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LastJourneys(Network network, Hop[] hops, int trips, int destination, int origins)
    {
        this.destination = destination;
        firstRides = new Ride?[network.Stations.Length];
        var ridesFrom = new int[firstRides.Length];

        // By trip: the hop after which to get off, and the rides that the journey then has. 0 if it does not get there.
        var getOff = new int[trips];
        var rides = new int[trips];
        // By station: the last arrival from which the journey can go on.
        var lastArrival = Array.ConvertAll(ridesFrom, _ => int.MinValue);
        lastArrival[destination] = int.MaxValue;
        for (var n = hops.Length - 1; n >= 0 && origins > 0; n--)
        {
            var hop = hops[n];
            var ridesIfOff = hop.Arrival <= lastArrival[hop.Target] ? 1 + ridesFrom[hop.Target] : 0;
            if (ridesIfOff > 0 && (rides[hop.Trip] == 0 || ridesIfOff <= rides[hop.Trip]))
            {
                rides[hop.Trip] = ridesIfOff;
                getOff[hop.Trip] = n;
            }
            if (rides[hop.Trip] == 0 || lastArrival[hop.Origin] != int.MinValue)
                continue;
            firstRides[hop.Origin] = new Ride(hop, hops[getOff[hop.Trip]]);
            ridesFrom[hop.Origin] = rides[hop.Trip];
            lastArrival[hop.Origin] = hop.Departure - Math.Max(1, network.Stations[hop.Origin].Walk);
            origins--;
        }
    }

    /// <summary>Null if there is no journey at all.</summary>
    public int? From(int origin) => firstRides[origin]?.First.Departure;

    public IEnumerable<Ride> Rides(int origin)
    {
        while (origin != destination && firstRides[origin] is { } ride)
        {
            yield return ride;
            origin = ride.Last.Target;
        }
    }
}
