using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A ride over the hops from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct Ride(int First, int End);

/// <summary>A direct path, whose second ride is empty, or one with a change.</summary>
/// <param name="Period">In which it leaves.</param>
/// <param name="Lost">û in seconds, but for the period: dwells, the change and any detour.</param>
internal readonly record struct Journey(Ride First, Ride Second, int Period, double Lost);

/// <summary>A trip from one stop to the next.</summary>
/// <param name="Run">Seconds at full speed.</param>
internal sealed record SeatedHop(Trip Trip, PlannedTrain Train, Call From, Call To, int Run, double Distance);

/// <summary>The direct and one-change paths of one day's trips (§3.1 and §3.3).</summary>
internal sealed class Journeys
{
    private readonly Periods periods;
    private readonly Dictionary<(int, int), List<Journey>> byPair;

    /// <summary>Sums over all the hops before each, so that a ride's are one subtraction.</summary>
    private readonly List<(long Dwell, long Run)> before = [(0, 0)];

    /// <param name="isEstimate">
    /// The times are only nominal, so trains connect if they are at a station in the same period.
    /// </param>
    public Journeys(
        Scenario scenario,
        LinePlan plan,
        IEnumerable<Trip> trips,
        IEnumerable<(int Origin, int Destination)> pairs,
        bool isEstimate
    )
    {
        periods = plan.Periods;
        byPair = pairs.Distinct().ToDictionary(pair => pair, _ => new List<Journey>());
        var trainOf = plan.Trains.SelectMany(train => train.Trips, (train, name) => (name, train)).ToDictionary();
        List<Ride> whole = [.. trips.Select(trip => AddHops(plan, trip, trainOf[trip.Name]))];
        foreach (var trip in whole)
        {
            for (var first = trip.First; first < trip.End; first++)
            {
                for (var end = first + 1; end <= trip.End; end++)
                    Add(new(first, end), new(end, end), 0);
            }
        }
        AddChanges(scenario, whole, isEstimate);

        foreach (var journeys in byPair.Values.Where(journeys => journeys.Count > 0))
        {
            var shortest = journeys.Min(Running);
            for (var i = 0; i < journeys.Count; i++)
                journeys[i] = journeys[i] with { Lost = journeys[i].Lost + Running(journeys[i]) - shortest };
        }
    }

    public List<SeatedHop> Hops { get; } = [];

    public List<Journey> Between(int origin, int destination) => byPair[(origin, destination)];

    private Ride AddHops(LinePlan plan, Trip trip, PlannedTrain train)
    {
        var first = Hops.Count;
        for (int from = 0, to = 1; to < trip.Calls.Length; to++)
        {
            if (!trip.Calls[to].Stops)
                continue;
            var way = train.Way[(from + 1)..(to + 1)];
            Hops.Add(
                new SeatedHop(
                    trip,
                    train,
                    trip.Calls[from],
                    trip.Calls[to],
                    way.Sum(point => point.Run),
                    way.Sum(plan.Distance)
                )
            );
            before.Add(
                (before[^1].Dwell + trip.Calls[to].Departure - trip.Calls[to].Arrival, before[^1].Run + Hops[^1].Run)
            );
            from = to;
        }
        return new Ride(first, Hops.Count);
    }

    private void AddChanges(Scenario scenario, List<Ride> trips, bool isEstimate)
    {
        var longest = scenario.Get(WeekSettings.LongestChange);
        var penalty = scenario.Get(WeekSettings.ChangePenalty);
        var weight = scenario.Get(WeekSettings.ChangeWeight);
        var hops = trips
            .SelectMany(trip =>
                Enumerable.Range(trip.First, trip.End - trip.First).Select(hop => (Trip: trip, Index: hop))
            )
            .ToList();
        var leaving = hops.ToLookup(hop => Hops[hop.Index].From.Station);
        foreach (var (feeder, last) in hops)
        {
            var arrival = Hops[last].To;
            var line = Hops[last].Train.Line;
            foreach (var (onward, next) in leaving[arrival.Station])
            {
                var departure = Hops[next].From.Departure;
                var other = Hops[next].Train.Line;
                if (onward == feeder || (other.Line == line.Line && other.Direction != line.Direction))
                    continue;
                var walk = scenario.Network.Walk(arrival.Station, line.Line, other.Line);
                var wait = isEstimate ? (walk + longest) / 2 : departure - arrival.Arrival;
                if (
                    wait < walk
                    || wait > longest
                    || (isEstimate && periods.At(departure) != periods.At(arrival.Arrival))
                )
                {
                    continue;
                }
                AddChange(feeder, last, onward, next, penalty + weight * wait);
            }
        }
    }

    /// <summary>Nobody changes if one of the two trains would take them all the way.</summary>
    private void AddChange(Ride feeder, int last, Ride onward, int next, double lost)
    {
        bool Calls(Ride trip, int station)
        {
            for (var hop = trip.First; hop < trip.End; hop++)
            {
                if (Hops[hop].From.Station == station || Hops[hop].To.Station == station)
                    return true;
            }
            return false;
        }
        for (var first = feeder.First; first <= last; first++)
        {
            if (Calls(new(onward.First, next), Hops[first].From.Station))
                continue;
            for (var end = next + 1; end <= onward.End; end++)
            {
                if (!Calls(new(first, feeder.End), Hops[end - 1].To.Station))
                    Add(new(first, last + 1), new(next, end), lost + Dwells(new(next, end)));
            }
        }
    }

    private void Add(Ride first, Ride second, double lost)
    {
        if (byPair.TryGetValue((Hops[first.First].From.Station, Hops[second.End - 1].To.Station), out var journeys))
        {
            journeys.Add(
                new Journey(first, second, periods.At(Hops[first.First].From.Departure), lost + Dwells(first))
            );
        }
    }

    private long Dwells(Ride ride) => before[ride.End - 1].Dwell - before[ride.First].Dwell;

    private long Running(Journey journey) =>
        before[journey.First.End].Run
        - before[journey.First.First].Run
        + before[journey.Second.End].Run
        - before[journey.Second.First].Run;
}
