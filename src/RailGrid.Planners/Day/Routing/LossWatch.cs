using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Picks the stations and hours that the judge finds nearest to the limit on losses, with their routes.
/// </summary>
internal sealed class LossWatch(DemandDay day, JourneyTracer tracer, List<Train> trains)
{
    /// <summary>Those further from the limit than this share of it are left until the plan is next judged.</summary>
    private const double Near = 0.5;

    /// <summary>
    /// A loss beyond this multiple of the limit comes from waits longer than are priced, and is mended in steps.
    /// </summary>
    private const double Furthest = 1.5;

    /// <summary>Journeys that are followed from each, to find its routes.</summary>
    private const int Samples = 24;

    /// <summary>How far from its usual time a train may be one that a passenger takes.</summary>
    private const int Leeway = 10 * Clock.Minute;

    /// <summary>Passengers wait half an hour, or where trains are rarer than that, for the next one.</summary>
    private readonly int longestWait = Math.Max(Clock.Hour / 2, day.Scenario.Get(DaySettings.MaxHeadway));

    private readonly Dictionary<Bundle, Board> boards = [];
    private readonly TrainPool pool = new(0);
    private readonly ILookup<Course, Train> trainsOn = trains.ToLookup(train => train.Course);

    /// <param name="mostAnHour">Neighbouring stations lose alike, so a few of the worst stand for the rest.</param>
    public List<WatchedHour> Of(int limit, int mostAnHour)
    {
        var today = day.Today!.Journeys;
        var near = tracer
            .ChangesFrom(today)
            .ByStationAndHour.Where(own => own.Change.Mean > Near * limit)
            .GroupBy(own => own.Hour)
            .SelectMany(hour => hour.OrderByDescending(own => own.Change.Mean).Take(mostAnHour))
            .ToList();
        var origins = near.Select(own => own.Station).ToHashSet();
        var flowsFrom = day
            .Flows.Where(flow => flow.Passengers > 0 && origins.Contains(flow.Origin))
            .Select(flow => today.InTime(flow, day.Model.Rates.LaneOf[flow.Destination]))
            .ToLookup(flow => flow.Origin);
        foreach (var train in trains)
            pool.Number(train);
        return near.ConvertAll(own => Watch(own, flowsFrom[own.Station], Math.Min(own.Change.Mean, Furthest * limit)));
    }

    private WatchedHour Watch(StationHour own, IEnumerable<Flow> flows, double loss)
    {
        var hour = new TimeRange(own.Hour * Clock.Hour, (own.Hour + 1) * Clock.Hour);

        // Where a journey ends on its last bundle hardly changes what a move does to it.
        var routes =
            from journey in Follow([.. flows.Where(flow => hour.SecondsOf(flow.Start, flow.End) > 0)], hour)
            group journey by string.Join(
                ' ',
                journey.Legs.Select(leg => $"{leg.Ride.Bundle.Id}:{leg.Ride.From}")
            ) into alike
            let usual = alike.OrderBy(journey => journey.Legs[^1].Ride.To).ElementAt(alike.Count() / 2)
            let entering = new TimeRange(alike.Min(other => other.Entering.From), alike.Max(other => other.Entering.To))
            select new WatchedRoute(
                (double)alike.Count() / (entering.To - entering.From),
                entering,
                [.. RidesOf(usual.Legs, entering.Shifted(-usual.Time))],
                longestWait
            );
        WatchedRoute[] found = [.. routes];
        var times = Array.ConvertAll(found, route =>
            route.Time(Array.ConvertAll(route.Rides, ride => BoardOf(ride.Ride.Bundle)), pool)
        );
        return new WatchedHour(found, loss, WatchedTime.MeanOf(times) - loss);
    }

    /// <param name="others">When the hour's passengers set out, from the time at which this one did.</param>
    private IEnumerable<WatchedRide> RidesOf(List<Leg> journey, TimeRange others)
    {
        // Others may have been spared this one's waits.
        var waited = 0;
        static int Riding(Leg leg) => leg.Ride.Bundle.Lag(leg.Ride.To) - leg.Ride.Bundle.Lag(leg.Ride.From);
        var toGo = journey.Sum(Riding);
        foreach (var leg in journey)
        {
            var ready = others.Shifted(leg.Ready);
            var wanted = new TimeRange(ready.From - waited - Leeway, ready.To + Leeway + longestWait);
            yield return new WatchedRide(leg.Ride, leg.Change?.Walk ?? 0, leg.Ride.Bundle.Lag(leg.Ride.From), wanted)
            {
                Later = BoardOf(leg.Ride.Bundle).Times[^1] > wanted.To ? toGo : null,
            };
            toGo -= Riding(leg);
            waited += leg.Wait ?? 0;
        }
    }

    /// <summary>Evenly over the passengers, at times that are spread over their hour.</summary>
    private IEnumerable<(int Time, TimeRange Entering, List<Leg> Legs)> Follow(List<Flow> flows, TimeRange hour)
    {
        double Within(Flow flow) => flow.Passengers * hour.SecondsOf(flow.Start, flow.End) / (flow.End - flow.Start);
        var each = flows.Sum(Within) / Samples;
        var owed = each / 2;
        var fraction = 0.0;
        foreach (var flow in flows)
        {
            for (owed += Within(flow); owed >= each; owed -= each)
            {
                fraction = (fraction + JourneyTracer.GoldenRatio) % 1;
                var entering = new TimeRange(Math.Max(flow.Start, hour.From), Math.Min(flow.End, hour.To));
                var time = entering.From + (int)(fraction * (entering.To - entering.From));
                if (tracer.JourneyOf(flow, time) is [{ Wait: not null }, ..] legs)
                    yield return (time, entering, legs);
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
