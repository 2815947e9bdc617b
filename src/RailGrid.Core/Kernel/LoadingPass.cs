using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static RailGrid.Core.FloatLanes;

namespace RailGrid.Core;

/// <summary>
/// The kernel's forward pass, in floats. It keeps no clock for each queue: total waiting is the sum of all boarding
/// times less the sum of all arrival times, so a hop only adds up who boards.
/// </summary>
/// <param name="accommodation">By pattern.</param>
/// <param name="risks">Null if every train is on time.</param>
internal sealed class LoadingPass(ArrivalTable demand, Accommodation[] accommodation, RiskPass? risks)
{
    /// <summary>Hops by which a fetch from memory precedes its use.</summary>
    private const int LookAhead = 4;
    private readonly VectorRows<float> trains = new(demand.Lanes);
    private readonly VectorRows<float> boarded = new(demand.Lanes);
    private readonly VectorRows<float> changing = new(demand.Lanes);
    private readonly VectorRows<float> walking = new(demand.Lanes);
    private readonly VectorRows<float> scratch = new(demand.Lanes);
    private readonly bool[] isInterchange = new bool[demand.LaneOf.Length];

    // One bit a destination: by station, who may be waiting; by trip, who may be aboard.
    private readonly ulong[] waiting = new ulong[demand.Travelled.Length];
    private ulong[] carried = [];
    private float[] onboard = [];
    private Accommodation[] roomOfTrip = [];
    private double originWait;
    private double transferWait;
    private double transfers;
    private double walk;
    private double quickest;

    public PassengerTime Run(HopSchedule schedule, ChoicePass choices, ReadOnlySpan<Departure> departures)
    {
        var trips = departures.Length;
        trains.Reset(trips, 0);
        boarded.Reset(isInterchange.Length, 0);
        changing.Reset(isInterchange.Length, 0);
        walking.Reserve(isInterchange.Length * schedule.Ring);
        scratch.Reserve(1);
        if (onboard.Length < trips)
        {
            onboard = new float[2 * trips];
            roomOfTrip = new Accommodation[2 * trips];
            carried = new ulong[2 * trips * demand.Words];
        }
        for (var trip = 0; trip < trips; trip++)
            roomOfTrip[trip] = accommodation[departures[trip].Pattern];
        demand.Travelled.CopyTo(waiting, 0);
        Array.Clear(carried);
        Array.Clear(onboard);
        Array.Clear(isInterchange);
        originWait = 0;
        transferWait = 0;
        transfers = 0;
        walk = 0;
        quickest = 0;

        var (served, ride, crowded) = Load(schedule, choices);
        for (var station = 0; station < isInterchange.Length; station++)
            CloseQueues(schedule, choices, station);
        var unserved = Math.Max(0, demand.Model.Rates.Passengers - served);
        var lost = demand.Model.Rules.PassengerMinutes(
            originWait,
            transferWait,
            transfers,
            unserved,
            ride + walk,
            quickest,
            crowded
        );
        var waited = originWait + transferWait;
        return new PassengerTime(lost, (waited + ride + walk) / 60, waited / 60);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Served, double Ride, double Crowded) Load(HopSchedule schedule, ChoicePass choices)
    {
        nint width = trains.Width;
        nint words = demand.Words;
        var edges = demand.Edges;
        var laneOf = demand.LaneOf;
        var aboard = onboard;
        ref var trainCells = ref Unsafe.As<Vector512<float>, float>(ref trains.First);
        ref ulong boardRows = ref MemoryMarshal.GetArrayDataReference(choices.Boards);
        ref ulong changeRows = ref MemoryMarshal.GetArrayDataReference(choices.Changes);
        ref ulong waitingRows = ref MemoryMarshal.GetArrayDataReference(waiting);
        ref ulong carriedRows = ref MemoryMarshal.GetArrayDataReference(carried);
        var hops = schedule.Hops.AsSpan(0, schedule.Count);
        double served = 0;
        double ride = 0;
        double crowded = 0;
        var edge = 0;
        for (var n = 0; n < hops.Length; n++)
        {
            ref readonly var hop = ref hops[n];
            while (edges[edge + 1] <= hop.Departure)
                edge++;
            if (demand.OutgrowsCache && n + LookAhead < hops.Length)
                demand.Prefetch(edge, hops[n + LookAhead].Origin);
            ref ulong boards = ref Unsafe.Add(ref boardRows, hop.Slot * words);
            ref ulong changes = ref Unsafe.Add(ref changeRows, n * words);
            ref ulong queues = ref Unsafe.Add(ref waitingRows, hop.Origin * words);
            ref ulong carries = ref Unsafe.Add(ref carriedRows, hop.Trip * words);

            // At an interchange, those who have walked over must join the queue even if nobody wants this train.
            ulong boarding = isInterchange[hop.Origin] ? 1UL : 0;
            ulong alighting = 0;
            for (nint w = 0; w < words; w++)
            {
                var wanted = Unsafe.Add(ref boards, w) & Unsafe.Add(ref queues, w);
                boarding |= wanted;
                wanted |= Unsafe.Add(ref carries, w);
                alighting |= wanted & Unsafe.Add(ref changes, w);
                Unsafe.Add(ref carries, w) = wanted & ~Unsafe.Add(ref changes, w);
            }

            var staying = aboard[hop.Trip];
            var riding = staying;
            if (boarding != 0)
            {
                var room = float.MaxNative(0, (float)roomOfTrip[hop.Trip].Capacity - staying);
                riding += Board(hop, edge, schedule.Ring, ref boards, ref queues, room);
            }
            ride += staying * hop.Dwell + riding * (hop.Arrival - hop.Departure);
            crowded += roomOfTrip[hop.Trip].CrowdedSeconds(staying, hop.Dwell, riding, hop.Arrival - hop.Departure);
            var lane = laneOf[hop.Target];
            if (lane >= 0)
            {
                ref var there = ref Unsafe.Add(ref trainCells, hop.Trip * width * Vector512<float>.Count + lane);
                served += there;
                riding -= there;
                there = 0;
                Unsafe.Add(ref carries, lane >> 6) &= ~(1UL << lane);
            }
            if (alighting != 0)
                riding -= Alight(hop, schedule, choices, ref Unsafe.As<ulong, ushort>(ref changes));
            aboard[hop.Trip] = riding;
        }
        return (served, ride, crowded);
    }

