namespace RailGrid.Core;

/// <summary>Which trainset works which trip.</summary>
/// <param name="Duties">Each trainset's trips and empty runs, in order.</param>
internal sealed record Circulation(IReadOnlyList<IReadOnlyList<Trip>> Duties)
{
    public int Trainsets => Duties.Count;

    /// <summary>The station of each further trainset, which has no duty on this day but takes up room.</summary>
    public IReadOnlyList<int> Idle { get; init; } = [];

    /// <summary>For today's timetable: the trainsets that it is known to be run with. No more are paid for.</summary>
    public int? Counted { get; init; }

    /// <summary>Those that work and those that stand idle.</summary>
    public int Owned => Duties.Count + Idle.Count;

    public IEnumerable<Trip> EmptyRuns => Duties.SelectMany(duty => duty).Where(run => run.IsEmptyRun);

    /// <summary>The fewest trainsets of each fleet, numbered in the order in which they set out.</summary>
    public static Circulation Fewest(IEnumerable<Trip> runs, Network network, Fleets fleets)
    {
        var trains = network.Through.Join([.. runs]);
        var duties = trains.GroupBy(fleets.Of).SelectMany(own => Fewest(own, own.Key.Turnaround).Duties);
        var tripByTrip = duties.Select(duty => duty.SelectMany(train => train.EachLeg()).ToList());
        return new Circulation([.. tripByTrip.OrderBy(duty => duty[0].Origin.Departure)]);
    }

    /// <summary>
    /// The fewest trainsets that work every trip, when a set's next trip starts where its last one ended. A departure
    /// takes the set that has waited longest, and a new one only if none is ready.
    /// </summary>
    public static Circulation Fewest(IEnumerable<Trip> trips, int turnaround)
    {
        var duties = new List<List<Trip>>();
        var resting = new Dictionary<int, PriorityQueue<int, (int Ready, int Trainset)>>();
        var inOrder = trips
            .OrderBy(trip => trip.Origin.Departure)
            .ThenBy(trip => trip.Destination.Arrival)
            .ThenBy(trip => trip.Name, StringComparer.Ordinal);
        foreach (var trip in inOrder)
        {
            resting.TryAdd(trip.Origin.Station, new());
            var waiting = resting[trip.Origin.Station];
            var isOneReady = waiting.TryPeek(out _, out var longest) && longest.Ready <= trip.Origin.Departure;
            var trainset = isOneReady ? waiting.Dequeue() : duties.Count;
            if (!isOneReady)
                duties.Add([]);
            duties[trainset].Add(trip);

            resting.TryAdd(trip.Destination.Station, new());
            resting[trip.Destination.Station].Enqueue(trainset, (trip.Destination.Arrival + turnaround, trainset));
        }
        return new Circulation(duties);
    }

    /// <summary>
    /// The same duties with each through train as one run, since it is not stabled where it changes its line.
    /// </summary>
    public Circulation TrainByTrain(ThroughRunning through)
    {
        var trainFrom = new Dictionary<Trip, Trip>(ReferenceEqualityComparer.Instance);
        foreach (var train in through.Join([.. Duties.SelectMany(duty => duty)]))
            trainFrom[train.EachLeg()[0]] = train;
        var duties = Duties.Select(duty => duty.Select(trainFrom.GetValueOrDefault).OfType<Trip>().ToList());
        return this with { Duties = [.. duties.Where(duty => duty.Count > 0)] };
    }

    /// <summary>With its empty runs on the track.</summary>
    public Operation AsOperation(Network network) =>
        new(network, [.. Duties.SelectMany(duty => duty).Where(run => !run.IsEmptyRun)], Recurrence.Once)
        {
            Circulation = this,
            EmptyRuns = [.. EmptyRuns],
        };

    /// <summary>By station: the trainsets that begin their duties there.</summary>
    public Dictionary<int, int> Starting() => Duties.CountBy(duty => duty[0].Origin.Station).ToDictionary();

    /// <summary>The same duties, with whatever they leave of each station's stock standing idle.</summary>
    public Circulation WithStock(IReadOnlyDictionary<int, int> stock)
    {
        var starting = Starting();
        IEnumerable<int> Left(int station, int trainsets) =>
            Enumerable.Repeat(station, Math.Max(0, trainsets - starting.GetValueOrDefault(station)));
        return this with { Idle = [.. stock.SelectMany(place => Left(place.Key, place.Value))] };
    }
}
