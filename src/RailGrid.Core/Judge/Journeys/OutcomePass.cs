using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static RailGrid.Core.DoubleLanes;

namespace RailGrid.Core;

/// <summary>
/// Finds whose time the judge has added up. All who want a train share its room alike, so what becomes of a passenger
/// depends only on where they are and where they are going. One backward pass over the loaded trains gives that, for
/// eight destinations at once.
/// </summary>
internal sealed class OutcomePass(ArrivalRates rates, JourneyChoices choices, Loading loading)
{
    /// <summary>Fewer passengers than this are rounding, and have no mean journey.</summary>
    private const double Nobody = 1e-9;

    private static readonly int Lanes = Vector512<double>.Count;

    private readonly DepartureBoards boards = choices.Boards;

    /// <summary>By slot: for one who is on the platform before it.</summary>
    private readonly Outcome[] waiting = new Outcome[choices.Boards.Times.Length];

    /// <summary>
    /// By slot: for one who has walked straight to its train. Empty if all walks at a station are alike.
    /// </summary>
    private readonly Outcome[] trying = new Outcome[choices.HasUnevenWalks ? choices.Boards.Times.Length : 0];

    /// <summary>By a train's first trip: for one who stays aboard.</summary>
    private readonly Outcome[] aboard = new Outcome[choices.TrainOf.Length];

    /// <param name="today">If it is given, those who come too late for its last journeys are left out.</param>
    public JourneyTable Run(Flow[] flows, TimeRange period, JourneyTable? today)
    {
        var table = new JourneyTable(rates.LaneOf.Length, period, rates.Destinations);
        foreach (var block in Enumerable.Range(0, flows.Length).GroupBy(flow => LaneOf(flows[flow]) / Lanes))
        {
            Settle(block.Key, table);
            foreach (var flow in block)
                Add(today?.InTime(flows[flow], LaneOf(flows[flow])) ?? flows[flow], table);
        }
        return table;
    }

    private int LaneOf(in Flow flow) => rates.LaneOf[flow.Destination];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int block, JourneyTable table)
    {
        var reached = new byte[table.Stations];
        Array.Clear(aboard);
        for (var n = loading.Hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref loading.Hops[n];
            ref var riding = ref aboard[choices.TrainOf[hop.Trip]];
            var changing = choices.Changing(n)[block];
            if (changing != 0)
                riding = Outcome.Either(changing, AfterChanging(n, block), riding);
            var lane = rates.LaneOf[hop.Target] - block * Lanes;
            if ((uint)lane < Lanes)
                riding = Outcome.Either((byte)(1 << lane), Outcome.At(hop.Arrival), riding);

            var slot = boards.SlotOf[n];
            var (_, boarded, left) = loading.Loads[n];
            var tried = left > 0 ? Outcome.Mix(boarded / (boarded + left), riding, waiting[slot + 1]) : riding;
            waiting[slot] = Outcome.Either(choices.Boarding(n)[block], tried, waiting[slot + 1]);
            if (trying.Length > 0)
                trying[slot] = tried;

            for (var last = choices.Boarding(n)[block] & ~reached[hop.Origin]; last != 0; last &= last - 1)
            {
                if (block * Lanes + int.TrailingZeroCount(last) is var own && own < rates.Destinations.Length)
                    table.LastChances[hop.Origin, own] = hop.Departure;
            }
            reached[hop.Origin] |= choices.Boarding(n)[block];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Outcome AfterChanging(int hop, int block)
    {
        var outcome = waiting[choices.FirstCertain(hop)];
        var earlier = choices.EarlierChoices(hop);
        for (var lane = 0; lane < Lanes && !earlier.IsEmpty; lane++)
        {
            if (earlier[block * Lanes + lane] is >= 0 and var slot)
                outcome = Outcome.Either((byte)(1 << lane), trying[slot], outcome);
        }
        return outcome;
    }

    /// <summary>Hour by hour, and within each, those who come between one departure and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in Flow flow, JourneyTable table)
    {
        var lane = LaneOf(flow);
        var rate = flow.Passengers / (flow.End - flow.Start);
        var slot = boards.FirstFrom(flow.Origin, flow.Start);
        for (var from = flow.Start; from < flow.End; )
        {
            var hour = from / Clock.Hour;
            var end = Math.Min(flow.End, (hour + 1) * Clock.Hour);
            double passengers = 0;
            double seconds = 0;
            while (from < end)
            {
                var until = Math.Min(end, boards.Times[slot]);
                var come = rate * (until - from);
                var chance = waiting[slot].Chance[lane % Lanes];
                passengers += come * chance;
                seconds += come * (waiting[slot].Arrival[lane % Lanes] - chance * 0.5 * (from + until));
                slot += until == boards.Times[slot] ? 1 : 0;
                from = until;
            }
            if (passengers > Nobody)
                table.Add(flow.Origin, hour, lane, passengers, seconds);
        }
    }

    /// <param name="Chance">Of getting there at all.</param>
    /// <param name="Arrival">The mean time of that, multiplied by its chance.</param>
    private readonly record struct Outcome(Vector512<double> Chance, Vector512<double> Arrival)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Outcome At(int time) => new(Vector512<double>.One, Vector512.Create((double)time));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Outcome Either(byte lanes, in Outcome these, in Outcome others) =>
            new(
                Only(lanes, these.Chance) | Only((byte)~lanes, others.Chance),
                Only(lanes, these.Arrival) | Only((byte)~lanes, others.Arrival)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Outcome Mix(double share, in Outcome some, in Outcome rest) =>
            new(some.Chance * share + rest.Chance * (1 - share), some.Arrival * share + rest.Arrival * (1 - share));
    }
}
