using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// Finds the empty runs of one fleet's cheapest circulation. Two things lie outside a flow: empty runs meeting each
/// other, and the berth that one holds while it turns. Where the flow's answer breaks either, that is ruled out and it
/// is solved again.
/// </summary>
/// <param name="newSlots">
/// Makes the track's free slots, without this fleet's empty runs. Null if those are excused from conflicts.
/// </param>
internal sealed class FleetCirculator(
    Fleet fleet,
    IReadOnlyList<Trip> trips,
    Stabling stabling,
    Room room,
    Func<TrackSlots>? newSlots
)
{
    /// <summary>One or two rounds are usual. After this many the checker is left to refuse what remains.</summary>
    private const int MostRounds = 8;

    /// <summary>With no more trips than this, a flow with a node for every empty run is quick enough.</summary>
    private const int FewTrips = 60;

    /// <summary>
    /// Empty runs keep within this long of the day's trips, so that they do not become the next day's business.
    /// </summary>
    private const int NightHours = 3 * Clock.Hour;

    /// <summary>A clock has no time before 00:00.</summary>
    private readonly TimeRange hours = new(
        Math.Max(0, trips.Min(trip => trip.Origin.Departure) - NightHours),
        Math.Min(Clock.Latest, trips.Max(trip => trip.Destination.Arrival) + NightHours)
    );
    private readonly FleetTrack track = new(fleet);

    /// <summary>Arrivals of empty runs, as station and time, for which a berth has been set aside.</summary>
    private readonly HashSet<(int Station, int Time)> berthed = [];

    /// <summary>Those that found no berth even so.</summary>
    private readonly HashSet<(int Station, int Time)> banned = [];

    /// <summary>Stations that have been crowded, at which the flow then has a node for every empty run.</summary>
    private readonly HashSet<int> watched = [];

    /// <summary>Those that earlier rounds chose, by their ends.</summary>
    private readonly HashSet<(int From, int To)> usedWays = [];
    private List<EmptyRunOption> booked = [];

    /// <summary>The trainsets of other fleets, which take up room too.</summary>
    public Circulation Others { get; init; } = new([]);

    /// <summary>By station: trainsets that are there anyway, on a day of a week.</summary>
    public IReadOnlyDictionary<int, int> Stock { get; init; } = new Dictionary<int, int>();

    /// <summary>Keeps the fleet as small as it can be, whatever that takes in empty running.</summary>
    public bool FewestTrainsets { get; init; }

    public List<Trip> EmptyRuns()
    {
        room.Take(Others);
        List<Trip> runs = [];
        for (var round = 0; round < MostRounds; round++)
        {
            var (chosen, overfull) = SolveFlow();
            // Today is priced even where it does not fit, and without empty runs that only lessen the misfit.
            if (newSlots is null && overfull.Exists(station => room.At(station) is not null))
            {
                overfull.ForEach(room.Lift);
                continue;
            }

            if (overfull.Count > 0 && BanInstead(overfull))
                continue;

            usedWays.UnionWith(chosen.Select(option => (option.Way.From, option.Way.To)));
            var planned = chosen.ConvertAll(Run);
            runs = newSlots is null ? planned : Book(chosen, newSlots());
            var circulation = Circulate(runs);
            var isAsPlanned = runs.Count == planned.Count && circulation.Owned <= Circulate(planned).Owned;
            var crowded = Crowded(circulation).ToList();
            if (overfull.Count > 0 || (isAsPlanned && crowded.Count == 0 && SleepsAtHome(circulation)))
                break;

            // Trips alone may crowd a station, and no further round can help that.
            var isMended = Relieve(planned, [.. Crowded(Circulate(planned))]);
            var areAllBooked = newSlots is null || chosen.TrueForAll(option => option.Booked is not null);
            if (!isMended && areAllBooked)
                break;
        }
        return runs;
    }

    private (List<EmptyRunOption> Chosen, List<int> Overfull) SolveFlow()
    {
        var slots = newSlots?.Invoke();
        slots?.Add(booked.Select(Run));
        var options = EmptyRunOption.Around(trips, Ways(slots), fleet.Turnaround, slots?.Spacing ?? 0, hours);

        using var flow = new TrainsetFlow(fleet, trips, room, Stock);
        foreach (
            var option in booked.Concat(options).Where(option => !banned.Contains((option.Way.To, option.Times.To)))
        )
        {
            flow.Add(option, isShared: slots is null, station => trips.Count <= FewTrips || watched.Contains(station));
        }
        return flow.Solve(FewestTrainsets);
    }

    /// <summary>Between every two stations where trips begin or end, or sets are stabled.</summary>
    private IEnumerable<EmptyWay> Ways(TrackSlots? slots)
    {
        var ends = trips.SelectMany(trip => new[] { trip.Origin.Station, trip.Destination.Station });
        int[] stations = [.. ends.Union(stabling.Places).Where(track.Serves).Order()];
        // A later round mends a few runs. On a large day it looks only at the ways in use, and those of crowded
        // stations.
        bool IsOffered(int start, int end) =>
            usedWays.Count == 0
            || trips.Count <= FewTrips
            || usedWays.Contains((start, end))
            || usedWays.Contains((end, start))
            || watched.Contains(start)
            || watched.Contains(end);
        var ways =
            from start in stations
            from end in stations
            where start != end && IsOffered(start, end)
            select track.Way(start, end);
        return ways.OfType<EmptyHop[]>().Select(hops => new EmptyWay(hops, slots));
    }

    private Trip Run(EmptyRunOption option) =>
        option.Booked ?? track.EmptyRun("", option.Way.Calls(option.Times, option.IsJustInTime));

    /// <summary>
    /// Gives each run its slots in turn. One that meets an earlier one takes the next slots, or the ones before if it
    /// is just in time.
    /// </summary>
    private List<Trip> Book(List<EmptyRunOption> chosen, TrackSlots slots)
    {
        booked = chosen.FindAll(option => option.Booked is not null);
        slots.Add(booked.Select(Run));
        var unbooked = chosen.Where(option => option.Booked is null);
        foreach (var option in unbooked.OrderBy(option => option.IsJustInTime ? -option.Times.To : option.Times.From))
        {
            var way = new EmptyWay(track.Way(option.Way.From, option.Way.To)!, slots);
            var times = option.IsJustInTime ? way.Latest(option.Times.To) : way.Earliest(option.Times.From);
            if (!way.IsUsable(times, hours))
                continue;
            var moved = new EmptyRunOption(way, times, option.IsJustInTime);
            booked.Add(moved with { Booked = Run(moved) });
            slots.Add(Run(booked[^1]));
        }
        return booked.ConvertAll(Run);
    }

    private Circulation Circulate(List<Trip> emptyRuns) =>
        Circulation.Fewest(trips.Concat(emptyRuns), fleet.Turnaround).WithStock(Stock);

    private bool SleepsAtHome(Circulation circulation) =>
        circulation.Duties.All(duty => room.IsForTheNight(duty[0].Origin.Station));

    /// <summary>Each station and moment at which more trainsets stand than there is room for.</summary>
    private IEnumerable<(int Station, int Time)> Crowded(Circulation circulation)
    {
        var all = new Circulation([.. circulation.Duties, .. Others.Duties])
        {
            Idle = [.. circulation.Idle, .. Others.Idle],
        };
        return from station in Standing.Of(all)
            from step in station.Value
            where step.Trainsets > room.At(station.Key)
            select (station.Key, step.From);
    }

    /// <summary>First has the flow look more closely. Returns false if there is nothing more to try.</summary>
    private bool Relieve(List<Trip> emptyRuns, List<(int Station, int Time)> crowded)
    {
        var before = watched.Count;
        watched.UnionWith(crowded.Select(moment => moment.Station));
        return watched.Count > before || SetBerthsAside(emptyRuns, crowded);
    }

    /// <summary>
    /// For the empty runs that are turning when a station is crowded. Returns false if there are none.
    /// </summary>
    private bool SetBerthsAside(List<Trip> emptyRuns, List<(int Station, int Time)> crowded)
    {
        bool IsInTheWay((int Station, int Time) arrival) =>
            crowded.Exists(moment =>
                moment.Station == arrival.Station
                && moment.Time >= arrival.Time
                && moment.Time < arrival.Time + fleet.Turnaround
            );
        var arrivals = emptyRuns
            .Select(run => (run.Destination.Station, Time: run.Destination.Arrival))
            .Distinct()
            .Where(IsInTheWay)
            .ToList();
        foreach (var arrival in arrivals)
        {
            if (berthed.Add(arrival))
                room.Take(arrival.Station, arrival.Time, arrival.Time + fleet.Turnaround);
            else
                banned.Add(arrival);
        }
        return arrivals.Count > 0;
    }

    /// <summary>
    /// Where setting berths aside has left too few, the arrivals that needed them are ruled out. Returns false if there
    /// are none.
    /// </summary>
    private bool BanInstead(List<int> overfull)
    {
        var arrivals = berthed.Where(arrival => overfull.Contains(arrival.Station)).ToList();
        foreach (var arrival in arrivals)
        {
            room.Release(arrival.Station, arrival.Time, arrival.Time + fleet.Turnaround);
            berthed.Remove(arrival);
            banned.Add(arrival);
        }
        return arrivals.Count > 0;
    }
}
