using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Those who come evenly for a bundle's trains.</summary>
/// <param name="Share">
/// Of the wait that the headways imply. It is below 1 where passengers take whichever of several routes comes first.
/// </param>
internal sealed record PlatformQueue(Bundle Bundle, Curve Arrivals, double Share);

/// <summary>Those who make one change, by when they are due to arrive for it.</summary>
/// <param name="Weight">Of a second of their wait.</param>
internal sealed record ChangeFlow(ChangeWay Way, Curve Due, ConnectionRisk Risk, double Weight);

/// <param name="Longest">No wait counts for more: after it, passengers have found another way.</param>
/// <param name="Unserved">Seconds, for a passenger with no train left.</param>
internal sealed record Patience(int Longest, double Unserved);

/// <summary>
/// The routes that the judge's passengers take through one timetable, summed up so that they can price others near it.
/// Passengers keep their stations of boarding and changing, and take any train that makes the same calls. Shared
/// between threads.
/// </summary>
internal sealed class Routing
{
    /// <summary>
    /// A change is timed if each train brings this share of a trip's boardings for it. Timing a thinner one would
    /// cost more time than it could save, so its passengers are taken to come evenly.
    /// </summary>
    private const double LeastTimedShare = 0.003;

    /// <summary>
    /// Each makes the moves of its hour dearer, and any that is left over the limit is mended at the end.
    /// </summary>
    private const int UsuallyWatched = 6;

    private readonly SectionLoads loads;
    private readonly double holdWeight;

    /// <param name="days">
    /// Waiting is for their mean demand. Trains fill on each day's own, or crowds would be hidden.
    /// </param>
    /// <param name="watchedAnHour">The most stations whose losses are priced in any one hour.</param>
    public Routing(
        DayRules rules,
        DemandDay[] days,
        ConnectionRisks? risks,
        int[] genes,
        int watchedAnHour = UsuallyWatched
    )
    {
        var scenario = rules.Scenario;
        var passengers = days[0].Model.Rules;
        holdWeight = passengers.RideWeight + passengers.ExcessRideWeight;
        var longest = Math.Max(passengers.UnservedPenalty, Math.Max(Clock.Hour, 2 * rules.MaxGap));
        Patience = new Patience((int)Math.Min(Clock.Latest, longest), passengers.UnservedPenalty);
        var bins = Bins.Over(scenario.Period, rules.TripCourses.Max(course => course.Pattern.Duration()));

        var trains = rules.Trains(genes).FindAll(train => !train.Course.IsEmpty);
        Trip[] trips = [.. trains.SelectMany(rules.TripsOf)];
        var hops = Hop.InOrder(trips);
        var legs = new List<Leg>[days.Length];
        foreach (var (index, day) in days.Index())
        {
            var tracer = new JourneyTracer(rules, day, trains, trips, hops);
            legs[index] = tracer.Trace();
            if (LossRule.LimitOf(day.Scenario) is { } limit)
                Watched.AddRange(new LossWatch(day, tracer, trains).Of(limit, watchedAnHour));
        }
        var service = new RoutedService(rules, trains, bins);

        // The paper's ATOPO times no change.
        var isLineByLine = scenario.Get(DaySettings.Model) == "line-by-line";
        var changes = isLineByLine ? [] : TimedChanges(legs, service, trains.Count, bins);
        var queues = new OrderedDictionary<Bundle, Arrivals>();
        foreach (var leg in legs.SelectMany(day => day))
        {
            var bundle = leg.Ride.Bundle;
            var mean = leg.Passengers / days.Length;
            if (leg.Change is { } way && changes.TryGetValue(way, out var timed))
            {
                timed.Add(service.Within(leg, leg.Due, spare: bins.Length), mean, leg, service);
                continue;
            }
            if (!queues.ContainsKey(bundle))
                queues[bundle] = new Arrivals(bins);
            var weight = leg.Change is null ? 1 : passengers.TransferWeight;
            queues[bundle].Add(service.Within(leg, leg.Ready, spare: 0), weight * mean, leg, service);
        }
        Queues = [.. queues.Select(queue => new PlatformQueue(queue.Key, queue.Value.ToCurve(), queue.Value.Share))];
        ChangeFlow FlowOf(ChangeWay way, Arrivals due) =>
            new(
                way,
                due.ToCurve(),
                (way.IsSeated ? null : risks?.After(way.Walk)) ?? ConnectionRisk.None,
                passengers.TransferWeight
            );
        Changes = [.. changes.Select(change => FlowOf(change.Key, change.Value))];

        DayLoads = [.. days.Zip(legs, (day, own) => new SectionLoads(rules, day.Scenario, own, service, hops, bins))];
        loads = DayLoads[0];
        Crowds = [.. DayLoads.SelectMany(day => day.Crowds(weight: 1.0 / days.Length))];
        Standing = [.. DayLoads.SelectMany(day => day.Standing(weight: passengers.CrowdingWeight / days.Length))];
        Turns = risks is { KnocksOn: true }
            ? TurnExposures.Of(trains, legs.SelectMany(day => day), 1.0 / days.Length, service, risks)
            : [];
    }

    public Standees[] Standing { get; }

    /// <summary>Empty unless lateness is passed on, and planned for.</summary>
    public Dictionary<(Fleet Fleet, End End), TurnExposure> Turns { get; }

    public List<WatchedHour> Watched { get; } = [];

    public PlatformQueue[] Queues { get; }

    public ChangeFlow[] Changes { get; }

    public Crowd[] Crowds { get; }

    /// <summary>By day.</summary>
    public SectionLoads[] DayLoads { get; }

    public Patience Patience { get; }

    /// <summary>What a train's holds cost those who sit through them.</summary>
    public double HeldSeconds(Train train)
    {
        var holds = train.Given?.Slowness ?? train.Holds;
        double seconds = 0;
        for (var call = holds.AsSpan().IndexOfAnyExcept(0); call > 0 && call < holds.Length; call++)
        {
            if (holds[call] != 0)
                seconds += holds[call] * loads.StayingAboard(train, call);
        }
        return holdWeight * seconds;
    }

    private static OrderedDictionary<ChangeWay, Arrivals> TimedChanges(
        List<Leg>[] legs,
        RoutedService service,
        int trips,
        Bins bins
    )
    {
        var passengers = new OrderedDictionary<ChangeWay, double>();
        double boardings = 0;
        foreach (var leg in legs.SelectMany(day => day))
        {
            boardings += leg.Passengers;
            if (leg.Change is { } way)
                passengers[way] = passengers.GetValueOrDefault(way) + leg.Passengers;
        }
        var least = LeastTimedShare * boardings / trips;
        var timed = passengers.Where(change => change.Value >= least * service.TimesOf(change.Key.Feeder).Length);
        return new(timed.Select(change => KeyValuePair.Create(change.Key, new Arrivals(bins))));
    }

    /// <summary>
    /// A curve being summed up, with the waits that its passengers had and those that the headways imply.
    /// </summary>
    private sealed class Arrivals(Bins bins)
    {
        private readonly double[] steps = new double[bins.Count + 2];
        private double waited;
        private double implied;

        public double Share => implied > 0 ? Math.Min(1, waited / implied) : 1;

        public void Add(TimeRange times, double passengers, in Leg leg, RoutedService service)
        {
            bins.Spread(steps, times, passengers);
            if (leg.Wait is not { } wait || service.HeadwayAt(leg.Ride.Bundle, leg.Ready) is not { } headway)
                return;
            waited += passengers * wait;
            implied += passengers * headway / 2;
        }

        public Curve ToCurve() => Curve.OfSteps(bins, steps);
    }
}
