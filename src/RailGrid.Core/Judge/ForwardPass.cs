using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static RailGrid.Core.DoubleLanes;

namespace RailGrid.Core;

/// <summary>
/// Loads the trains in time order. A group of passengers is a row of vectors, one lane a destination.
/// </summary>
internal sealed class ForwardPass(ArrivalRates rates, Loading total, JourneyChoices choices)
{
    private readonly int width = choices.Bytes;

    // By station: those who came from the street, and those who changed here and were left behind.
    private readonly PlatformQueues?[] fresh = new PlatformQueues[rates.LaneOf.Length];
    private readonly PlatformQueues?[] leftChanging = new PlatformQueues[rates.LaneOf.Length];

    /// <summary>By a train's first trip, while it runs.</summary>
    private readonly Vector512<double>[]?[] trains = new Vector512<double>[total.Trains.Length][];

    /// <summary>By hop: those on their way to it from another train.</summary>
    private readonly Vector512<double>[]?[] connecting = new Vector512<double>[total.Hops.Length][];

    /// <summary>Rows are used again, so that the few in use at any moment stay in the cache.</summary>
    private readonly Stack<Vector512<double>[]> spare = new();

    private readonly byte[] unplaced = new byte[choices.Bytes];
    private readonly byte[] placed = new byte[choices.Bytes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Loading Run()
    {
        var hops = total.Hops;
        var lastArrival = new int[total.Trains.Length];
        var hopsLeft = new int[total.Trains.Length];
        foreach (ref readonly var hop in hops.AsSpan())
            hopsLeft[choices.TrainOf[hop.Trip]]++;

        for (var n = 0; n < hops.Length; n++)
        {
            var hop = hops[n];
            var first = choices.TrainOf[hop.Trip];
            var train = trains[first] ?? EmptyRow();
            trains[first] = train;
            var load = Board(n, hop, train);
            total.Loads[n] = load;

            var staying = load.Riding - load.Boarded;
            var dwell = hop.Departure - lastArrival[first];
            var run = hop.Arrival - hop.Departure;
            total.Ride += staying * dwell + load.Riding * run;
            total.Crowded += total.Trains[hop.Trip].CrowdedSeconds(staying, dwell, load.Riding, run);
            lastArrival[first] = hop.Arrival;
            Alight(n, hop, train);

            hopsLeft[first]--;
            if (hopsLeft[first] == 0)
                spare.Push(train);
        }

        return total;
    }

    /// <summary>
    /// After the run: the quickest times from where passengers set out, less those from where they were stranded.
    /// </summary>
    public double Covered(QuickestRides quickest)
    {
        double seconds = 0;
        for (var station = 0; station < fresh.Length; station++)
        {
            if (fresh[station] is not { } entered)
                continue;
            var times = quickest.From(station);
            foreach (var (lane, destination) in rates.Destinations.Index())
                seconds += (entered.Boarded(lane) - (leftChanging[station]?.Waiting(lane) ?? 0)) * times[destination];
        }
        return seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Count(Vector512<double>[] group)
    {
        var count = Vector512<double>.Zero;
        foreach (var some in group)
            count += some;
        return Sum(count);
    }

    private Vector512<double>[] EmptyRow()
    {
        if (!spare.TryPop(out var row))
            return new Vector512<double>[width];
        Array.Clear(row);
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HopLoad Board(int n, in Hop hop, Vector512<double>[] train)
    {
        var wanted = choices.Boarding(n);
        var entering = fresh[hop.Origin] ?? new PlatformQueues(width);
        fresh[hop.Origin] = entering;
        entering.FollowRates(rates.StepsFrom(hop.Origin), hop.Departure);
        var crowd = entering.Meet(hop.Departure, wanted, out var waited);
        total.OriginWait += waited;

        var changers = leftChanging[hop.Origin];
        if (changers is not null)
        {
            crowd += changers.Meet(hop.Departure, wanted, out waited);
            total.TransferWait += waited;
        }

        var arriving = connecting[n];
        crowd += arriving is null ? 0 : Count(arriving);
        var staying = Count(train);
        if (crowd <= 0)
            return new HopLoad(staying, 0, 0);

        var share = Math.Min(1, Math.Max(0, total.Trains[hop.Trip].Capacity - staying) / crowd);
        entering.Board(wanted, share, train);
        changers?.Board(wanted, share, train);
        if (arriving is not null)
            BoardConnecting(hop, arriving, share, train);
        return new HopLoad(staying + share * crowd, share * crowd, (1 - share) * crowd);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoardConnecting(in Hop hop, Vector512<double>[] group, double share, Vector512<double>[] train)
    {
        for (var v = 0; v < train.Length; v++)
            train[v] += group[v] * share;

        // Most stations never leave anyone behind who changes there, and need no queues for them.
        if (share < 1 && leftChanging[hop.Origin] is null)
        {
            var queues = new PlatformQueues(width);
            queues.Meet(hop.Departure, default, out _);
            leftChanging[hop.Origin] = queues;
        }

        total.TransferWait += leftChanging[hop.Origin]?.Join(group, 1 - share) ?? 0;
        spare.Push(group);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Alight(int n, in Hop hop, Vector512<double>[] train)
    {
        var arrived = rates.LaneOf[hop.Target];
        if (arrived >= 0)
        {
            ref var there = ref MemoryMarshal.Cast<Vector512<double>, double>(train.AsSpan())[arrived];
            total.Served += there;
            there = 0;
        }

        var changing = choices.Changing(n);
        if (!changing.ContainsAnyExcept((byte)0))
            return;
        for (var v = 0; v < train.Length; v++)
            unplaced[v] = (byte)(changing[v] & Occupied(train[v]));

        for (var turn = 0; unplaced.AsSpan().ContainsAnyExcept((byte)0); turn++)
        {
            var onward = choices.Onward(n, turn, unplaced, placed);
            if (placed.AsSpan().ContainsAnyExcept((byte)0))
                Transfer(n, onward, train);
        }
    }

    /// <summary>Sends those who have just been placed from one hop to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer(int from, int to, Vector512<double>[] train)
    {
        var group = connecting[to] ?? EmptyRow();
        connecting[to] = group;
        var count = Vector512<double>.Zero;
        for (var v = 0; v < train.Length; v++)
        {
            var leaving = Only(placed[v], train[v]);
            train[v] -= leaving;
            group[v] += leaving;
            count += leaving;
        }

        var change = new Change(from, to, choices.Walk(from, to), Sum(count));
        total.Changes.Add(change);
        total.Transfers += change.Passengers;
        total.Walk += change.Passengers * change.Walk;
        total.TransferWait += change.Passengers * (total.Hops[to].Departure - total.Hops[from].Arrival - change.Walk);
    }
}
