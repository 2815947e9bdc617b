using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// A timetable as it might really run: each trip starts late, drifts at every stop, never leaves early, and is held
/// behind the train ahead. It may wait for its trainset, and stand longer for the passengers of a longer gap. A through
/// train carries its lateness on, and coupled portions wait for each other. One a thread.
/// </summary>
internal sealed class LateRunning
{
    private const int NoneAhead = -1;

    private readonly IReadOnlyList<Trip> trips;
    private readonly Disturbance disturbance;
    private readonly int safety;
    private readonly Hop[] hops;

    /// <summary>By hop: the one before it between the same two stops.</summary>
    private readonly int[] ahead;

    /// <summary>By hop: it is one train with that one.</summary>
    private readonly bool[] isCoupled;

    /// <param name="hops">As <see cref="Hop.InOrder"/> has them.</param>
    public LateRunning(Scenario scenario, Disturbance disturbance, IReadOnlyList<Trip> trips, Hop[] hops)
        : this(disturbance, trips, hops, scenario.Get(ScenarioSettings.SafetyHeadway))
    {
        TrainOf = scenario.Network.Through.TrainOf(trips);
        var couplings = scenario.Network.Portions.CouplingsOf(trips);
        for (var n = 0; n < hops.Length && couplings.Pairs.Count > 0; n++)
        {
            if (ahead[n] != NoneAhead && RunOf(hops[ahead[n]]) == RunOf(hops[n]))
                isCoupled[n] = couplings.Coupled(trips[hops[n].Trip]).Contains(RunOf(hops[n]));
        }
    }

    /// <summary>Of trips that are each a train of their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LateRunning(Disturbance disturbance, IReadOnlyList<Trip> trips, Hop[] hops, int safetyHeadway)
    {
        this.trips = trips;
        this.disturbance = disturbance;
        this.hops = hops;
        safety = safetyHeadway;
        Stops = [.. trips.Select(trip => trip.Stops().ToArray())];

        TrainOf = [.. Enumerable.Range(0, trips.Count)];
        ahead = new int[hops.Length];
        isCoupled = new bool[hops.Length];
        var last = new Dictionary<long, int>();
        for (var n = 0; n < hops.Length; n++)
        {
            var section = (long)hops[n].Origin * int.MaxValue + hops[n].Target;
            ahead[n] = last.GetValueOrDefault(section, NoneAhead);
            last[section] = n;
        }
    }

    /// <summary>Those over which lateness is passed on.</summary>
    public Turn[] Turns { get; init; } = [];

    /// <summary>The trips' passengers with every train on time. Null if they do not lengthen dwells.</summary>
    public Loading? Planned { get; init; }

    /// <summary>By trip: the first trip of its train.</summary>
    public int[] TrainOf { get; }

    /// <summary>By trip: its stops, with their times in the current sample.</summary>
    public Call[][] Stops { get; }

    /// <summary>
    /// Runs the day once for each sample, and gives its number while <see cref="Stops"/> has its times.
    /// </summary>
    public IEnumerable<int> Samples()
    {
        Lateness[] luck = [.. trips.Select(trip => new Lateness(disturbance, trip.Name))];
        var turnInto = new Turn?[trips.Count];
        foreach (var turn in Turns)
            turnInto[turn.To] = turn;
        for (var sample = 0; sample < disturbance.Samples; sample++)
        {
            Run(sample, luck, turnInto);
            yield return sample;
        }
    }

    /// <summary>Of the current sample.</summary>
    public Trip[] Trips() => [.. trips.Zip(Stops, (trip, stops) => trip with { Calls = stops })];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DepartureOf(in Hop hop) => Stops[hop.Trip][hop.Index].Departure;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ArrivalOf(in Hop hop) => Stops[hop.Trip][hop.Index + 1].Arrival;

    private static StopRun RunOf(in Hop hop) => new(hop.Origin, hop.Departure, hop.Target, hop.Arrival);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(int sample, Lateness[] luck, Turn?[] turnInto)
    {
        var lateness = new int[trips.Count];
        var arrivals = new int[trips.Count];
        for (var n = 0; n < hops.Length; n++)
        {
            ref readonly var hop = ref hops[n];
            var train = TrainOf[hop.Trip];
            var starts = hop.Index == 0 && train == hop.Trip;
            var late = starts ? luck[train].AtStart(sample) : luck[train].After(lateness[train]);
            var departure = Math.Max(starts ? hop.Departure : arrivals[train], hop.Departure + late);
            if (starts && turnInto[train] is { } turn)
                departure = Math.Max(departure, ReadyAfter(turn, hop.Departure, arrivals));
            if (ahead[n] != NoneAhead)
                departure = Math.Max(departure, ClearOf(hops[ahead[n]], hop));
            if (!starts && Planned is not null && ahead[n] != NoneAhead)
                departure += LongerDwell(n, departure, Planned.Loads[n]);

            Leave(hop, departure, lateness, arrivals);
            for (var portion = n; isCoupled[portion]; portion = ahead[portion])
                Leave(hops[ahead[portion]], departure, lateness, arrivals);
        }
    }

    /// <summary>A turn that is planned shorter than the turnaround may stay that short.</summary>
    private int ReadyAfter(Turn turn, int planned, int[] arrivals)
    {
        var layover = planned - trips[turn.From].Destination.Arrival;
        return arrivals[TrainOf[turn.From]] + Math.Min(turn.Turnaround, layover);
    }

    /// <summary>Boarders grow with the gap behind the train ahead, as far as there is room for them.</summary>
    private int LongerDwell(int n, int departure, HopLoad load)
    {
        var leader = hops[ahead[n]];
        var planned = hops[n].Departure - leader.Departure;
        if (planned <= 0)
            return 0;
        var more = load.Boarded * (departure - DepartureOf(leader) - planned) / planned;
        var room = Planned!.Trains[hops[n].Trip].Capacity - load.Riding;
        return (int)Math.Round(disturbance.DwellPerBoarder * Math.Max(0, Math.Min(more, room)));
    }

    /// <param name="lateness">By train, as are the arrivals.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Leave(in Hop hop, int departure, int[] lateness, int[] arrivals)
    {
        var stops = Stops[hop.Trip];
        var train = TrainOf[hop.Trip];
        lateness[train] = departure - hop.Departure;
        arrivals[train] = hop.Arrival + lateness[train];
        stops[hop.Index] = new Call(hop.Origin, hop.Index == 0 ? departure : stops[hop.Index].Arrival, departure);
        stops[hop.Index + 1] = new Call(hop.Target, arrivals[train], arrivals[train]);
    }

    /// <summary>The earliest departure behind a train. Those planned closer than is safe may stay that close.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ClearOf(in Hop leader, in Hop hop)
    {
        var entering = DepartureOf(leader) + Math.Min(safety, hop.Departure - leader.Departure);
        var leaving = ArrivalOf(leader) + Math.Min(safety, hop.Arrival - leader.Arrival);
        return Math.Max(entering, leaving - (hop.Arrival - hop.Departure));
    }
}
