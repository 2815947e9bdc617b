using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// A passenger time that no timetable with given headways can beat, whatever its offsets. It rests on sections that
/// a journey cannot avoid. Whoever must leave their origin by such a section boards a train that runs over it, since
/// any other first train would only add a change; and such a section carries no more than its trains hold.
/// </summary>
internal sealed class PassengerTimeBound
{
    private const int Slices = 32;
    private readonly ServiceRules rules;
    private readonly PassengerRules passengers;
    private readonly List<Platform> platforms = [];
    private readonly List<(int[] Uses, double Passengers)> cuts = [];

    public PassengerTimeBound(ServiceRules rules, PassengerRules passengers, int stations, Flow[] flows)
    {
        this.rules = rules;
        this.passengers = passengers;
        Section[][] runsOver = [.. rules.Patterns.Select(pattern => pattern.Sections().ToArray())];
        var track = new TrackGraph(rules.Patterns);
        var byOrigin = flows.ToLookup(flow => flow.Origin);
        var firstSection = new Section?[stations * stations];
        foreach (var section in track.Sections)
        {
            // With the section closed, who can no longer get there?
            var reachable = track.Reach(section.From, closed: section);
            for (var destination = 0; destination < stations; destination++)
            {
                if (!reachable.Contains(destination))
                    firstSection[section.From * stations + destination] ??= section;
            }
            var stranded = reachable.Sum(origin =>
                byOrigin[origin].Where(flow => !reachable.Contains(flow.Destination)).Sum(flow => flow.Passengers)
            );
            if (stranded > 0)
                cuts.Add(([.. runsOver.Select(own => own.Count(used => used == section))], stranded));
        }
        foreach (
            var group in flows.GroupBy(flow =>
                (flow.Origin, Section: firstSection[flow.Origin * stations + flow.Destination])
            )
        )
        {
            var (origin, section) = group.Key;
            platforms.Add(
                new Platform(
                    [
                        .. runsOver.Select(own =>
                            section is { } must && !own.Contains(must) ? 0 : own.Count(used => used.From == origin)
                        ),
                    ],
                    group
                )
            );
        }
    }

    /// <summary>Never rises when a headway is shortened. The services' offsets are ignored.</summary>
    public double Least(Service[] services)
    {
        // A wait counts up to this, and never above α: the unserved may be charged α and no wait at all.
        var longest = Math.Min(passengers.UnservedPenalty, rules.Headways[^1]);
        var waiting = platforms.Sum(platform => LeastWait(platform, services, longest));
        var unserved = cuts.Select(cut =>
                cut.Passengers
                - passengers.Capacity * services.Sum(service => cut.Uses[service.Pattern] * MostTrains(service))
            )
            .DefaultIfEmpty(0)
            .Max();
        return (waiting + Math.Max(0, unserved) * (passengers.UnservedPenalty - longest)) / 60 * (1 - 1e-9) - 1e-5;
    }

    private int MostTrains(Service service) =>
        (rules.LastDeparture - rules.Start + (rules.StartsEmpty ? 0 : rules.Patterns[service.Pattern].Duration()))
            / service.Headway
        + 1;

    /// <summary>
    /// Total waiting is the integral over w of those who wait longer than w. Each train spares at most the w seconds
    /// before it, and at best those are the platform's busiest seconds.
    /// </summary>
    private double LeastWait(Platform platform, Service[] services, double longest)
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
                spared += platform.Departures[service.Pattern] * (whole * wait + Math.Min(rest, wait));
            }
            total += slice * platform.OutsideBusiest(spared);
        }
        return total;
    }

    /// <summary>The passengers at one origin who can use the same trains.</summary>
    private sealed class Platform
    {
        /// <summary>The period's stretches of steady demand, busiest first.</summary>
        private readonly (double Seconds, double Rate)[] stretches;

        public Platform(int[] departures, IEnumerable<Flow> flows)
        {
            Departures = departures;
            var changes = new SortedDictionary<int, double>();
            foreach (var flow in flows)
            {
                var rate = flow.Passengers / (flow.End - flow.Start);
                changes[flow.Start] = changes.GetValueOrDefault(flow.Start) + rate;
                changes[flow.End] = changes.GetValueOrDefault(flow.End) - rate;
            }
            double running = 0;
            stretches =
            [
                .. changes
                    .Zip(changes.Skip(1), (from, to) =>
                        (Seconds: (double)to.Key - from.Key, Rate: running += from.Value)
                    )
                    .ToList()
                    .OrderByDescending(stretch => stretch.Rate),
            ];
        }

        /// <summary>By pattern: how often one trip offers these passengers a departure.</summary>
        public int[] Departures { get; }

        public double OutsideBusiest(double seconds)
        {
            double outside = 0;
            foreach (var stretch in stretches)
            {
                outside += stretch.Rate * Math.Clamp(stretch.Seconds - seconds, 0, stretch.Seconds);
                seconds -= stretch.Seconds;
            }
            return outside;
        }
    }
}
