using System.Runtime.InteropServices;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>The direct and one-change paths of one day's trips (§3.1 and §3.3).</summary>
internal sealed class Journeys
{
    private readonly Network network;
    private readonly Periods periods;
    private readonly bool isEstimate;
    private readonly int longestChange;
    private readonly Dictionary<(int Origin, int Destination), List<Journey>> byPair = [];

    // Seconds summed over all the hops before each, so that a ride's are one subtraction.
    private readonly List<long> dwellBefore = [0];
    private readonly List<double> runningBefore = [0];

    /// <param name="groups">Only paths between their stations are kept.</param>
    /// <param name="isEstimate">
    /// The times are only nominal, so trains connect if they are at a station in the same period.
    /// </param>
    public Journeys(Scenario scenario, LinePlan plan, IEnumerable<Trip> trips, DemandGroup[] groups, bool isEstimate)
    {
        network = scenario.Network;
        periods = plan.Periods;
        this.isEstimate = isEstimate;
        longestChange = scenario.Get(WeekSettings.LongestChange);
        foreach (var group in groups)
            byPair.TryAdd((group.Origin, group.Destination), []);

        var trainOf = plan.Trains.SelectMany(train => train.Trips, (train, name) => (name, train)).ToDictionary();
        List<Ride> wholeTrips = [.. trips.Select(trip => AddHops(plan, trip, trainOf[trip.Name]))];
        foreach (var trip in wholeTrips)
            AddDirect(trip);
        AddChanges(scenario, wholeTrips);
        foreach (var journeys in byPair.Values.Where(journeys => journeys.Count > 0))
            ChargeDetours(journeys);
    }

    /// <summary>Trip by trip, in running order.</summary>
    public List<SeatedHop> Hops { get; } = [];

    public List<Journey> For(DemandGroup group) => byPair[(group.Origin, group.Destination)];

    /// <summary>In seconds.</summary>
    public int Duration(Journey journey) =>
        Hops[journey.SecondRide.LastHop].To.Arrival - Hops[journey.FirstRide.Start].From.Departure;

    /// <summary>Returns the ride over the whole trip.</summary>
    private Ride AddHops(LinePlan plan, Trip trip, PlannedTrain train)
    {
        var start = Hops.Count;
        var calls = trip.Calls;
        var from = 0;
        for (var to = 1; to < calls.Length; to++)
        {
            if (!calls[to].Stops)
                continue;
            var way = train.Way[(from + 1)..(to + 1)];
            var run = way.Sum(point => point.Run);
            Hops.Add(new SeatedHop(trip, train, calls[from], calls[to], run, way.Sum(plan.Distance)));
            dwellBefore.Add(dwellBefore[^1] + calls[to].Departure - calls[to].Arrival);
            runningBefore.Add(runningBefore[^1] + run);
            from = to;
        }
        return new Ride(start, Hops.Count);
    }

    private void AddDirect(Ride trip)
    {
        for (var start = trip.Start; start < trip.End; start++)
        {
            for (var end = start + 1; end <= trip.End; end++)
                Add(new Ride(start, end), new Ride(end, end), lost: 0);
        }
    }

    private void AddChanges(Scenario scenario, List<Ride> wholeTrips)
    {
        var penalty = scenario.Get(WeekSettings.ChangePenalty);
        var weight = scenario.Get(WeekSettings.ChangeWeight);
        var hops = wholeTrips.SelectMany(trip => trip.Hops(), (trip, hop) => new HopOfTrip(trip, hop)).ToList();
        var leaving = hops.ToLookup(onward => Hops[onward.Hop].From.Station);
        foreach (var feeder in hops)
        {
            foreach (var onward in leaving[Hops[feeder.Hop].To.Station])
            {
                if (onward.Trip != feeder.Trip && ChangeSeconds(Hops[feeder.Hop], Hops[onward.Hop]) is { } seconds)
                    AddChange(feeder, onward, lost: penalty + weight * seconds);
            }
        }
    }

    /// <summary>From one train's arrival to the other's departure. Null if nobody would change between them.</summary>
    private int? ChangeSeconds(SeatedHop feeder, SeatedHop onward)
    {
        var from = feeder.Train.Line;
        var to = onward.Train.Line;
        var turnsBack = from.Line == to.Line && from.Direction != to.Direction;
        if (turnsBack)
            return null;
        if (isEstimate && periods.At(onward.From.Departure) != periods.At(feeder.To.Arrival))
            return null;

        var walk = network.Walk(feeder.To.Station, from.Line, to.Line);
        var seconds = isEstimate ? (walk + longestChange) / 2 : onward.From.Departure - feeder.To.Arrival;
        return seconds >= walk && seconds <= longestChange ? seconds : null;
    }

    /// <summary>
    /// Every path by one change. Nobody changes if one of the two trains would take them all the way.
    /// </summary>
    private void AddChange(HopOfTrip feeder, HopOfTrip onward, double lost)
    {
        var onwardBeforeChange = new Ride(onward.Trip.Start, onward.Hop);
        for (var start = feeder.Trip.Start; start <= feeder.Hop; start++)
        {
            if (CallsAt(onwardBeforeChange, Hops[start].From.Station))
                continue;
            var firstRide = new Ride(start, feeder.Hop + 1);
            var stayingAboard = new Ride(start, feeder.Trip.End);
            for (var end = onward.Hop + 1; end <= onward.Trip.End; end++)
            {
                var secondRide = new Ride(onward.Hop, end);
                if (!CallsAt(stayingAboard, Hops[secondRide.LastHop].To.Station))
                    Add(firstRide, secondRide, lost + Dwells(secondRide));
            }
        }
    }

    private bool CallsAt(Ride ride, int station)
    {
        for (var hop = ride.Start; hop < ride.End; hop++)
        {
            if (Hops[hop].From.Station == station || Hops[hop].To.Station == station)
                return true;
        }
        return false;
    }

    /// <param name="lost">After the first ride.</param>
    private void Add(Ride first, Ride second, double lost)
    {
        var origin = Hops[first.Start].From;
        var destination = Hops[second.LastHop].To;
        if (byPair.TryGetValue((origin.Station, destination.Station), out var journeys))
            journeys.Add(new Journey(first, second, periods.At(origin.Departure), lost + Dwells(first)));
    }

    /// <summary>Running time beyond that of the pair's shortest path is lost too.</summary>
    private void ChargeDetours(List<Journey> journeys)
    {
        var shortest = journeys.Min(Running);
        for (var i = 0; i < journeys.Count; i++)
            journeys[i] = journeys[i] with { Lost = journeys[i].Lost + Running(journeys[i]) - shortest };
    }

    private long Dwells(Ride ride) => dwellBefore[ride.LastHop] - dwellBefore[ride.Start];

    private double Running(Journey journey) => journey.Sum(CollectionsMarshal.AsSpan(runningBefore));

    /// <param name="Trip">The ride over the whole trip that has the hop.</param>
    private readonly record struct HopOfTrip(Ride Trip, int Hop);
}
