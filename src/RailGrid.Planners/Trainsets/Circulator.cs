using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// Gives a day's trips their cheapest circulation: trainsets from each fleet, and with stabling their empty runs.
/// </summary>
internal sealed class Circulator(Scenario scenario)
{
    private readonly Fleets fleets = scenario.Operating.Fleets;
    private readonly Stabling? stabling = scenario.Operating.Stabling;

    /// <summary>By fleet, then station: trainsets that are there anyway, on a day of a week.</summary>
    public IReadOnlyDictionary<Fleet, Dictionary<int, int>> Stock { get; init; } =
        new Dictionary<Fleet, Dictionary<int, int>>();

    /// <summary>What an empty run keeps from other trains.</summary>
    public Headways Headways { get; init; } = Headways.Safety(scenario);

    /// <summary>
    /// Prices a timetable such as today's, whose empty runs are excused from conflicts. It may not fit the stabling.
    /// </summary>
    public Circulation Excused(IReadOnlyList<Trip> trips)
    {
        var cheapest = With(trips, EmptyRuns(trips, onTrack: false, fewestTrainsets: false));
        var counted = scenario.Get(ScenarioSettings.TodaysTrainsets);
        return counted is not null && AreTodays(trips) ? cheapest with { Counted = counted } : cheapest;
    }

    /// <summary>For a plan, whose empty runs hold the track like any train. It is still to be checked.</summary>
    /// <param name="mostTrainsets">If the cheapest circulation has more, one with the fewest is taken.</param>
    public Circulation OnTrack(IReadOnlyList<Trip> trips, int? mostTrainsets = null)
    {
        // A trainset beyond the stock would have to be bought for the whole week.
        var cheapest = With(trips, EmptyRuns(trips, onTrack: true, fewestTrainsets: Stock.Count > 0));
        var isTooLarge =
            cheapest.Trainsets > mostTrainsets
            || cheapest.Duties.CountBy(duty => fleets.Of(duty[0])).Any(fleet => fleet.Value > fleet.Key.Trainsets);
        return isTooLarge ? With(trips, EmptyRuns(trips, onTrack: true, fewestTrainsets: true)) : cheapest;
    }

    /// <summary>Keeps each fleet's empty runs where they still do, and gives the other fleets their cheapest.</summary>
    public Circulation Mended(WorkingTimetable timetable)
    {
        var (trips, runs) = timetable;
        if (stabling is null)
            return With(trips, []);
        var unfit = new UnfitFleets(scenario, With(trips, runs)).Find();
        var kept = runs.ToLookup(fleets.Of);
        var mended = EmptyRuns(trips, onTrack: true, fewestTrainsets: false, fleet =>
            unfit.Contains(fleet) || runs.Length == 0 ? null : [.. kept[fleet]]
        );
        return With(trips, mended);
    }

    /// <summary>The duties follow from the runs, since the sets at a station are all alike.</summary>
    public Circulation With(IReadOnlyList<Trip> trips, IEnumerable<Trip> emptyRuns)
    {
        var circulation = Circulation.Fewest(trips.Concat(emptyRuns), scenario.Network, fleets);
        IEnumerable<int> IdleOf(Fleet fleet) =>
            new Circulation([.. circulation.Duties.Where(duty => fleets.Of(duty[0]) == fleet)])
                .WithStock(Stock[fleet])
                .Idle;
        return circulation with { Idle = [.. Stock.Keys.SelectMany(IdleOf)] };
    }

    /// <summary>In order of departure, under names that no trip has.</summary>
    public static List<Trip> Named(IEnumerable<Trip> emptyRuns, IReadOnlyList<Trip> trips)
    {
        var prefix = "empty-";
        while (trips.Any(trip => trip.Name.StartsWith(prefix, StringComparison.Ordinal)))
            prefix += "run-";
        var inOrder = emptyRuns.OrderBy(run => run.Origin.Departure).ThenBy(run => run.Origin.Station);
        return [.. inOrder.Select((run, index) => run with { Name = $"{prefix}{index + 1:000}" })];
    }

    /// <summary>By their times, since they may come from a copy of its file.</summary>
    private bool AreTodays(IReadOnlyList<Trip> trips) =>
        new ChangedTrips(Array.FindAll(scenario.Timetable, trip => trip.Days.Includes(scenario.Day)), trips).Count == 0;

