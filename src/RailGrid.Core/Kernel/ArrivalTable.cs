using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// The demand as the kernel reads it: for each station and each stretch of steady rates, a row over the destinations of
/// the rate, the arrivals so far, and their integral. Times count from <see cref="Start"/>. Shared between threads.
/// </summary>
internal sealed class ArrivalTable
{
    private const long MostBytes = 2L << 30;

    public ArrivalTable(PassengerModel model)
    {
        var rates = model.Rates;
        var stations = rates.LaneOf.Length;
        var lanes = rates.Destinations.Length;
        Model = model;
        Start = rates.Steps.Where(step => step.Rate > 0).Select(step => step.From).DefaultIfEmpty(0).Min();

        // Neighbours on a line get neighbouring lanes, so that a train's passengers fill few vectors.
        int[] order =
        [
            .. model
                .Network.Patterns.SelectMany(pattern => pattern.Calls)
                .Select(call => call.Station)
                .Concat(rates.Destinations)
                .Distinct()
                .Where(station => rates.LaneOf[station] >= 0),
        ];
        LaneOf = [.. Enumerable.Range(0, stations).Select(station => Array.IndexOf(order, station))];

        var changes = new int[stations][];
        for (var station = 0; station < stations; station++)
        {
            var times = new HashSet<int> { 0 };
            var last =
                station + 1 < stations && lanes > 0 ? rates.FirstStep[(station + 1) * lanes] : rates.Steps.Length;
            foreach (var step in rates.Steps.AsSpan()[(lanes > 0 ? rates.FirstStep[station * lanes] : 0)..last])
            {
                if (step.From > Start && step.From < int.MaxValue)
                    times.Add(step.From - Start);
            }
            changes[station] = [.. times.Order()];
        }
        Edges = [.. changes.SelectMany(times => times).Distinct().Order(), int.MaxValue];
        var rows = changes.Sum(times => times.Length);
        if (12L * rows * lanes + 4L * Edges.Length * stations > MostBytes)
        {
            throw new InputException(
                new(Demand.File),
                "the demand changes at too many different times to search",
                "Round its start and end times to 5 minutes or more, or shorten the period"
            );
        }

        Rate = new(lanes);
        Arrived = new(lanes);
        Waited = new(lanes);
        RowStart = new int[rows];
        RowAt = new int[Edges.Length * stations];
        Words = lanes / 64 + 1;
        OutgrowsCache = 8L * rows * lanes > 1 << 20;
        LastRow = new int[stations];
        Travelled = new ulong[stations * Words];
        Rate.Reserve(rows);
        Arrived.Reserve(rows);
        Waited.Reserve(rows);

        // Rows lie in time order, as the kernel meets them: a whole day's table is too large for the cache.
        var passed = new int[stations];
        for (int edge = 0, row = 0; edge + 1 < Edges.Length; edge++)
        {
            for (var station = 0; station < stations; station++)
            {
                if (passed[station] < changes[station].Length && changes[station][passed[station]] == Edges[edge])
                    RowStart[LastRow[station] = row++] = changes[station][passed[station]++];
                RowAt[edge * stations + station] = LastRow[station];
            }
        }
        for (var station = 0; station < stations; station++)
            Fill(station, changes[station]);
    }

    public PassengerModel Model { get; }

    /// <summary>When the first passenger enters. Nothing earlier can matter.</summary>
    public int Start { get; }

    public int Lanes => Model.Rates.Destinations.Length;

    /// <summary>By station; -1 if nobody travels to it.</summary>
    public int[] LaneOf { get; }

    /// <summary>The times at which any station's rates change, closed by one that never comes.</summary>
    public int[] Edges { get; }

    /// <summary>By edge × stations + station: the row in force.</summary>
    public int[] RowAt { get; }

    public int[] RowStart { get; }

    /// <summary>By station: the row from which nobody more comes.</summary>
    public int[] LastRow { get; }

    /// <summary>The length of a row of bits, one a lane.</summary>
    public int Words { get; }

    /// <summary>By station, as bits: the destinations that anyone travels to from there.</summary>
    public ulong[] Travelled { get; }

    public VectorRows<float> Rate { get; }

    public VectorRows<float> Arrived { get; }

    public VectorRows<float> Waited { get; }

    public bool OutgrowsCache { get; }

    /// <summary>Starts fetching a row that a hop will soon need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int edge, int station)
    {
        var row = RowAt[edge * LaneOf.Length + station];
        Rate.Prefetch(row);
        Arrived.Prefetch(row);
    }

    private void Fill(int station, int[] times)
    {
        var rates = Model.Rates;
        var rows = Array.ConvertAll(times, time => RowAt[Array.BinarySearch(Edges, time) * LaneOf.Length + station]);
        foreach (var destination in rates.Destinations)
        {
            var lane = LaneOf[destination];
            var step = rates.FirstStep[station * Lanes + rates.LaneOf[destination]];
            double arrived = 0;
            double waited = 0;
            for (var k = 0; k < times.Length; k++)
            {
                while (rates.Steps[step + 1].From <= Start + times[k])
                    step++;
                double rate = rates.Steps[step].Rate;
                double span = k + 1 < times.Length ? times[k + 1] - times[k] : 0;
                Rate.Row(rows[k])[lane] = (float)rate;
                Arrived.Row(rows[k])[lane] = (float)arrived;
                Waited.Row(rows[k])[lane] = (float)waited;
                waited += (arrived + rate * span / 2) * span;
                arrived += rate * span;
            }
            if (arrived > 0)
                Travelled[station * Words + lane / 64] |= 1UL << lane;
        }
    }
}
