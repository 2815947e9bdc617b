using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// A passenger time that no timetable with given headways can beat, whatever its offsets. It rests on sections that
/// a journey cannot avoid. Whoever must leave their origin by such a section boards a train that runs over it, since
/// any other first train would only add a change; and such a section carries no more than its trains hold.
/// </summary>
internal sealed class PassengerTimeBound
{
    /// <summary>Of the integral in <see cref="LeastWait"/>.</summary>
    private const int Slices = 32;

    // Taken off the bound, so that rounding cannot lift it above a timetable that just reaches it.
    private const double RelativeMargin = 1e-9;
    private const double MarginMinutes = 1e-5;

    private readonly ServiceRules rules;
    private readonly PassengerRules passengers;
    private readonly List<OriginDemand> origins = [];
    private readonly List<Bottleneck> bottlenecks = [];

    public PassengerTimeBound(ServiceRules rules, PassengerRules passengers, int stations, Flow[] flows)
    {
        this.rules = rules;
        this.passengers = passengers;
        var sectionsOfPattern = Array.ConvertAll(rules.Patterns, pattern => pattern.Sections().ToArray());
        var track = new TrackGraph(rules.Patterns);
        var byOrigin = flows.ToLookup(flow => flow.Origin);

        // By origin and destination: the section that the journey must begin with, if there is one.
        var firstSection = new Section?[stations, stations];
        foreach (var section in track.Sections)
        {
            // With the section closed, who can no longer get there?
            var reachable = track.Reach(section.From, closed: section);
            for (var destination = 0; destination < stations; destination++)
            {
                if (!reachable.Contains(destination))
                    firstSection[section.From, destination] ??= section;
            }

            double StrandedAt(int origin) =>
                byOrigin[origin].Where(flow => !reachable.Contains(flow.Destination)).Sum(flow => flow.Passengers);
            var stranded = reachable.Sum(StrandedAt);
            if (stranded <= 0)
                continue;
            var crossings = Array.ConvertAll(sectionsOfPattern, own => own.Count(used => used == section));
            bottlenecks.Add(new Bottleneck(crossings, stranded));
        }

        foreach (var group in flows.GroupBy(flow => (flow.Origin, firstSection[flow.Origin, flow.Destination])))
        {
            var (origin, section) = group.Key;
            var departures = Array.ConvertAll(sectionsOfPattern, own => UsefulDepartures(own, origin, section));
            origins.Add(new OriginDemand(departures, group));
        }
    }

    /// <summary>Never rises when a headway is shortened. The services' offsets are ignored.</summary>
    public double Least(Service[] services)
    {
        // A wait counts up to this, and never above α: the unserved may be charged α and no wait at all.
        var longestWait = Math.Min(passengers.UnservedPenalty, rules.LongestHeadway);
        var waiting = origins.Sum(origin => LeastWait(origin, services, longestWait));
        var unserved = bottlenecks.Select(bottleneck => Excess(bottleneck, services)).Append(0).Max();
        var seconds = waiting + unserved * (passengers.UnservedPenalty - longestWait);
        return seconds / 60 * (1 - RelativeMargin) - MarginMinutes;
    }

    private static int UsefulDepartures(Section[] sections, int origin, Section? needed)
    {
        if (needed is { } section && !sections.Contains(section))
            return 0;
        return sections.Count(used => used.From == origin);
    }

    private double Excess(Bottleneck bottleneck, Service[] services)
    {
        double Places(Service service) => rules.FleetOf[service.Pattern].Capacity * MostTrains(service);
        return bottleneck.Passengers - services.Sum(service => bottleneck.Crossings[service.Pattern] * Places(service));
    }

    private int MostTrains(Service service)
    {
        var underWay = rules.StartsEmpty ? 0 : rules.Patterns[service.Pattern].Duration();
        var seconds = rules.LastDeparture - rules.Start + underWay;
        return seconds / service.Headway + 1;
    }

    /// <summary>
    /// Total waiting is the integral over w of those who wait longer than w. Each train spares at most the w seconds
    /// before it, and at best those are the origin's busiest seconds.
    /// </summary>
    private double LeastWait(OriginDemand origin, Service[] services, double longest)
    {
        double total = 0;
        double slice = longest / Slices;
        for (var k = 1; k <= Slices; k++)
        {
            double wait = k * slice;
            double spared = 0;
            foreach (var service in services)
            {
                var (whole, rest) = Math.DivRem(rules.End - rules.Start, service.Headway);
                spared += origin.Departures[service.Pattern] * (whole * wait + Math.Min(rest, wait));
            }
            total += slice * origin.OutsideBusiest(spared);
        }
        return total;
    }

    /// <summary>A section that some passengers cannot avoid.</summary>
    /// <param name="Crossings">By pattern: how often one trip runs over it.</param>
    private sealed record Bottleneck(int[] Crossings, double Passengers);
}
