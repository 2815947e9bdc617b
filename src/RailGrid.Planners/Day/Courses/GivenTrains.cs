using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The locked trains, and those of the timetable that a search stays near.</summary>
internal sealed class GivenTrains
{
    private readonly Scenario scenario;
    private readonly CourseMaker maker;
    private readonly ThroughCourses through;
    private readonly Dictionary<string, Course> courses = [];
    private readonly HashSet<string> names;

    /// <param name="maker">Gains a course for each train whose way none has.</param>
    public GivenTrains(Scenario[] days, CourseMaker maker, ThroughCourses through)
    {
        scenario = days[0];
        this.maker = maker;
        this.through = through;
        var onAnyDay = days.SelectMany(day => day.Operating.LockedTrips).DistinctBy(trip => trip.Name);
        Trip[] locked = [.. onAnyDay.Select(trip => trip with { Days = Days.All })];
        var inheritance = Inheritance.Of(scenario);
        RefuseConflicts(locked, inheritance);

        // A locked trip stands in for its namesake, which the planner has moved.
        var keepsTrains = DaySettings.StaysNear(scenario.Settings) || ClockFaceAim.KeepsTodaysTrains(scenario);
        Trip[] baseline = keepsTrains ? scenario.Baseline().Trips : [];
        names = [.. locked.Select(trip => trip.Name)];
        var others = new ChangedTrips(locked, baseline).Added.Where(trip => !names.Contains(trip.Name)).ToList();
        names.UnionWith(others.Select(trip => trip.Name));
        BaselineTrips = baseline.Length;
        Add([.. locked, .. others], locked.ToHashSet(), baseline.ToHashSet(ChangedTrips.AsPublished), inheritance);
        Fixed = All.FindAll(train => train.IsFixed);
    }

    public List<GivenTrain> All { get; } = [];

    public List<GivenTrain> Fixed { get; }

    /// <summary>0 unless the search starts from the very times of one.</summary>
    public int BaselineTrips { get; }

    public bool Has(Trip trip) => names.Contains(trip.Name);

    /// <summary>A planned trip, under a name that no given trip has.</summary>
    public Trip Apart(Trip trip)
    {
        while (Has(trip))
            trip = trip with { Name = trip.Name + "+" };
        return trip;
    }

    private void Add(Trip[] trips, HashSet<Trip> locked, HashSet<Trip> baseline, Inheritance inheritance)
    {
        var network = scenario.Network;
        var couplings = network.Portions.CouplingsOf(trips);
        var planned = maker.Courses.SelectMany(course => course.Legs, (_, leg) => leg.Pattern.Line).ToHashSet();

        // Portions that keep times of their own could not follow each other's moves.
        bool Stays(Trip trip) =>
            locked.Contains(trip)
            || couplings.Coupled(trip).Any()
            || !planned.Contains(trip.Line)
            || !scenario.Period.Contains(trip.Origin.Departure);
        foreach (var train in network.Through.Join(trips, roundRings: false))
        {
            var passages = network.Track.PassagesOf(train);
            bool[] carried =
            [
                .. passages.Select(passage => couplings.IsCarried(passage.Trip, passage.Enters, passage.Leaves)),
            ];
            var times = passages.SelectMany(passage => new[] { passage.Enters, passage.Leaves });
            var legs = train.EachLeg();
            All.Add(
                new GivenTrain(
                    All.Count,
                    train,
                    CourseOf(legs, carried),
                    [passages[0].Enters, .. times, passages[^1].Leaves]
                )
                {
                    IsFixed = legs.Any(Stays),
                    Inherits = legs.All(inheritance.IsUntouched),
                    Unchanged = legs.Count(baseline.Contains),
                }
            );
        }
    }

    private Course CourseOf(Trip[] legs, bool[] carried)
    {
        static string WayOf(Trip trip) =>
            $"{LineWay.Of(trip)}:{string.Join(',', trip.Calls.Select(call => (call.Station, call.Stops)))}";
        var key = $"{string.Join(' ', legs.Select(WayOf))} {string.Concat(carried)}";
        if (courses.TryGetValue(key, out var known))
            return known;
        var own = through.Join(Array.ConvertAll(legs, CourseOf))! with
        {
            Carried = carried.Contains(true) ? carried : null,
        };
        courses[key] = maker.Courses.Find(course => AreAlike(course, own)) ?? maker.Add(own);
        return courses[key];
    }

    private Course CourseOf(Trip trip)
    {
        var pattern = new Pattern(trip.Line, trip.Direction, trip.Shifted(-trip.Calls[0].Departure).Calls)
        {
            Variant = maker.Courses.Count,
        };
        return maker.OfTrips(pattern, CourseMaker.Never, Clock.Hour);
    }

    private static bool AreAlike(Course known, Course own)
    {
        static IEnumerable<(LineWay, int)> Lines(Course course) =>
            course.Legs.Select(leg => (LineWay.Of(leg.Pattern), leg.Last));
        return known.Couplings.Count == 0
            && Lines(known).SequenceEqual(Lines(own))
            && known.Tracks.SequenceEqual(own.Tracks)
            && known.Stops.SequenceEqual(own.Stops)
            && (known.Carried ?? []).SequenceEqual(own.Carried ?? []);
    }

    private void RefuseConflicts(Trip[] locked, Inheritance inheritance)
    {
        var conflicts = TimetableChecker
            .OfTrack(scenario)
            .Check(new Operation(scenario.Network, locked, Recurrence.Weekly));
        if (inheritance.Sort(conflicts, locked).Own is not [var conflict, ..])
            return;
        throw new InfeasibleException(
            new(OperatingRules.LockedTripsShape.File),
            $"two locked trips break the {conflict.Rule} rule: {conflict.Description}",
            conflict.Rule == HeadwayRule.RuleName
                ? (Phrase)$"Move or unlock one, or lower {ScenarioSettings.SafetyHeadway.Named}"
                : "Move or unlock one"
        );
    }
}
