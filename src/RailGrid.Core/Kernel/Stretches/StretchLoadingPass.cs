using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static RailGrid.Core.FloatLanes;

namespace RailGrid.Core;

/// <summary>Who reaches the end of a stretch and goes on.</summary>
/// <param name="Rows">
/// By hop of its last section: a row of those who stay aboard, and a row of those who change.
/// </param>
internal readonly record struct Outflow(StretchTrains Trains, Vector512<float>[] Rows);

/// <summary><see cref="LoadingPass"/> for one stretch, with the same way of adding up waits.</summary>
/// <param name="accommodation">By pattern.</param>
internal sealed class StretchLoadingPass(ArrivalTable demand, Accommodation[] accommodation)
{
    private readonly VectorRows<float> trainRows = new(demand.Lanes);

    /// <summary>
    /// Of one station: those who have boarded so far, who want the next train, and who wait to change.
    /// </summary>
    private readonly VectorRows<float> platform = new(demand.Lanes);

    private readonly VectorRows<float> outflow = new(demand.Lanes);

    /// <summary>By hop: those who have changed in time for it, on this section and on the next.</summary>
    private VectorRows<float> walkedHere = new(demand.Lanes);
    private VectorRows<float> walkedThere = new(demand.Lanes);
    private bool hasChangers;
    private float[] onboard = [];
    private double originWait;
    private double transferWait;
    private double transfers;
    private double served;
    private double travel;
    private double quickest;
    private double crowded;

    /// <summary>Returns the passenger minutes spent on it, less the penalty of those whom it brings home.</summary>
    /// <param name="choices">From <see cref="StretchChoicePass"/>.</param>
    /// <param name="trips">A bound on <see cref="StretchTrains.Entry.Trip"/>.</param>
    public double Run(StretchTrains trains, ushort[] choices, ReadOnlySpan<Outflow> feeders, int trips)
    {
        trainRows.Reserve(trips);
        trainRows.Vectors(0, trips * trains.Stretch.Width).Clear();
        platform.Reserve(3);
        outflow.Reserve(2 * trains.MostOnASection);
        walkedHere.Reserve(trains.MostOnASection + 1);
        walkedThere.Reserve(trains.MostOnASection + 1);
        if (onboard.Length < trips)
            onboard = new float[2 * trips];
        Array.Clear(onboard);
        originWait = 0;
        transferWait = 0;
        transfers = 0;
        served = 0;
        travel = 0;
        quickest = 0;
        crowded = 0;

        TakeOver(trains, feeders);
        for (var section = 0; section < trains.Sections; section++)
        {
            var bits = choices.AsSpan(2 * trains.FirstOn(section) * trains.Stretch.Width);
            Board(trains, section, bits);
            CloseQueues(trains, section, bits);
            Alight(trains, section, bits);
            (walkedHere, walkedThere) = (walkedThere, walkedHere);
        }

        return demand.Model.Rules.PassengerMinutes(
            originWait,
            transferWait,
            transfers,
            -served,
            travel,
            quickest,
            crowded
        );
    }

