using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>
/// The demand as the kernel reads it: for each station and each stretch of steady rates, a row over the destinations of
/// the rate, the arrivals so far, and their integral. Times count from <see cref="Start"/>. Shared between threads.
/// </summary>
internal sealed class ArrivalTable
{
    /// <summary>A larger table would leave a laptop no room for the search.</summary>
    private const long MostBytes = 2L << 30;

    /// <summary>About what one core's own cache holds.</summary>
    private const long CacheBytes = 1 << 20;

    /// <summary>Some seventy roundings of a float, all one way: more than a queue collects in practice.</summary>
    private const double RelativeRounding = 2e-6;

    private readonly bool hasUnevenWalks;

    public ArrivalTable(PassengerModel model)
    {
        var rates = model.Rates;
        var stations = rates.LaneOf.Length;
        Model = model;
        hasUnevenWalks = model.Network.HasUnevenWalks();
        Start = FirstEntry(rates);
        LaneOf = LanesAlongLines(model);

        var changes = RateChanges(rates);
        Edges = [.. changes.SelectMany(times => times).Distinct().Order(), int.MaxValue];
        var rows = changes.Sum(times => times.Length);
        var bytesOfATable = (long)sizeof(float) * rows * Lanes;
        if (Bytes(changes, Lanes) > MostBytes)
        {
            throw new InputException(
                new(Demand.File),
                "the demand changes at too many different times to search",
                "Round its start and end times to 5 minutes or more, or shorten the period"
            );
        }

        // A hop reads two of the three tables.
        OutgrowsCache = 2 * bytesOfATable > CacheBytes;
        Rate = new(Lanes);
        Arrived = new(Lanes);
        Waited = new(Lanes);
        Rate.Reserve(rows);
        Arrived.Reserve(rows);
        Waited.Reserve(rows);
        RowStart = new int[rows];
        RowAt = new int[Edges.Length * stations];
        LastRow = new int[stations];
        Words = Lanes / 64 + 1;
        Travelled = new ulong[stations * Words];

        Quickest = QuickestRows(model.Quickest);
        NumberRows(changes);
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

    /// <summary>By station: <see cref="QuickestRides"/>. Null unless a slower journey counts.</summary>
    public VectorRows<float>? Quickest { get; }

    public bool OutgrowsCache { get; }

    /// <summary>The memory that a model's table would take.</summary>
    public static long Bytes(PassengerModel model) => Bytes(RateChanges(model.Rates), model.Rates.Destinations.Length);

    /// <summary>
    /// How far a kernel's result may be from the model's, in minutes. A kernel knows one walking time a station, so
    /// where the walk depends on the lines it is an estimate and promises nothing.
    /// </summary>
    /// <param name="horizon">The last arrival.</param>
    public double Tolerance(double horizon)
    {
        if (hasUnevenWalks)
            return double.PositiveInfinity;
        var worstJourney = Model.Rules.PassengerMinutes(
            horizon,
            horizon,
            transfers: 2,
            unserved: 1,
            horizon,
            crowded: 2 * horizon
        );
        return 1e-6 + RelativeRounding * Model.Rates.Passengers * worstJourney;
    }

    /// <summary>How long, in all, one vector's passengers have waited by a time, had no train come.</summary>
    /// <param name="row">The one in force then.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> WaitedBy(int time, int row, int vector)
    {
        float span = time - RowStart[row];
        var cell = row * Rate.Width + vector;
        var meanArrived = Unsafe.Add(ref Arrived.First, cell) + Unsafe.Add(ref Rate.First, cell) * (span / 2);
        return Unsafe.Add(ref Waited.First, cell) + meanArrived * span;
    }

    /// <summary>The seconds that the quickest ways from a station would take one vector's passengers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double QuickestFor(Vector512<float> passengers, int station, int vector) =>
        Quickest is null
            ? 0
            : FloatLanes.Sum(passengers * Unsafe.Add(ref Quickest.First, station * Quickest.Width + vector));

    /// <summary>Starts fetching a row that a hop will soon need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int edge, int station)
    {
        var row = RowAt[edge * LaneOf.Length + station];
        Rate.Prefetch(row);
        Arrived.Prefetch(row);
    }

    /// <summary>Neighbours on a line get neighbouring lanes, so that a train's passengers fill few vectors.</summary>
    private static int[] LanesAlongLines(PassengerModel model)
    {
        var rates = model.Rates;
        var alongLines = model.Network.Patterns.SelectMany(pattern => pattern.Calls).Select(call => call.Station);
        int[] order = [.. alongLines.Union(rates.Destinations).Where(station => rates.LaneOf[station] >= 0)];
        return [.. Enumerable.Range(0, rates.LaneOf.Length).Select(station => Array.IndexOf(order, station))];
    }

    private static long Bytes(int[][] changes, int lanes)
    {
        long rows = changes.Sum(times => times.Length);
        long edges = changes.SelectMany(times => times).Distinct().Count();
        return 3 * sizeof(float) * rows * lanes + sizeof(int) * edges * changes.Length;
    }

    private static int FirstEntry(ArrivalRates rates)
    {
        var first = int.MaxValue;
        for (var station = 0; station < rates.LaneOf.Length; station++)
        {
            foreach (var step in rates.StepsFrom(station))
            {
                if (step.Rate <= 0)
                    continue;
                first = Math.Min(first, step.From);
                break;
            }
        }

        return first == int.MaxValue ? 0 : first;
    }

    /// <summary>By station: the times at which any rate from it changes, 0 among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[][] RateChanges(ArrivalRates rates)
    {
        var start = FirstEntry(rates);
        var changes = new int[rates.LaneOf.Length][];
        for (var station = 0; station < changes.Length; station++)
        {
            List<int> times = [0];
            foreach (var step in rates.StepsFrom(station))
            {
                if (step.From - start > times[^1])
                    times.Add(step.From - start);
            }

            changes[station] = [.. times];
        }

        return changes;
    }

    private VectorRows<float>? QuickestRows(QuickestRides? quickest)
    {
        if (quickest is null)
            return null;
        var rows = new VectorRows<float>(Lanes);
        rows.Reserve(LaneOf.Length);
        for (var station = 0; station < LaneOf.Length; station++)
        {
            foreach (var destination in Model.Rates.Destinations)
                rows.Row(station)[LaneOf[destination]] = quickest.From(station)[destination];
        }
        return rows;
    }

    /// <summary>
    /// Rows lie in time order, as the kernel meets them: a whole day's table is too large for the cache.
    /// </summary>
    private void NumberRows(int[][] changes)
    {
        var passed = new int[changes.Length];
        var rows = 0;
        for (var edge = 0; edge + 1 < Edges.Length; edge++)
        {
            for (var station = 0; station < changes.Length; station++)
            {
                if (passed[station] < changes[station].Length && changes[station][passed[station]] == Edges[edge])
                {
                    RowStart[rows] = Edges[edge];
                    LastRow[station] = rows;
                    rows++;
                    passed[station]++;
                }
                RowAt[edge * changes.Length + station] = LastRow[station];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int station, int[] times)
    {
        var destinations = Model.Rates.Destinations;
        var steps = Model.Rates.StepsFrom(station);
        var rate = new double[Lanes];
        var arrived = new double[Lanes];
        var waited = new double[Lanes];
        var step = 0;
        for (var k = 0; k < times.Length; k++)
        {
            for (; step < steps.Length && steps[step].From <= Start + times[k]; step++)
                rate[LaneOf[destinations[steps[step].Lane]]] = steps[step].Rate;

            var row = RowAt[Array.BinarySearch(Edges, times[k]) * LaneOf.Length + station];
            var rates = Rate.Row(row);
            var arrivals = Arrived.Row(row);
            var waits = Waited.Row(row);
            double span = k + 1 < times.Length ? times[k + 1] - times[k] : 0;
            for (var lane = 0; lane < rate.Length; lane++)
            {
                rates[lane] = (float)rate[lane];
                arrivals[lane] = (float)arrived[lane];
                waits[lane] = (float)waited[lane];
                waited[lane] += (arrived[lane] + rate[lane] * span / 2) * span;
                arrived[lane] += rate[lane] * span;
            }
        }

        for (var lane = 0; lane < arrived.Length; lane++)
        {
            if (arrived[lane] > 0)
                Travelled[station * Words + lane / 64] |= 1UL << lane;
        }
    }
}
