namespace RailGrid.Core;

/// <summary>When a day's trains serve each section, and its last journeys.</summary>
internal sealed class ServiceSpan
{
    private readonly Network network;
    private readonly Hop[] hops;

    public ServiceSpan(Network network, IReadOnlyList<Trip> trips)
    {
        this.network = network;
        Trips = trips;
        hops = Hop.InOrder(trips);
        Over = hops.ToLookup(hop => new Section(hop.Origin, hop.Target));
    }

    public IReadOnlyList<Trip> Trips { get; }

    /// <summary>By section: the trains that stop at both its ends, in order.</summary>
    public ILookup<Section, Hop> Over { get; }

    /// <summary>By destination.</summary>
    public LastJourneys[] LastJourneysTo =>
        field ??= [.. network.Stations.Select((_, station) => new LastJourneys(network, hops, Trips.Count, station))];

    /// <summary>The first train over each section of the network that has one.</summary>
    public IEnumerable<Hop> FirstTrains() =>
        Over.Where(section => network.Track.Has(section.Key)).Select(section => section.First());

    /// <summary>Each two stations that a journey joins, with the last departure.</summary>
    public IEnumerable<(int Origin, int Destination, int Time)> LastDepartures()
    {
        foreach (var (destination, journeys) in LastJourneysTo.Index())
        {
            for (var origin = 0; origin < LastJourneysTo.Length; origin++)
            {
                if (journeys.From(origin) is { } time)
                    yield return (origin, destination, time);
            }
        }
    }

    public int? FirstTrainOver(Section section) => Over.Contains(section) ? Over[section].First().Departure : null;
}
