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
    /// The dearer of a trainset and two hours' running costs this, so that rounding to whole numbers loses next to
    /// nothing.
    /// </summary>
    private const double Scale = 1e7;

    /// <summary>
    /// The price of a trainset when the fewest are wanted: above any day's empty running that one set could save.
    /// </summary>
    private const long DearTrainset = 200_000_000;

    /// <summary>The price of breaking a limit, where there is no flow without. It shows which limits bind.</summary>
    private const long Breach = 1_000_000_000;

    // Among circulations of equal cost: fewer trainsets, then fewer empty runs, then less waiting outside the nodes.
    private const int TrainsetTieBreak = 400;
    private const int EmptyRunTieBreak = 40;
    private readonly MinCostFlow flow = new();
    private readonly Fleet fleet;
    private readonly Room room;
    private readonly double perCurrencyUnit;

    /// <summary>More sets than any circulation has.</summary>
    private readonly int unlimited;
    private readonly OrderedDictionary<int, StationMoments> moments = [];
    private readonly Dictionary<(int Station, int Time), int> nodes = [];
    private readonly Dictionary<int, long> supplies = [];
    private readonly List<(int Arc, EmptyRunOption Option)> emptyArcs = [];

    /// <summary>
    /// The changes in the number of sets that have come from a trip and are still turning, by station.
    /// </summary>
    private readonly List<(int Station, int Time, int Change)> turning = [];

    /// <param name="stock">By station: trainsets that are there, and paid for, whatever the day needs.</param>
    public TrainsetFlow(Fleet fleet, IReadOnlyList<Trip> trips, Room room, IReadOnlyDictionary<int, int> stock)
    {
        this.fleet = fleet;
        this.room = room;
        perCurrencyUnit = Scale / Math.Max(Math.Max(fleet.PerTrainset, 120 * fleet.PerTrainMinute), 1e-9);
        unlimited = trips.Count + stock.Values.Sum();
        foreach (var trip in trips)
        {
            var (station, arrival, _, _) = trip.Destination;
            Supply(trip.Origin.Station, trip.Origin.Departure, -1);
            Supply(station, arrival + fleet.Turnaround, 1);
            turning.Add((station, arrival, 1));
            turning.Add((station, arrival + fleet.Turnaround, -1));
        }
        foreach (var (station, trainsets) in stock)
        {
            Supply(station, Standing.Overnight, trainsets);
            Supply(station, StationMoments.EndOfDay, -trainsets);
        }
    }

    /// <param name="isShared">Any number of sets may take it together.</param>
    /// <param name="isExact">
    /// By station: it gets a node at its very time there, so that the flow sees all its standing but the turnaround.
    /// </param>
    public void Add(EmptyRunOption option, bool isShared, Func<int, bool> isExact)
    {
        var (way, times, _) = option;
        var ready = times.To + fleet.Turnaround;
        if (isExact(way.From))
            MomentsAt(way.From).Add(times.From);
        if (isExact(way.To))
            MomentsAt(way.To).Add(ready);
        var leaves = MomentsAt(way.From).AtOrBefore(times.From);
        var joins = MomentsAt(way.To).AtOrAfter(ready);
        var tail = Node(way.From, leaves);
        var head = Node(way.To, joins);

        var running = (long)Math.Round(perCurrencyUnit * fleet.PerTrainMinute * way.Seconds / 60);
        var unseen = times.From - leaves + joins - ready;
        var waiting = (times.Seconds - way.Seconds + unseen) / (Clock.Minute / 2);
        var tieBreak = option.Booked is null ? EmptyRunTieBreak + waiting : EmptyRunTieBreak - 1;
        emptyArcs.Add(
            (flow.AddArcWithCapacityAndUnitCost(tail, head, isShared ? unlimited : 1, running + tieBreak), option)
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
        foreach (var station in moments.Keys)
        {
            AddWaiting(station);
            if (room.IsForTheNight(station))
            {
                flow.AddArcWithCapacityAndUnitCost(
                    Node(station, StationMoments.EndOfDay),
                    Node(station, Standing.Overnight),
                    unlimited,
                    perTrainset
                );
            }
        }
        foreach (var (node, supply) in supplies)
            flow.SetNodeSupply(node, supply);

        var status = flow.Solve();
        var breaches = status == MinCostFlowBase.Status.INFEASIBLE ? AddBreaches(perTrainset) : [];
        if (breaches.Count > 0)
            status = flow.Solve();
        if (status != MinCostFlowBase.Status.OPTIMAL)
            throw new InvalidOperationException($"the flow of trainsets ended as {status}");
        var chosen = emptyArcs.SelectMany(arc => Enumerable.Repeat(arc.Option, (int)flow.Flow(arc.Arc)));
        var overfull = breaches.Where(arc => flow.Flow(arc.Arc) > 0).Select(arc => arc.Station);
        return ([.. chosen], [.. overfull.Distinct()]);
    }

    public void Dispose() => flow.Dispose();

    private StationMoments MomentsAt(int station)
    {
        if (!moments.ContainsKey(station))
            moments[station] = new StationMoments();
        return moments[station];
    }

    private int Node(int station, int time)
    {
        nodes.TryAdd((station, time), nodes.Count);
        return nodes[(station, time)];
    }

    private void Supply(int station, int time, int trainsets)
    {
        MomentsAt(station).Add(time);
        var node = Node(station, time);
        supplies[node] = supplies.GetValueOrDefault(node) + trainsets;
    }

    /// <summary>Joins a station's moments in order, each step with the least room that is free during it.</summary>
    private void AddWaiting(int station)
    {
        var own = turning.Where(change => change.Station == station).Select(change => (change.Time, change.Change));
        var changes = own.Concat(room.TakenAt(station)).Order().ToList();
        var times = moments[station].Times;
        var taken = 0;
        var at = 0;
        for (var next = 1; next < times.Length; next++)
        {
            for (; at < changes.Count && changes[at].Time <= times[next - 1]; at++)
                taken += changes[at].Change;
            var mostTaken = taken;
            for (; at < changes.Count && changes[at].Time < times[next]; at++)
            {
                taken += changes[at].Change;
                mostTaken = Math.Max(mostTaken, taken);
            }
            var free = room.At(station) - mostTaken ?? unlimited;
            flow.AddArcWithCapacityAndUnitCost(
                Node(station, times[next - 1]),
                Node(station, times[next]),
                Math.Max(0, free),
                0
            );
        }
    }

    /// <summary>
    /// Lets sets stand where there is no room, and be carried overnight to any station, so that there is a flow.
    /// </summary>
    private List<(int Arc, int Station)> AddBreaches(long perTrainset)
    {
        var breaches = new List<(int, int)>();
        var anywhere = Node(station: -1, Standing.Overnight);
        foreach (var (station, own) in moments)
        {
            var times = own.Times;
            for (var next = 1; next < times.Length; next++)
            {
                breaches.Add(
                    (
                        flow.AddArcWithCapacityAndUnitCost(
                            Node(station, times[next - 1]),
                            Node(station, times[next]),
                            unlimited,
                            Breach
                        ),
                        station
                    )
                );
            }
            breaches.Add(
                (
                    flow.AddArcWithCapacityAndUnitCost(
                        Node(station, StationMoments.EndOfDay),
                        anywhere,
                        unlimited,
                        Breach
                    ),
                    station
                )
            );
            flow.AddArcWithCapacityAndUnitCost(anywhere, Node(station, Standing.Overnight), unlimited, perTrainset);
        }
        return breaches;
    }
}
