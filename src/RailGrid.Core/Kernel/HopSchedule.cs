using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>
/// One timetable's hops in time order, each linked to the first train its passengers could change to. Reused between
/// timetables.
/// </summary>
internal sealed class HopSchedule(ArrivalTable demand, Call[][] patterns)
{
    private const int Never = int.MaxValue;

    /// <summary>Two digits of this size hold any time: 48 days of seconds.</summary>
    private const int MostDigits = 1 << 11;
    private readonly int[] walks = [.. demand.Model.Network.Stations.Select(station => Math.Max(1, station.Walk))];
    private readonly int[] nextSlot = new int[demand.LaneOf.Length];
    private readonly int[] lowDigits = new int[MostDigits];
    private readonly int[] highDigits = new int[MostDigits];
    private Entry[] unsorted = [];
    private int[] order = [];

    /// <summary>
    /// Times count from <see cref="ArrivalTable.Start"/>. A slot is a place on a station's departure board.
    /// </summary>
    internal struct Entry
    {
        public int Departure;
        public int Arrival;
        public int Dwell;
        public int Trip;
        public int Origin;
        public int Target;
        public int Slot;
        public int OnwardSlot;
    }

    public Entry[] Hops { get; private set; } = [];

    public int Count { get; private set; }

    /// <summary>The last arrival.</summary>
    public int Horizon { get; private set; }

    /// <summary>By station, and one more. An empty slot closes each station.</summary>
    public int[] FirstSlot { get; } = new int[demand.LaneOf.Length + 1];

    public int[] SlotTimes { get; private set; } = [];

    /// <summary>
    /// A power of two above the most slots that any hop looks ahead. The passes keep only this many rows a station,
    /// as a ring, which holds a whole day's work in the cache.
    /// </summary>
    public int Ring { get; private set; }

    public int[] Walks => walks;

    public Call LastCall(Departure trip) => patterns[trip.Pattern][^1].Shifted(trip.Time - demand.Start);

    public void Build(ReadOnlySpan<Departure> trips)
    {
        Reserve(trips);
        Collect(trips);
        Sort();
        Link();
    }

    private void Reserve(ReadOnlySpan<Departure> trips)
    {
        var hops = 0;
        var horizon = 0;
        foreach (var trip in trips)
        {
            hops += patterns[trip.Pattern].Length - 1;
            horizon = Math.Max(horizon, LastCall(trip).Arrival);
        }
        Horizon = horizon;
        if (hops < unsorted.Length)
            return;
        hops += hops / 4 + 1;
        unsorted = new Entry[hops];
        Hops = new Entry[hops];
        order = new int[hops];
        SlotTimes = new int[hops + walks.Length + Vector256<int>.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(ReadOnlySpan<Departure> trips)
    {
        var hops = unsorted;
        var perStation = FirstSlot;
        var count = 0;
        Array.Clear(perStation);
        for (var trip = 0; trip < trips.Length; trip++)
        {
            var calls = patterns[trips[trip].Pattern];
            var shift = trips[trip].Time - demand.Start;
            for (var i = 0; i + 1 < calls.Length; i++)
            {
                ref readonly Call from = ref calls[i];
                ref readonly Call to = ref calls[i + 1];
                if (from.Departure + shift < 0)
                    continue;
                ref var hop = ref hops[count];
                count++;
                hop.Departure = from.Departure + shift;
                hop.Arrival = to.Arrival + shift;
                hop.Dwell = from.Departure - from.Arrival;
                hop.Trip = trip;
                hop.Origin = from.Station;
                hop.Target = to.Station;
                perStation[from.Station + 1]++;
            }
        }
        Count = count;
    }

    /// <summary>A two-digit radix sort. It is stable, so trains that leave together keep the caller's order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort()
    {
        var bits = BitOperations.Log2((uint)Horizon) / 2 + 1;
        var mask = (1 << bits) - 1;
        Span<int> low = lowDigits.AsSpan(0, mask + 1);
        Span<int> high = highDigits.AsSpan(0, mask + 1);
        Span<int> byLow = order.AsSpan(0, Count);
        Span<Entry> from = unsorted.AsSpan(0, Count);
        Span<Entry> to = Hops;
        low.Clear();
        high.Clear();
        foreach (ref readonly var hop in from)
        {
            low[hop.Departure & mask]++;
            high[hop.Departure >> bits]++;
        }
        CountsToPlaces(low);
        CountsToPlaces(high);
        for (var n = 0; n < from.Length; n++)
        {
            ref var place = ref low[from[n].Departure & mask];
            byLow[place] = n;
            place++;
        }
        foreach (var n in byLow)
        {
            ref var place = ref high[from[n].Departure >> bits];
            to[place] = from[n];
            place++;
        }
    }

    /// <summary>Replaces each count with the sum of those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountsToPlaces(Span<int> counts)
    {
        var before = 0;
        foreach (ref var count in counts)
        {
            var own = count;
            count = before;
            before += own;
        }
    }

    /// <summary>One bit for each of eight slots whose train can be caught.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Catchable(ref int firstTime, Vector256<int> ready) =>
        Vector256.GreaterThanOrEqual(Vector256.LoadUnsafe(ref firstTime), ready).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link()
    {
        var times = SlotTimes;
        var next = nextSlot;
        var walk = walks;
        for (var station = 0; station < next.Length; station++)
        {
            FirstSlot[station + 1] += FirstSlot[station] + 1;
            next[station] = FirstSlot[station];
            times[FirstSlot[station + 1] - 1] = Never;
        }
        var hops = Hops.AsSpan(0, Count);
        foreach (ref var hop in hops)
        {
            ref var free = ref next[hop.Origin];
            var slot = free;
            free = slot + 1;
            hop.Slot = slot;
            times[slot] = hop.Departure;
            hop.OnwardSlot = next[hop.Target];
        }

        // Eight slots at a time: a scalar search here would miss a branch on nearly every hop.
        var farthest = 0;
        foreach (ref var hop in hops)
        {
            var ready = Vector256.Create(hop.Arrival + walk[hop.Target]);
            var slot = hop.OnwardSlot;
            var catchable = Catchable(ref times[slot], ready);
            while (catchable == 0)
            {
                slot += Vector256<int>.Count;
                catchable = Catchable(ref times[slot], ready);
            }
            slot += BitOperations.TrailingZeroCount(catchable);
            farthest |= slot - hop.OnwardSlot;
            hop.OnwardSlot = slot;
        }
        Ring = 2 << BitOperations.Log2((uint)farthest);
    }
}
