using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of the evening half of <see cref="SpanRule"/>. Each of today's last journeys can still be made,
/// changing where it changes today. That is enough for the rule, which also allows other ways. Journeys over the same
/// trains are tested as one.
/// </summary>
internal sealed class LastConnections : IDraftConstraint
{
    private const int Never = PatternLimits.None;
    private readonly DayRules rules;
    private readonly Journey[] journeys;

    /// <summary>
    /// By pattern: the journeys that may use it, each with a time before which its trains are too early, in that order.
    /// </summary>
    private readonly (int From, Journey Journey)[][] users;

    public LastConnections(DayRules rules, SpanToKeep span, Network network)
    {
        this.rules = rules;
        var legs = new Dictionary<Section, JourneyLeg>();
        JourneyLeg LegOf(Ride ride)
        {
            var between = new Section(ride.First.Origin, ride.Last.Target);
            if (legs.TryGetValue(between, out var known))
                return known;
            var rides = PatternRide.Between(rules, between.From, between.To);
            if (rides.Length == 0)
            {
                throw PatternRide.NotServed(
                    span.Where,
                    $"standards.keep_span_s keeps today's last journey from {network.Describe(between)}"
                );
            }
            legs[between] = new JourneyLeg(
                rides,
                Math.Max(1, network.Stations[between.From].Walk),
                PatternRide.KeyOf(rides)
            );
            return legs[between];
        }

        var alike = new OrderedDictionary<string, Journey>();
        foreach (var rides in span.LastJourneys)
        {
            var own = Array.ConvertAll(rides, LegOf);
            var key = string.Join(
                '|',
                own.Zip(rides, (leg, ride) => ride == rides[0] ? leg.Patterns : $"{ride.First.Origin}:{leg.Patterns}")
            );
            var notBefore = Array.ConvertAll(own[0].Rides, ride => rides[0].First.Departure - span.Slack - ride.Leaves);
            if (alike.TryGetValue(key, out var other))
                notBefore = [.. notBefore.Zip(other.NotBefore, Math.Max)];
            alike[key] = new Journey(own, notBefore);
        }
        journeys = [.. alike.Values];
        var uses = journeys
            .SelectMany(EarliestUses, (journey, use) => (use, journey))
            .ToLookup(found => found.use.Pattern, found => (From: found.use.Time, found.journey));
        users = [.. rules.Patterns.Select((_, pattern) => uses[pattern].OrderBy(use => use.From).ToArray())];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Survives(Draft draft)
    {
        var edits = draft.Edits;
        for (var at = 0; at < edits.Length; at++)
        {
            // Of a run of removals from one pattern, the last and latest brings up every journey that the others would.
            var (pattern, time, added) = edits[at];
            if (
                added
                || (
                    at + 1 < edits.Length
                    && edits[at + 1] is { Added: false } next
                    && next.Pattern == pattern
                    && next.Time > time
                )
            )
            {
                continue;
            }
            foreach (var (from, journey) in users[pattern])
            {
                if (from > time)
                    break;
                if (Follow(journey, draft).Leg < journey.Legs.Length)
                    return false;
            }
        }
        return true;
    }

    public IEnumerable<WantedTrain> Wanted(Draft draft)
    {
        foreach (var journey in journeys)
        {
            var (leg, arrival) = Follow(journey, draft);
            if (leg == journey.Legs.Length)
                continue;

            // If the connection would leave after the period, the journey must begin sooner instead.
            var time = Earliest(journey, leg, ride: 0, arrival);
            if (time > rules.Latest)
            {
                leg = 0;
                time = journey.NotBefore[0];
            }
            time = Math.Max(time, rules.Earliest);
            yield return new WantedTrain(journey.Legs[leg].Rides[0].Pattern, new TimeRange(time, rules.Latest), time);
        }
    }

    /// <summary>
    /// The first departure of a pattern that will do for a leg, given the arrival from the leg before.
    /// </summary>
    private static int Earliest(Journey journey, int leg, int ride, int arrival) =>
        leg == 0 ? journey.NotBefore[ride] : arrival + journey.Legs[leg].Walk - journey.Legs[leg].Rides[ride].Leaves;

    /// <summary>
    /// Takes the first train of each leg. Returns the leg that has none, or their count, and the arrival before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Leg, int Arrival) Follow(Journey journey, Draft draft)
    {
        var arrival = 0;
        for (var leg = 0; leg < journey.Legs.Length; leg++)
        {
            var rides = journey.Legs[leg].Rides;
            var soonest = Never;
            for (var ride = 0; ride < rides.Length; ride++)
            {
                var times = draft.Times[rides[ride].Pattern];
                var earliest = Earliest(journey, leg, ride, arrival);
                if (times.Count > 0 && times[times.Count - 1] >= earliest)
                    soonest = Math.Min(soonest, times[times.From(earliest)] + rides[ride].Arrives);
            }
            if (soonest == Never)
                return (leg, arrival);
            arrival = soonest;
        }
        return (journey.Legs.Length, arrival);
    }

    /// <summary>
    /// For each pattern that a journey may use, the first departure that it could, were there a train at every second.
    /// </summary>
    private static IEnumerable<Departure> EarliestUses(Journey journey)
    {
        var arrival = 0;
        foreach (var (leg, rides) in journey.Legs.Select(leg => leg.Rides).Index())
        {
            var uses = rides
                .Select((ride, index) => new Departure(ride.Pattern, Earliest(journey, leg, index, arrival)))
                .ToList();
            foreach (var use in uses)
                yield return use;
            arrival = uses.Zip(rides, (use, ride) => use.Time + ride.Arrives).Min();
        }
    }

    /// <param name="Walk">At the station where it begins.</param>
    /// <param name="Patterns">Those of its rides, as a key.</param>
    private sealed record JourneyLeg(PatternRide[] Rides, int Walk, string Patterns);

    /// <param name="NotBefore">
    /// By ride of the first leg: the earliest departure of its pattern that is late enough.
    /// </param>
    private sealed record Journey(JourneyLeg[] Legs, int[] NotBefore);
}
