using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>Where one fleet's trains turn at a station.</summary>
/// <param name="Layovers">The activity from each arrival to each departure.</param>
internal sealed record Terminus(int Station, Fleet Fleet, int[] Arrivals, int[] Departures, int[,] Layovers)
{
    /// <param name="joined">The events of through trains.</param>
    public static Terminus[] AddAll(Scenario scenario, EventBuilder builder, HashSet<int> joined)
    {
        var ends =
            from train in builder.Trains
            from own in new[] { train.Departure(0), train.Arrival(train.LastCall) }
            where !joined.Contains(own)
            group own by (builder.Events[own].Station, Fleet: scenario.Operating.Fleets.Of(train.Pattern));
        return [.. ends.Select(end => Add(end.Key.Station, end.Key.Fleet, end, builder))];
    }

    private static Terminus Add(int station, Fleet fleet, IEnumerable<int> events, EventBuilder builder)
    {
        int[] arrivals = [.. events.Where(own => !builder.Events[own].IsDeparture)];
        int[] departures = [.. events.Except(arrivals)];
        var layovers = new int[arrivals.Length, departures.Length];
        for (var came = 0; came < arrivals.Length; came++)
        {
            for (var goes = 0; goes < departures.Length; goes++)
            {
                layovers[came, goes] = builder.Free(
                    ActivityKind.Other,
                    arrivals[came],
                    departures[goes],
                    fleet.Turnaround
                );
            }
        }
        return new Terminus(station, fleet, arrivals, departures, layovers);
    }
}

/// <summary>
/// Turns each trainset as soon as it can be, as passengers take the quickest way. A fleet is then the time that its
/// trains run and stand, over the cycle. One a thread.
/// </summary>
internal sealed class Termini(Groups groups, EventBuilder builder, Terminus[] all, PlatformLoads platforms)
{
    private readonly int[] ofTrains =
    [
        .. groups.Network.Activities.Index().Where(own => own.Item.IsOfATrain).Select(own => own.Index),
    ];

    /// <summary>The activities of the last <see cref="Turn"/>.</summary>
    private readonly List<int> layovers = [];

    /// <summary>A departure's place, or the complement of an arrival's, which so comes first in a tie.</summary>
    private readonly List<(int Time, int Place)> moments = [];
    private readonly Stack<int> ready = new();

    public (double Trainsets, int Faults) Turn(int[] times)
    {
        layovers.Clear();
        platforms.Clear();
        long seconds = 0;
        foreach (var activity in ofTrains)
        {
            var lasts = Seconds(activity, times);
            var own = groups.Network.Activities[activity];
            seconds += lasts;
            if (own.Kind == ActivityKind.Wait)
                platforms.AddCall(groups.Network.Events[own.From].Station, TimeOf(own.From, times), lasts);
        }

        foreach (var terminus in all)
        {
            var first = layovers.Count;
            Pair(terminus, times);
            for (var turn = first; turn < layovers.Count; turn++)
            {
                var lasts = Seconds(layovers[turn], times);
                seconds += lasts;
                platforms.AddLayover(terminus, TimeOf(groups.Network.Activities[layovers[turn]].From, times), lasts);
            }
        }
        return ((double)seconds / builder.Cycle.Seconds, platforms.Faults());
    }

    /// <param name="price">Of a trainset.</param>
    public void Weigh(Weights weights, double price)
    {
        var ofAStep = (float)(price / groups.Period);
        foreach (var activity in ofTrains)
            weights.Linear[activity] += ofAStep;
        foreach (var activity in layovers)
            weights.Linear[activity] += ofAStep;
    }

    private int TimeOf(int @event, int[] times) => builder.Seconds(@event, groups.TimeOf(@event, times));

    private int Seconds(int activity, int[] times)
    {
        var own = groups.Network.Activities[activity];
        return builder.Seconds(own, own.Lower + groups.Slack(groups.Links[activity], times));
    }

    /// <summary>
    /// As brackets are matched, and twice round, so that a late arrival finds the next cycle's departure.
    /// </summary>
    private void Pair(Terminus terminus, int[] times)
    {
        moments.Clear();
        ready.Clear();
        for (var came = 0; came < terminus.Arrivals.Length; came++)
        {
            moments.Add(
                ((TimeOf(terminus.Arrivals[came], times) + terminus.Fleet.Turnaround) % builder.Cycle.Seconds, ~came)
            );
        }

        for (var goes = 0; goes < terminus.Departures.Length; goes++)
            moments.Add((TimeOf(terminus.Departures[goes], times), goes));
        moments.Sort();

        var count = moments.Count;
        for (var at = 0; at < moments.Count; at++)
        {
            var place = moments[at].Place;
            if (place < 0)
                ready.Push(~place);
            else if (ready.TryPop(out var came))
                layovers.Add(terminus.Layovers[came, place]);
            else if (at < count)
                moments.Add(moments[at]);
        }
    }
}