    /// <summary>The <see cref="Outflow.Rows"/> of the stretch that was run last.</summary>
    public ReadOnlySpan<Vector512<float>> OutflowOf(StretchTrains trains) =>
        outflow.Vectors(0, 2 * trains.On(trains.Sections - 1).Length * trains.Stretch.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOver(StretchTrains trains, ReadOnlySpan<Outflow> feeders)
    {
        var width = trains.Stretch.Width;
        var ahead = trains.Stretch.Ahead;
        var leaving = trains.On(0);
        hasChangers = feeders.Length > 0;
        walkedHere.Vectors(0, (leaving.Length + 1) * width).Clear();
        foreach (var (feeder, rows) in feeders)
        {
            var theirs = feeder.Stretch.Width;
            var shift = trains.Stretch.Low - feeder.Stretch.Low;
            var arriving = feeder.On(feeder.Sections - 1);
            var caught = 0;
            for (var n = 0; n < arriving.Length; n++)
            {
                caught = StretchTrains.FirstFrom(leaving, arriving[n].Ready, caught);
                var total = Vector512<float>.Zero;
                for (var v = 0; v < width; v++)
                {
                    var staying = Only(ahead[v], rows[2 * n * theirs + shift + v]);
                    var changing = Only(ahead[v], rows[(2 * n + 1) * theirs + shift + v]);
                    Unsafe.Add(ref trainRows.First, arriving[n].Trip * width + v) = staying;
                    Unsafe.Add(ref walkedHere.First, caught * width + v) += changing;
                    total += staying;
                }

                onboard[arriving[n].Trip] = Sum(total);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Board(StretchTrains trains, int section, Span<ushort> bits)
    {
        nint width = trains.Stretch.Width;
        nint stride = demand.Rate.Width;
        var hops = trains.On(section);
        platform.Vectors(0, 3 * (int)width).Clear();
        ref var gone = ref platform.First;
        ref var wanting = ref Unsafe.Add(ref gone, width);
        ref var changing = ref Unsafe.Add(ref gone, 2 * width);
        ref var rates = ref Unsafe.Add(ref demand.Rate.First, trains.Stretch.Low);
        ref var arrivals = ref Unsafe.Add(ref demand.Arrived.First, trains.Stretch.Low);
        ref var loads = ref trainRows.First;
        ref var walked = ref walkedHere.First;
        var isInterchange = hasChangers;
        for (var n = 0; n < hops.Length; n++)
        {
            ref readonly var hop = ref hops[n];
            ref var boards = ref Unsafe.Add(ref MemoryMarshal.GetReference(bits), 2 * n * width);
            ref var rate = ref Unsafe.Add(ref rates, hop.Row * stride);
            ref var arrived = ref Unsafe.Add(ref arrivals, hop.Row * stride);
            ref var train = ref Unsafe.Add(ref loads, hop.Trip * width);
            var span = Vector512.Create((float)(hop.Departure - demand.RowStart[hop.Row]));
            var total = Vector512<float>.Zero;
            for (nint v = 0; v < width; v++)
            {
                var queue = Unsafe.Add(ref rate, v) * span + Unsafe.Add(ref arrived, v) - Unsafe.Add(ref gone, v);
                var wanted = Only(Unsafe.Add(ref boards, v), queue);
                Unsafe.Add(ref wanting, v) = wanted;
                total += wanted;
            }

            var fresh = Sum(total);
            float changers = 0;
            if (isInterchange)
            {
                total = Vector512<float>.Zero;
                for (nint v = 0; v < width; v++)
                {
                    Unsafe.Add(ref changing, v) += Unsafe.Add(ref walked, n * width + v);
                    total += Only(Unsafe.Add(ref boards, v), Unsafe.Add(ref changing, v));
                }

                changers = Sum(total);
            }

            // A branch, since most trains have room, and the next hop then need not wait for a division.
            var staying = onboard[hop.Trip];
            var room = float.MaxNative(0, (float)accommodation[hop.Pattern].Capacity - staying);
            var share = 1f;
            if (fresh + changers > room)
                share = room / (fresh + changers);
            for (nint v = 0; v < width; v++)
            {
                var boarding = Unsafe.Add(ref wanting, v) * share;
                Unsafe.Add(ref gone, v) += boarding;
                Unsafe.Add(ref train, v) += boarding;
            }

            for (nint v = 0; isInterchange && v < width; v++)
            {
                var boarding = Only(Unsafe.Add(ref boards, v), Unsafe.Add(ref changing, v)) * share;
                Unsafe.Add(ref changing, v) -= boarding;
                Unsafe.Add(ref train, v) += boarding;
            }

            var riding = staying + share * (fresh + changers);
            onboard[hop.Trip] = riding;
            originWait += (double)(share * fresh) * hop.Departure;
            transferWait += (double)(share * changers) * hop.Departure;
            travel += staying * hop.Dwell + riding * (hop.Arrival - hop.Departure);
            crowded += accommodation[hop.Pattern]
                .CrowdedSeconds(staying, hop.Dwell, riding, hop.Arrival - hop.Departure);
        }
    }

    /// <summary>Settles each destination's waiting at the last train that its passengers wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CloseQueues(StretchTrains trains, int section, Span<ushort> bits)
    {
        var stretch = trains.Stretch;
        var width = stretch.Width;
        var hops = trains.On(section);
        var fresh = Vector512<float>.Zero;
        for (var v = 0; v < width; v++)
        {
            var gone = Unsafe.Add(ref platform.First, v);
            var changing = Unsafe.Add(ref platform.First, 2 * width + v);
            quickest += demand.QuickestFor(gone - changing, stretch.Stations[section], stretch.Low + v);
            uint open = stretch.Ahead[v];
            for (var n = hops.Length - 1; open != 0 && n >= 0; n--)
            {
                var last = bits[2 * n * width + v] & open;
                if (last == 0)
                    continue;
                open &= ~last;
                var time = hops[n].Departure;
                fresh += Only(last, demand.WaitedBy(time, hops[n].Row, stretch.Low + v) - gone * time);
                if (hasChangers)
                    transferWait += (double)Sum(Only(last, changing)) * time;
            }
        }

        originWait += Sum(fresh);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Alight(StretchTrains trains, int section, Span<ushort> bits)
    {
        var width = trains.Stretch.Width;
        var hops = trains.On(section);
        var isLast = section + 1 == trains.Sections;
        var lane = demand.LaneOf[trains.Stretch.Stations[section + 1]];
        var cell = lane - trains.Stretch.Low * Vector512<float>.Count;
        hasChangers = false;
        for (var n = 0; n < hops.Length; n++)
        {
            ref readonly var hop = ref hops[n];
            ref var train = ref Unsafe.Add(ref trainRows.First, hop.Trip * width);
            if (lane >= 0)
            {
                ref var home = ref Unsafe.Add(ref Unsafe.As<Vector512<float>, float>(ref train), cell);
                served += home;
                onboard[hop.Trip] -= home;
                home = 0;
            }

            var changes = bits.Slice((2 * n + 1) * width, width);
            var any = 0;
            foreach (var vector in changes)
                any |= vector;
            if (isLast)
            {
                var rows = outflow.Vectors(2 * n * width, 2 * width);
                rows.Clear();
                Change(hop, ref train, changes, rows[width..]);
                MemoryMarshal.CreateSpan(ref train, width).CopyTo(rows);
            }
            else if (any != 0)
            {
                // Most stations never see a change, so their rows are neither cleared nor read.
                if (!hasChangers)
                    walkedThere.Vectors(0, (trains.On(section + 1).Length + 1) * width).Clear();
                hasChangers = true;
                Change(hop, ref train, changes, walkedThere.Vectors(hop.Onward * width, width));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Change(
        in StretchTrains.Entry hop,
        ref Vector512<float> train,
        Span<ushort> changes,
        Span<Vector512<float>> walkers
    )
    {
        var total = Vector512<float>.Zero;
        for (var v = 0; v < changes.Length; v++)
        {
            var changers = Only(changes[v], Unsafe.Add(ref train, v));
            Unsafe.Add(ref train, v) -= changers;
            walkers[v] += changers;
            total += changers;
        }

        var leaving = Sum(total);
        onboard[hop.Trip] -= leaving;
        transfers += leaving;
        travel += (double)leaving * (hop.Ready - hop.Arrival);
        transferWait -= (double)leaving * hop.Ready;
    }
}
