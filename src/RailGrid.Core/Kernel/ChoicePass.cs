using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>
/// The kernel's backward pass: <see cref="JourneyChoices"/> for all destinations at once, kept as one bit a lane.
/// </summary>
internal sealed class ChoicePass(ArrivalTable demand)
{
    private readonly VectorRows<ushort> shortBest = new(demand.Lanes);
    private readonly VectorRows<ushort> shortAboard = new(demand.Lanes);
    private readonly VectorRows<int> longBest = new(demand.Lanes);
    private readonly VectorRows<int> longAboard = new(demand.Lanes);

    /// <summary>
    /// By slot, in rows of <see cref="ArrivalTable.Words"/>: the destinations whose passengers want this train.
    /// </summary>
    public ulong[] Boards { get; private set; } = [];

    /// <summary>By hop: the destinations whose passengers change trains at its end.</summary>
    public ulong[] Changes { get; private set; } = [];

    public void Run(HopSchedule schedule, ReadOnlySpan<Departure> trips)
    {
        var words = schedule.SlotTimes.Length * demand.Words;
        if (Boards.Length < words)
        {
            Boards = new ulong[words];
            Changes = new ulong[words];
        }

        // Sixteen bits a lane halve the work. They suffice if the worst journey fits: the best never changes twice at a
        // station.
        var changeCost = demand.Model.Rules.ChangeCost;
        if (schedule.Horizon + (demand.LaneOf.Length + 2L) * changeCost < ushort.MaxValue)
            Run(schedule, trips, shortBest, shortAboard, (ushort)(ushort.MaxValue - changeCost));
        else
            Run(schedule, trips, longBest, longAboard, int.MaxValue - changeCost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T>(
        HopSchedule schedule,
        ReadOnlySpan<Departure> trips,
        VectorRows<T> best,
        VectorRows<T> aboard,
        T never
    )
        where T : unmanaged, IBinaryInteger<T>
    {
        var laneOf = demand.LaneOf;
        best.Reset(laneOf.Length * schedule.Ring, never);
        aboard.Reset(trips.Length, never);
        for (var trip = 0; trip < trips.Length; trip++)
        {
            var last = schedule.LastCall(trips[trip]);
            if (laneOf[last.Station] >= 0)
                aboard.Row(trip)[laneOf[last.Station]] = T.CreateTruncating(last.Arrival);
        }

        nint width = best.Width;
        nint ring = schedule.Ring;
        nint words = demand.Words;
        var change = Vector512.Create(T.CreateTruncating(demand.Model.Rules.ChangeCost));
        var unreachable = Vector512.Create(never);
        ref Vector512<T> bestRows = ref best.First;
        ref Vector512<T> aboardRows = ref aboard.First;
        ref ulong boardRows = ref MemoryMarshal.GetArrayDataReference(Boards);
        ref ulong changeRows = ref MemoryMarshal.GetArrayDataReference(Changes);
        var hops = schedule.Hops.AsSpan(0, schedule.Count);
        for (var n = hops.Length - 1; n >= 0; n--)
        {
            ref readonly var hop = ref hops[n];
            ref var train = ref Unsafe.Add(ref aboardRows, hop.Trip * width);
            ref var there = ref Unsafe.Add(ref bestRows, (hop.Target * ring + (hop.OnwardSlot & (ring - 1))) * width);
            ref var here = ref Unsafe.Add(ref bestRows, (hop.Origin * ring + (hop.Slot & (ring - 1))) * width);
            ref var after = ref Unsafe.Add(ref bestRows, (hop.Origin * ring + ((hop.Slot + 1) & (ring - 1))) * width);
            ref ulong boards = ref Unsafe.Add(ref boardRows, hop.Slot * words);
            ref ulong changes = ref Unsafe.Add(ref changeRows, n * words);
            for (nint v = 0; v < width; v++)
            {
                var leave = Unsafe.Add(ref there, v) + change;
                var stay = Unsafe.Add(ref train, v);
                var later = Unsafe.Add(ref after, v);
                var outcome = Vector512.Min(leave, stay);
                var off = Vector512.LessThan(leave, stay).ExtractMostSignificantBits();
                var isBest = Vector512.LessThanOrEqual(outcome, later);
                var on = (isBest & Vector512.LessThan(outcome, unreachable)).ExtractMostSignificantBits();
                Unsafe.Add(ref train, v) = outcome;
                Unsafe.Add(ref here, v) = Vector512.Min(outcome, later);
                Store<T>(ref boards, v, on);
                Store<T>(ref changes, v, off);
            }

            // Written now for the trip's previous hop: a scalar store just before that hop's vector load would stall
            // it.
            var lane = laneOf[hop.Origin];
            ref var cells = ref Unsafe.As<Vector512<T>, T>(ref train);
            if (lane >= 0)
                Unsafe.Add(ref cells, lane) = T.CreateTruncating(hop.Departure - hop.Dwell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(ref ulong row, nint vector, ulong bits)
    {
        if (Vector512<T>.Count == 16)
            Unsafe.Add(ref Unsafe.As<ulong, ushort>(ref row), vector) = (ushort)bits;
        else
            Unsafe.Add(ref Unsafe.As<ulong, uint>(ref row), vector) = (uint)bits;
    }
}
