using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Picks the stations and hours that the judge finds nearest to the limit on losses, with their routes.
/// </summary>
internal sealed class LossWatch(DemandDay day, JourneyTracer tracer, List<Train> trains)
{
    /// <summary>Those further from the limit than this share of it are left until the plan is next judged.</summary>
    private const double Near = 0.5;

    /// <summary>Journeys that are followed from each, to find its routes.</summary>
    private const int Samples = 48;

    /// <summary>How far from its usual time a train may be one that a passenger takes.</summary>
    private const int Leeway = 10 * Clock.Minute;

    private readonly Dictionary<Bundle, Board> boards = [];
    private readonly TrainPool pool = new(0);
    private readonly ILookup<Course, Train> trainsOn = trains.ToLookup(train => train.Course);

    /// <param name="mostAnHour">Neighbouring stations lose alike, so a few of the worst stand for the rest.</param>
    public List<WatchedHour> Of(int limit, int mostAnHour)
    {
        var near = new JourneyChanges(day.Today!.Journeys, tracer.Journeys())
            .ByStationAndHour.Where(own => own.Change.Mean > Near * limit)
            .GroupBy(own => own.Hour)
            .SelectMany(hour => hour.OrderByDescending(own => own.Change.Mean).Take(mostAnHour))
            .ToList();
        var origins = near.Select(own => own.Station).ToHashSet();
        var flowsFrom = day
            .Flows.Where(flow => flow.Passengers > 0 && origins.Contains(flow.Origin))
            .ToLookup(flow => flow.Origin);
        foreach (var train in trains)
            pool.Number(train);
        return near.ConvertAll(own => Watch(own, flowsFrom[own.Station]));
    }

    private WatchedHour Watch(StationHour own, IEnumerable<Flow> flows)
    {
        var hour = new TimeRange(own.Hour * Clock.Hour, (own.Hour + 1) * Clock.Hour);
        var within = flows.Where(flow => hour.SecondsOf(flow.Start, flow.End) > 0).ToList();
        var entering = new TimeRange(
            Math.Max(hour.From, within.Min(flow => flow.Start)),
            Math.Min(hour.To, within.Max(flow => flow.End))
        );

        // Where a journey ends on its last bundle hardly changes what a move does to it.
        var routes =
            from journey in Follow(within, entering)
            group journey by string.Join(
                ' ',
                journey.Legs.Select(leg => $"{leg.Ride.Bundle.Id}:{leg.Ride.From}")
            ) into alike
            let usual = alike.OrderBy(journey => journey.Legs[^1].Ride.To).ElementAt(alike.Count() / 2)
            select new WatchedRoute(alike.Count(), [.. RidesOf(usual.Legs, entering.Shifted(-usual.Time))]);
        var watched = new WatchedHour(entering, [.. routes]);
        var routed = Array.ConvertAll(watched.Routes, route =>
            Array.ConvertAll(route.Rides, ride => BoardOf(ride.Ride.Bundle))
        );
        watched.Todays = watched.MeanJourney(routed, pool) - own.Change.Mean;
        return watched;
    }

    /// <param name="others">When the hour's passengers set out, from the time at which this one did.</param>
    private static IEnumerable<WatchedRide> RidesOf(List<Leg> journey, TimeRange others)
    {
        // Others may have been spared this one's waits.
        var waited = 0;
        foreach (var leg in journey)
        {
            var ready = others.Shifted(leg.Ready);
            var wanted = new TimeRange(ready.From - waited - Leeway, ready.To + Leeway + WatchedHour.LongestWait);
            yield return new WatchedRide(leg.Ride, leg.Change?.Walk ?? 0, leg.Ride.Bundle.Lag(leg.Ride.From), wanted);
            waited += leg.Wait ?? 0;
        }
    }

    /// <summary>Evenly over the passengers, at times that are spread over their hour.</summary>
    private IEnumerable<(int Time, List<Leg> Legs)> Follow(List<Flow> flows, TimeRange entering)
    {
        double Within(Flow flow) =>
            flow.Passengers * entering.SecondsOf(flow.Start, flow.End) / (flow.End - flow.Start);
        var each = flows.Sum(Within) / Samples;
        var owed = each / 2;
        var fraction = 0.0;
        foreach (var flow in flows)
        {
            for (owed += Within(flow); owed >= each; owed -= each)
            {
                fraction = (fraction + JourneyTracer.GoldenRatio) % 1;
                var time =
                    Math.Max(flow.Start, entering.From) + (int)(fraction * entering.SecondsOf(flow.Start, flow.End));
                if (tracer.JourneyOf(flow, time) is [{ Wait: not null }, ..] legs)
                    yield return (time, legs);
            }
        }
    }

    private Board BoardOf(Bundle bundle)
    {
        if (boards.TryGetValue(bundle, out var known))
            return known;
        boards[bundle] = new Board();
        var entries =
            from member in bundle.Members
            from train in trainsOn[member.Course]
            let moment = Moment.Departure(member.Call + bundle.Middle)
            orderby train[moment]
            select (train[moment], new Entry(train.Id, moment));
        foreach (var (time, entry) in entries)
            boards[bundle].Append(time, entry);
        return boards[bundle];
    }
}
