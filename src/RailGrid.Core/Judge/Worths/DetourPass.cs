using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// What passengers would lose without each trip, if all trains had room. It is the judge's backward pass, with a
/// fallback kept for each trip of each best journey. So one pass for a destination answers for every trip at once.
/// </summary>
internal sealed class DetourPass(PassengerModel model, JourneyChoices choices, Hop[] hops, int trips)
{
    private readonly PassengerRules rules = model.Rules;
    private readonly DepartureBoards boards = choices.Boards;

    /// <summary>By slot: for one who is on the platform before it.</summary>
    private readonly Fallbacks[] waiting = new Fallbacks[choices.Boards.Times.Length];

    /// <summary>By slot: for one who boards its train. Empty if all walks at a station are alike.</summary>
    private readonly Fallbacks[] boarding = new Fallbacks[choices.HasUnevenWalks ? choices.Boards.Times.Length : 0];

    /// <summary>By a train's first trip.</summary>
    private readonly Fallbacks[] aboard = new Fallbacks[trips];

    private readonly double[] seconds = new double[trips];
    private readonly double riding = model.Rules.RideWeight + model.Rules.ExcessRideWeight;

    /// <summary>By trip.</summary>
    public double[] Seconds(Flow[] flows)
    {
        Array.Fill(waiting, Fallbacks.Of(Onward.None));
        foreach (var bound in flows.GroupBy(flow => flow.Destination))
        {
            Settle(bound.Key);
            foreach (var flow in bound)
                Add(flow);
        }

        return seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int destination)
    {
        Array.Fill(aboard, Fallbacks.Of(Onward.None));
        for (var n = hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref hops[n];
            ref var staying = ref aboard[choices.TrainOf[hop.Trip]];
            if (hop.Target == destination)
                staying = Fallbacks.Of(new Onward(hop.Arrival, n, (float)(riding * hop.Arrival)));
            else
                OrChange(ref staying, n);
            if (staying.Best.Exists)
                staying.Ride(hop.Trip);
            var slot = boards.SlotOf[n];
            ref var platform = ref waiting[slot];
            platform = staying;
            platform.Best = platform.Best with { FirstHop = n };
            for (var place = 0; place < platform.Count; place++)
                platform.Without[place] = platform.Without[place] with { FirstHop = n };
            if (boarding.Length > 0)
                boarding[slot] = platform;
            platform.Or(waiting[slot + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OrChange(ref Fallbacks staying, int hop)
    {
        var earlier = choices.AlsoCatchable(hop);
        for (var at = earlier.Length - 1; at >= 0; at--)
            OrChange(ref staying, hop, boarding[earlier[at]]);
        OrChange(ref staying, hop, waiting[choices.FirstCertain(hop)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OrChange(ref Fallbacks staying, int hop, in Fallbacks platform)
    {
        if (!platform.Best.Exists)
            return;
        var changing = platform;
        changing.Best = AfterChanging(hop, platform.Best);
        for (var place = 0; place < changing.Count; place++)
            changing.Without[place] = AfterChanging(hop, platform.Without[place]);
        staying.Or(changing);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Onward AfterChanging(int hop, in Onward way)
    {
        if (!way.Exists)
            return way;
        var wait = hops[way.FirstHop].Departure - hops[hop].Arrival - choices.Walk(hop, way.FirstHop);
        var lost = (rules.TransferWeight - riding) * wait + rules.TransferWeight * rules.TransferPenalty;
        return new Onward(way.Arrival + rules.ChangeCost, way.FirstHop, (float)(way.Lost + lost));
    }

    /// <summary>Those who come between one departure and the next all do the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Flow flow)
    {
        var rate = flow.Passengers / (flow.End - flow.Start);
        var quickest = rules.ExcessRideWeight * (model.Quickest?.From(flow.Origin)[flow.Destination] ?? 0);
        double Lost(in Onward way, double entered) =>
            way.Exists
                ? way.Lost + (1 - riding) * hops[way.FirstHop].Departure - entered - quickest
                : rules.UnservedPenalty;
        var slot = boards.FirstFrom(flow.Origin, flow.Start);
        for (var from = flow.Start; from < flow.End && boards.Times[slot] != DepartureBoards.Never; slot++)
        {
            var until = Math.Min(flow.End, boards.Times[slot]);
            var entered = 0.5 * (from + until);
            ref readonly var ways = ref waiting[slot];
            for (var place = 0; place < ways.Count; place++)
            {
                seconds[ways.Trips[place]] +=
                    rate * (until - from) * (Lost(ways.Without[place], entered) - Lost(ways.Best, entered));
            }

            from = until;
        }
    }
}