    /// <summary>
    /// Returns how many get on. Skipping the vectors in which nobody does costs as much in missed branches as it saves.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private float Board(in HopSchedule.Entry hop, int edge, int ring, ref ulong boards, ref ulong queues, float room)
    {
        nint width = trains.Width;
        nint words = demand.Words;
        ref var bits = ref Unsafe.As<ulong, ushort>(ref boards);

        var row = demand.RowAt[edge * isInterchange.Length + hop.Origin];
        var span = Vector512.Create((float)(hop.Departure - demand.RowStart[row]));
        ref Vector512<float> rate = ref Unsafe.Add(ref demand.Rate.First, row * width);
        ref Vector512<float> arrived = ref Unsafe.Add(ref demand.Arrived.First, row * width);
        ref Vector512<float> gone = ref Unsafe.Add(ref boarded.First, hop.Origin * width);
        ref Vector512<float> train = ref Unsafe.Add(ref trains.First, hop.Trip * width);
        ref var wanting = ref scratch.First;
        var total = Vector512<float>.Zero;
        for (nint v = 0; v < width; v++)
        {
            var queue = Unsafe.Add(ref rate, v) * span + Unsafe.Add(ref arrived, v) - Unsafe.Add(ref gone, v);
            var wanted = Only(Unsafe.Add(ref bits, v), queue);
            Unsafe.Add(ref wanting, v) = wanted;
            total += wanted;
        }
        var fresh = Sum(total);
        var (share, changers) = isInterchange[hop.Origin]
            ? BoardChangers(hop, ring, ref bits, fresh, room)
            : (Share(room, fresh), 0f);
        for (nint v = 0; v < width; v++)
        {
            var boarding = Unsafe.Add(ref wanting, v) * share;
            Unsafe.Add(ref gone, v) += boarding;
            Unsafe.Add(ref train, v) += boarding;
        }
        originWait += (double)(share * fresh) * hop.Departure;

        // Once nobody more will come, a queue that was emptied stays empty, and the run-out after the period costs
        // little. No branch: it would wait for the division, and so would every hop after this one.
        var isEmptied = (row == demand.LastRow[hop.Origin]) & (share == 1) & !isInterchange[hop.Origin];
        var emptied = (ulong)-(long)(isEmptied ? 1 : 0);
        for (nint w = 0; w < words; w++)
            Unsafe.Add(ref queues, w) &= ~(Unsafe.Add(ref boards, w) & emptied);
        return share * fresh + changers;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Share(float room, float crowd) => float.MinNative(1, room / float.MaxNative(crowd, 1e-20f));

    /// <summary>Boards those who changed here, and returns the share of the whole crowd that fits.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private (float Share, float Changers) BoardChangers(
        in HopSchedule.Entry hop,
        int ring,
        ref ushort boards,
        float fresh,
        float room
    )
    {
        nint width = trains.Width;
        ref Vector512<float> queue = ref Unsafe.Add(ref changing.First, hop.Origin * width);
        ref Vector512<float> train = ref Unsafe.Add(ref trains.First, hop.Trip * width);
        ref var walked = ref Unsafe.Add(ref walking.First, (hop.Origin * ring + (hop.Slot & (ring - 1))) * width);
        var total = Vector512<float>.Zero;
        for (nint v = 0; v < width; v++)
        {
            var queuing = Unsafe.Add(ref queue, v) + Unsafe.Add(ref walked, v);
            Unsafe.Add(ref queue, v) = queuing;
            total += Only(Unsafe.Add(ref boards, v), queuing);
            Unsafe.Add(ref walked, v) = Vector512<float>.Zero;
        }
        var changers = Sum(total);
        var share = Share(room, fresh + changers);
        for (nint v = 0; v < width; v++)
        {
            var boarding = Only(Unsafe.Add(ref boards, v), Unsafe.Add(ref queue, v)) * share;
            Unsafe.Add(ref queue, v) -= boarding;
            Unsafe.Add(ref train, v) += boarding;
        }
        transferWait += (double)(share * changers) * hop.Departure;
        return (share, share * changers);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private float Alight(in HopSchedule.Entry hop, HopSchedule schedule, ChoicePass choices, ref ushort changes)
    {
        nint width = trains.Width;
        ref Vector512<float> train = ref Unsafe.Add(ref trains.First, hop.Trip * width);
        ref Vector512<float> off = ref scratch.First;
        var total = Vector512<float>.Zero;
        for (nint v = 0; v < width; v++)
        {
            var changers = Only(Unsafe.Add(ref changes, v), Unsafe.Add(ref train, v));
            Unsafe.Add(ref off, v) = changers;
            total += changers;
        }
        if (total == Vector512<float>.Zero)
            return 0;

        // Most stations never see a change, so their rows are neither cleared nor read.
        ref var ring = ref Unsafe.Add(ref walking.First, hop.Target * schedule.Ring * width);
        if (!isInterchange[hop.Target])
        {
            MemoryMarshal.CreateSpan(ref ring, schedule.Ring * (int)width).Clear();
            waiting.AsSpan(hop.Target * demand.Words, demand.Words).Fill(ulong.MaxValue);
            isInterchange[hop.Target] = true;
        }
        ref var walkers = ref Unsafe.Add(ref ring, (hop.OnwardSlot & (schedule.Ring - 1)) * width);
        for (nint v = 0; v < width; v++)
        {
            Unsafe.Add(ref train, v) -= Unsafe.Add(ref off, v);
            Unsafe.Add(ref walkers, v) += Unsafe.Add(ref off, v);
        }
        var leaving = Sum(total);
        transfers += leaving;
        walk += (double)leaving * schedule.Walks[hop.Target];
        transferWait -= (double)leaving * (hop.Arrival + schedule.Walks[hop.Target]);
        if (risks is not null)
            transferWait += risks.ExtraWait(hop, schedule, choices, scratch);
        return leaving;
    }

    /// <summary>Settles each destination's waiting at the last train that its passengers wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseQueues(HopSchedule schedule, ChoicePass choices, int station)
    {
        ReadOnlySpan<ushort> boards = MemoryMarshal.Cast<ulong, ushort>(choices.Boards.AsSpan());
        ReadOnlySpan<ushort> queues = MemoryMarshal.Cast<ulong, ushort>(waiting.AsSpan());
        var width = trains.Width;
        var stride = 4 * demand.Words;
        var edges = demand.Edges;
        var lastRow = demand.LastRow[station];
        var total = Vector512<float>.Zero;
        for (var v = 0; v < width; v++)
        {
            var gone = Unsafe.Add(ref boarded.First, station * width + v);
            var stranded = Unsafe.Add(ref changing.First, station * width + v);
            quickest += demand.QuickestFor(gone - stranded, station, v);
            uint open = queues[station * stride + v];
            var waitedInAll = Unsafe.Add(ref demand.Waited.First, lastRow * width + v);
            total += Only(~open, waitedInAll - gone * demand.RowStart[lastRow]);
            var edge = edges.Length - 2;
            var lastSlot = schedule.FirstSlot[station + 1] - 2;
            for (var slot = lastSlot; open != 0 && slot >= schedule.FirstSlot[station]; slot--)
            {
                var last = boards[slot * stride + v] & open;
                if (last == 0)
                    continue;
                open &= ~last;
                var time = schedule.SlotTimes[slot];
                while (edges[edge] > time)
                    edge--;
                var row = demand.RowAt[edge * isInterchange.Length + station];
                total += Only(last, demand.WaitedBy(time, row, v) - gone * time);
                if (isInterchange[station])
                    transferWait += (double)Sum(Only(last, stranded)) * time;
            }
        }
        originWait += Sum(total);
    }
}
