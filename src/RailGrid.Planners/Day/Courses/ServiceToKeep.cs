using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>What one standard asks of some sections of a bundle, each given by the place that it leaves.</summary>
internal sealed record GapStandard(int Start, int End, int MaxGap, (int Place, GapLimit Limit)[] Sections);

/// <summary>What is asked of the sections that just one bundle's trains serve.</summary>
/// <param name="FirstTrains">A train leaves each of these places by its time.</param>
internal sealed record SectionDemands(Bundle Bundle, GapStandard[] Gaps, (int Place, int Time)[] FirstTrains);

/// <summary>
/// A ride of today's last journeys, with all that follows it. Journeys that end alike share their legs.
/// </summary>
/// <param name="Next">Null for the last leg, whose end then does not matter.</param>
/// <param name="NextPlace">Where the next leg is boarded, after <paramref name="Walk"/> seconds.</param>
internal sealed record LastLeg(Bundle Bundle, int EndPlace, int? Next, int NextPlace, int Walk);

/// <summary>The standards and today's span, in terms of bundles.</summary>
internal sealed class ServiceToKeep
{
    private readonly DayRules rules;
    private readonly ILookup<int, CourseCall> leaving;
    private readonly Dictionary<LastLeg, int> numbers = [];
    private readonly Dictionary<(Trip Trip, int From, int To), BundleRide> rides = [];

    public ServiceToKeep(DayRules rules, Scenario[] days)
    {
        this.rules = rules;
        leaving = rules
            .TripCourses.SelectMany(course => course.StopCalls.SkipLast(1).Select(call => new CourseCall(course, call)))
            .ToLookup(own => own.Course.Stations[own.Call]);
        var spans = SpanToKeep.OfEach(days).ToList();
        var gaps = GapsOf(days).ToLookup(own => own.Ride.Bundle);
        var firsts = spans.SelectMany(FirstTrainsOf).ToLookup(own => own.Ride.Bundle, own => (own.Ride.From, own.Time));
        GapStandard[] StandardsOf(Bundle bundle) =>
            [
                .. from own in gaps[bundle]
                group (own.Ride.From, own.Limit) by (
                    own.Limit.Standard.Start,
                    own.Limit.Standard.End,
                    own.Limit.MaxGap
                ) into alike
                orderby alike.Key.MaxGap
                select new GapStandard(alike.Key.Start, alike.Key.End, alike.Key.MaxGap, [.. alike]),
            ];
        var bundles = gaps.Select(own => own.Key).Union(firsts.Select(own => own.Key));
        Sections = [.. bundles.Select(bundle => new SectionDemands(bundle, StandardsOf(bundle), [.. firsts[bundle]]))];
        spans.ForEach(AddLastJourneys);
    }

    public SectionDemands[] Sections { get; }

    /// <summary>Each comes after the one that follows it.</summary>
    public List<LastLeg> LastLegs { get; } = [];

    /// <summary>
    /// By leg: the places at which journeys begin with it, each with the earliest that its last may leave.
    /// </summary>
    public List<List<(int Place, int Time)>> Origins { get; } = [];

    /// <summary>By leg: the earliest of those times, over all the journeys that take it.</summary>
    public List<int> NeededFrom { get; } = [];

    /// <param name="demand">What a rule asks there, as the start of a sentence.</param>
    private static InfeasibleException NotServed(Location where, Phrase demand) =>
        new(
            where,
            $"{demand}, and no line that is planned runs there",
            $"Add one to {DaySettings.Lines.Named} or {DaySettings.ExtraLines.Named}, or drop the demand"
        );

    private string Describe(Section section) => rules.Scenario.Network.Describe(section);

    /// <summary>On a course that stops at both ends, with some stops between them or else with the fewest.</summary>
    private BundleRide? RideOver(Section between, int stops, int mostStops)
    {
        var found =
            from start in leaving[between.From]
            let onward = start.Course.StopCalls.Where(call => call > start.Call).Take(mostStops).ToList()
            let end = onward.FindIndex(call => start.Course.Stations[call] == between.To)
            where end >= 0
            orderby end + 1 != stops, end
            select (BundleRide?)rules.Bundles.Of(start.Course, start.Call, onward[end]);
        return found.FirstOrDefault();
    }

    private IEnumerable<(BundleRide Ride, GapLimit Limit)> GapsOf(Scenario[] days)
    {
        var limits = days.SelectMany(GapLimit.Of)
            .DistinctBy(limit => (limit.Standard.Where, limit.Section, limit.Open));
        foreach (var section in limits.GroupBy(limit => limit.Section))
        {
            if (RideOver(section.Key, stops: 1, mostStops: 1) is { } ride)
            {
                foreach (var limit in section)
                    yield return (ride, limit);
            }
            else if (section.FirstOrDefault(limit => limit.Open.Seconds > limit.MaxGap) is { } unmet)
            {
                throw NotServed(unmet.Standard.Where, $"max_gap_s asks for trains from {Describe(section.Key)}");
            }
        }
    }

    private IEnumerable<(BundleRide Ride, int Time)> FirstTrainsOf(SpanToKeep span)
    {
        foreach (var today in span.FirstTrains)
        {
            var section = new Section(today.Origin, today.Target);
            var ride = RideOver(section, stops: 1, mostStops: 1)
                ?? throw NotServed(
                    span.Where,
                    $"{ScenarioSettings.KeepSpan.Named} keeps today's first train from {Describe(section)}"
                );
            yield return (ride, today.Departure + span.Slack);
        }
    }

    private BundleRide RideLike(Ride today, SpanToKeep span)
    {
        var key = (span.Today.Trips[today.First.Trip], today.First.Index, today.Last.Index);
        if (rides.TryGetValue(key, out var known))
            return known;
        var between = new Section(today.First.Origin, today.Last.Target);
        rides[key] = RideOver(between, today.Last.Index - today.First.Index + 1, int.MaxValue)
            ?? throw NotServed(
                span.Where,
                $"{ScenarioSettings.KeepSpan.Named} keeps today's last journey from {Describe(between)}"
            );
        return rides[key];
    }

    /// <summary>A plan changes where today does. That is enough for the rule, which also allows other ways.</summary>
    private void AddLastJourneys(SpanToKeep span)
    {
        foreach (var journey in span.LastJourneys)
        {
            var earliest = journey[0].First.Departure - span.Slack;
            int? next = null;
            var place = 0;
            for (var leg = journey.Length - 1; leg >= 0; leg--)
            {
                var ride = RideLike(journey[leg], span);
                var walk = Math.Max(1, rules.Scenario.Network.Stations[journey[leg].Last.Target].Walk);
                next = NumberOf(
                    next is null ? new(ride.Bundle, 0, null, 0, 0) : new(ride.Bundle, ride.To, next, place, walk)
                );
                place = ride.From;
                NeededFrom[next.Value] = Math.Min(NeededFrom[next.Value], earliest);
            }
            if (!Origins[next!.Value].Contains((place, earliest)))
                Origins[next.Value].Add((place, earliest));
        }
    }

    private int NumberOf(LastLeg leg)
    {
        if (numbers.TryAdd(leg, LastLegs.Count))
        {
            LastLegs.Add(leg);
            Origins.Add([]);
            NeededFrom.Add(int.MaxValue);
        }
        return numbers[leg];
    }
}
