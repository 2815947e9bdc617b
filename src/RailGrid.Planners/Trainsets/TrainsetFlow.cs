using Google.OrTools.Graph;
using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// One fleet's day as a flow of trainsets through stations and time, at the least cost. A trip takes a set from one
/// node and gives it to another. Between them sets wait, run empty, and pass from the end of the day to its start.
/// </summary>
internal sealed class TrainsetFlow : IDisposable
{
    /// <summary>
    /// The dearer of a trainset and two hours' running costs this, so that rounding to whole numbers loses nothing.
    /// </summary>
    private const double Scale = 1e8;

    /// <summary>
    /// The price of a trainset when the fewest are wanted: above any day's empty running that one set could save.
    /// </summary>
    private const long DearTrainset = 2_000_000_000;

    /// <summary>
    /// The price of breaking a limit. With it there is always a flow, which shows where the limits bind.
    /// </summary>
    private const long Breach = 100_000_000_000;

    // Among circulations of equal cost: fewer trainsets, then fewer empty runs, then less waiting on the way.
    private const int TrainsetTieBreak = 2000;
    private const int EmptyRunTieBreak = 100;
    private const int Unlimited = 1_000_000;
    private const int EndOfDay = int.MaxValue;
    private readonly MinCostFlow flow = new();
    private readonly Fleet fleet;
    private readonly Room room;
    private readonly double perCurrencyUnit;
    private readonly Dictionary<(int Station, int Time), int> nodes = [];
    private readonly Dictionary<int, long> supplies = [];
    private readonly List<(int Arc, EmptyRunOption Option)> emptyArcs = [];
    private readonly List<(int Arc, int Station)> breachArcs = [];

    /// <summary>
    /// The changes in the number of sets that have come from a trip and are still turning, by station.
    /// </summary>
    private readonly List<(int Station, int Time, int Change)> turning = [];

    public TrainsetFlow(Fleet fleet, IEnumerable<Trip> trips, Room room)
    {
        this.fleet = fleet;
        this.room = room;
        perCurrencyUnit = Scale / Math.Max(Math.Max(fleet.PerTrainset, 120 * fleet.PerTrainMinute), 1e-9);
        foreach (var trip in trips)
        {
            var (station, arrival, _, _) = trip.Destination;
            Supply(trip.Origin.Station, trip.Origin.Departure, -1);
            Supply(station, arrival + fleet.Turnaround, 1);
            turning.Add((station, arrival, 1));
            turning.Add((station, arrival + fleet.Turnaround, -1));
        }
    }

    /// <summary>Trainsets that are there, and paid for, whatever the day needs.</summary>
    public void AddStock(int station, int trainsets)
    {
        Supply(station, Standing.Overnight, trainsets);
        Supply(station, EndOfDay, -trainsets);
    }

    /// <param name="isShared">Any number of sets may take it together.</param>
    public void Add(EmptyRunOption option, bool isShared)
    {
        var (way, times, _) = option;
        var running = (long)Math.Round(perCurrencyUnit * fleet.PerTrainMinute * way.Seconds / 60);
        var waiting = (times.Seconds - way.Seconds) / Clock.Minute;
        var tieBreak = option.Booked is null ? EmptyRunTieBreak + waiting : EmptyRunTieBreak - 1;
        var tail = Node(way.From, times.From);
        var head = Node(way.To, times.To + fleet.Turnaround);
        emptyArcs.Add(
            (flow.AddArcWithCapacityAndUnitCost(tail, head, isShared ? Unlimited : 1, running + tieBreak), option)
        );
    }

    /// <summary>
    /// Returns the empty runs to make, one entry a trainset, and the stations whose limits could not be kept.
    /// </summary>
    public (List<EmptyRunOption> Chosen, List<int> Overfull) Solve(bool fewestTrainsets)
    {
        var perTrainset = fewestTrainsets
            ? DearTrainset
            : (long)Math.Round(perCurrencyUnit * fleet.PerTrainset) + TrainsetTieBreak;
        var timesAt = nodes.Keys.ToLookup(node => node.Station, node => node.Time);

        // Where no track leads back, sets can be carried through here overnight, as a breach.
        var nowhere = Node(station: -1, Standing.Overnight);
        foreach (var station in timesAt)
        {
            AddWaiting(station.Key, station);
            var evening = Node(station.Key, EndOfDay);
            var morning = Node(station.Key, Standing.Overnight);
            if (room.IsForTheNight(station.Key))
                flow.AddArcWithCapacityAndUnitCost(evening, morning, Unlimited, perTrainset);
            breachArcs.Add((flow.AddArcWithCapacityAndUnitCost(evening, nowhere, Unlimited, Breach), station.Key));
            flow.AddArcWithCapacityAndUnitCost(nowhere, morning, Unlimited, perTrainset);
        }
        foreach (var (node, supply) in supplies)
            flow.SetNodeSupply(node, supply);

        var status = flow.Solve();
        if (status != MinCostFlowBase.Status.OPTIMAL)
            throw new InvalidOperationException($"the flow of trainsets ended as {status}");
        var chosen = emptyArcs.SelectMany(arc => Enumerable.Repeat(arc.Option, (int)flow.Flow(arc.Arc)));
        var overfull = breachArcs.Where(arc => flow.Flow(arc.Arc) > 0).Select(arc => arc.Station);
        return ([.. chosen], [.. overfull.Distinct()]);
    }

    public void Dispose() => flow.Dispose();

    private int Node(int station, int time)
    {
        nodes.TryAdd((station, time), nodes.Count);
        return nodes[(station, time)];
    }

    private void Supply(int station, int time, int trainsets)
    {
        var node = Node(station, time);
        supplies[node] = supplies.GetValueOrDefault(node) + trainsets;
    }

    /// <summary>Joins a station's moments in order, each step with the room that is free during it.</summary>
    private void AddWaiting(int station, IEnumerable<int> moments)
    {
        var changes = turning.Where(change => change.Station == station).Select(change => (change.Time, change.Change));
        var takenFrom = changes.Concat(room.TakenAt(station)).ToLookup(change => change.Time, change => change.Change);
        int[] times =
        [
            .. moments.Union(takenFrom.Select(change => change.Key)).Union([Standing.Overnight, EndOfDay]).Order(),
        ];
        var limit = room.At(station);
        var taken = 0;
        foreach (var (from, until) in times.Zip(times.Skip(1)))
        {
            taken += takenFrom[from].Sum();
            var tail = Node(station, from);
            var head = Node(station, until);
            flow.AddArcWithCapacityAndUnitCost(tail, head, Math.Max(0, limit - taken ?? Unlimited), 0);
            if (limit is not null)
                breachArcs.Add((flow.AddArcWithCapacityAndUnitCost(tail, head, Unlimited, Breach), station));
        }
    }
}