    /// <param name="settled">A fleet's runs, or null if they are to be found.</param>
    private List<Trip> EmptyRuns(
        IReadOnlyList<Trip> trips,
        bool onTrack,
        bool fewestTrainsets,
        Func<Fleet, List<Trip>?>? settled = null
    )
    {
        if (stabling is null)
            return [];
        var tripsOf = scenario.Network.Through.Join(trips).ToLookup(fleets.Of);
        var found = new OrderedDictionary<Fleet, List<Trip>>();
        void Solve(Fleet fleet)
        {
            var others = found.Where(other => other.Key != fleet && Meet(fleet, other.Key)).ToList();
            var standing = others.ConvertAll(other =>
                Circulation
                    .Fewest(tripsOf[other.Key].Concat(other.Value), other.Key.Turnaround)
                    .WithStock(StockOf(other.Key))
            );
            var nearby = tripsOf.Where(own => Meet(fleet, own.Key)).SelectMany(own => own);
            var inTheWay = OnTrackOf(fleet, nearby.Concat(others.SelectMany(other => other.Value)));
            var circulator = new FleetCirculator(
                fleet,
                [.. tripsOf[fleet]],
                stabling,
                new Room(stabling, onTrack ? scenario.Operating.Platforms : null),
                onTrack ? () => SlotsAround(inTheWay) : null
            )
            {
                Others = new Circulation([.. standing.SelectMany(other => other.Duties)])
                {
                    Idle = [.. standing.SelectMany(other => other.Idle)],
                },
                Stock = StockOf(fleet),
                FewestTrainsets = fewestTrainsets,
            };
            found[fleet] = circulator.EmptyRuns();
        }

        var working = Array.FindAll(fleets.All, tripsOf.Contains);
        foreach (var fleet in working)
        {
            if (settled?.Invoke(fleet) is { } runs)
                found[fleet] = runs;
        }

        working = [.. working.Except(found.Keys)];
        Array.ForEach(working, Solve);

        // A fleet may have taken room that a later one could not do without. Each then gets a second turn, knowing the
        // others.
        var overfull = Overfull(With(trips, found.Values.SelectMany(runs => runs)));
        var rivals = overfull
            .Select(station => Array.FindAll(working, fleet => new FleetTrack(fleet).Serves(station)))
            .Where(there => there.Length > 1);
        foreach (var fleet in rivals.SelectMany(there => there).Distinct().ToList())
            Solve(fleet);
        return Named(found.Values.SelectMany(runs => runs), trips);
    }

    /// <summary>Whether two fleets have a station in common.</summary>
    private static bool Meet(Fleet fleet, Fleet other) =>
        fleet
            .Patterns.SelectMany(pattern => pattern.Stations())
            .Intersect(other.Patterns.SelectMany(pattern => pattern.Stations()))
            .Any();

    private Dictionary<int, int> StockOf(Fleet fleet) => Stock.GetValueOrDefault(fleet, []);

    private IEnumerable<int> Overfull(Circulation circulation) =>
        Standing
            .Of(circulation.TrainByTrain(scenario.Network.Through))
            .Where(station => station.Value.Max(step => step.Trainsets) > stabling?.RoomAt(station.Key))
            .Select(station => station.Key);

    /// <summary>
    /// Those of some trains that may meet a fleet's: its own, and any other that uses one of its sections.
    /// </summary>
    private List<Trip> OnTrackOf(Fleet fleet, IEnumerable<Trip> trains)
    {
        IEnumerable<Section> SectionsOf(Trip train) =>
            scenario.Network.Track.PassagesOf(train).Select(passage => passage.Section.EitherWay());
        var sections = fleet.Patterns.SelectMany(pattern => SectionsOf(pattern.TripAt(0))).ToHashSet();
        return [.. trains.Where(train => fleets.Of(train) == fleet || sections.Overlaps(SectionsOf(train)))];
    }

    private TrackSlots SlotsAround(List<Trip> trains)
    {
        var operating = scenario.Operating;
        var slots = new TrackSlots(scenario.Network.Track, Headways, Recurrence.Weekly)
        {
            SingleSections = operating.SingleSections,
            PassingPlaces = operating.PassingPlaces.AreListed ? operating.PassingPlaces : null,
        };
        slots.Add(trains);
        return slots;
    }
}
