using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>One cycle's times as an ordinary timetable, and as the events of a whole period.</summary>
/// <param name="times">By event, in steps.</param>
internal sealed class RollOut(EventBuilder builder, EventNetwork network, int[] times)
{
    private readonly Cycle cycle = builder.Cycle;
    private readonly Dictionary<int, PeriodicActivity> reaching = network
        .Activities.Where(own => own.IsOfATrain)
        .ToDictionary(own => own.To);

    /// <summary>In the order of their names. The cycle starts at midnight, so a minute is one of the clock.</summary>
    public Trip[] Trips()
    {
        var trips =
            from train in builder.Trains
            let pattern = Held(train)
            from departure in Departures.Until(Seconds(train.Departure(0)), cycle.Seconds, cycle.Departures.To).Times()
            where cycle.Departures.Contains(departure)
            select pattern.TripAt(departure);
        return [.. trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)];
    }

    /// <summary>Train by train, each with its seconds into the period.</summary>
    public IEnumerable<(PeriodicEvent Event, int Seconds)> Events()
    {
        var period = cycle.Repeats * cycle.Seconds;
        foreach (var line in builder.Trains.GroupBy(train => train.Service))
        {
            var starts =
                from train in line
                from repeat in Enumerable.Range(0, cycle.Repeats)
                let start = Seconds(train.Departure(0)) + repeat * cycle.Seconds
                orderby start
                select (Pattern: Held(train), Start: start);
            foreach (var (number, (pattern, start)) in starts.Index())
            {
                var train = new PeriodicTrain(LineWay.Of(pattern), number + 1);
                foreach (var (call, next) in pattern.Calls.Zip(pattern.Calls.Skip(1)))
                {
                    yield return (new(call.Station, IsDeparture: true, train), (start + call.Departure) % period);
                    yield return (new(next.Station, IsDeparture: false, train), (start + next.Arrival) % period);
                }
            }
        }
    }

    private int Seconds(int @event) => builder.Seconds(@event, times[@event]);

    /// <summary>Its line with its own dwells.</summary>
    private Pattern Held(CycleTrain train)
    {
        int Until(int @event) =>
            builder.Seconds(reaching[@event], reaching[@event].Lower + network.Slack(reaching[@event], times));

        var calls = train.Pattern.Calls.ToArray();
        for (var call = 1; call <= train.LastCall; call++)
        {
            var arrival = calls[call - 1].Departure + Until(train.Arrival(call));
            var dwell = call < train.LastCall ? Until(train.Departure(call)) : 0;
            calls[call] = calls[call] with { Arrival = arrival, Departure = arrival + dwell };
        }
        return train.Pattern with { Calls = calls };
    }
}
