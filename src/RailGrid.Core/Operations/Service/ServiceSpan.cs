using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>When a day's trains serve each section, and its last journeys.</summary>
internal sealed class ServiceSpan
{
    private readonly Network network;
    private readonly Hop[] hops;

    /// <summary>Of the trains that stop at both ends of a section, in the order in which sections open.</summary>
    private readonly OrderedDictionary<Section, SectionService> sections = [];

    public ServiceSpan(Network network, IReadOnlyList<Trip> trips)
    {
        this.network = network;
        Trips = network.Through.Join(trips, roundRings: false);
        hops = Hop.InOrder(Trips);
        FollowSections();
    }

    /// <summary>A through train is one.</summary>
    public IReadOnlyList<Trip> Trips { get; }

    /// <summary>By destination.</summary>
    public LastJourneys[] LastJourneysTo => field ??= FindLastJourneys();

    /// <summary>The first train over each section of the network that has one.</summary>
    public IEnumerable<Hop> FirstTrains() =>
        sections.Where(section => network.Track.Has(section.Key)).Select(section => section.Value.First);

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

    public int? FirstTrainOver(Section section) => sections.GetValueOrDefault(section)?.First.Departure;

    /// <summary>The earliest, if several are as long. Null with fewer than two trains.</summary>
    public TimeRange? LongestGapOver(Section section) => sections.GetValueOrDefault(section)?.LongestGap;

    public IEnumerable<Hop> Over(Section section) =>
        sections.GetValueOrDefault(section)?.Hops.Select(hop => hops[hop]) ?? [];

    private LastJourneys[] FindLastJourneys()
    {
        var origins = sections.Keys.Select(section => section.From).ToHashSet();
        LastJourneys To(int station) =>
            new(network, hops, Trips.Count, station, origins.Count - (origins.Contains(station) ? 1 : 0));
        return [.. Enumerable.Range(0, network.Stations.Length).Select(To)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowSections()
    {
        for (var n = 0; n < hops.Length; n++)
        {
            var section = new Section(hops[n].Origin, hops[n].Target);
            if (!sections.TryGetValue(section, out var service))
            {
                service = new SectionService(hops[n]);
                sections[section] = service;
            }
            else if (
                new TimeRange(hops[service.Hops[^1]].Departure, hops[n].Departure) is var gap
                && !(gap.Seconds <= service.LongestGap?.Seconds)
            )
            {
                service.LongestGap = gap;
            }

            service.Hops.Add(n);
        }
    }

    private sealed record SectionService(Hop First)
    {
        public List<int> Hops { get; } = [];

        public TimeRange? LongestGap { get; set; }
    }
}
