using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The courses that trains may take, the grid that their departures lie on, and the limits on them.</summary>
internal sealed class DayRules
{
    private readonly Lazy<Bundles> bundles;
    private readonly Lazy<Kinship[][]> kin;
    private readonly Lazy<ServiceToKeep> service;
    private readonly Dictionary<Fleet, Dictionary<(End From, End To), Course[]>> between = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly TodaysCourses todays;
    private readonly int safety;
    private readonly PassingPlaces places;

    /// <param name="days">Of one timetable, which must keep the rules of them all.</param>
    public DayRules(Scenario[] days)
    {
        Scenario = days[0];
        places = Scenario.Operating.PassingPlaces;
        Services = new DayLines(days).Services;
        Mains = Services.Count(DayLines.RunsAllDay);
        Step = Scenario.Get(DaySettings.Step);
        ClockFace = ClockFaceAim.Of(days);
        safety = Scenario.Get(ScenarioSettings.SafetyHeadway);
        MinGap = LeastGap(Scenario.Get(DaySettings.MinHeadway));
        MaxGap = Scenario.Get(DaySettings.MaxHeadway) / Step * Step;
        First = Scenario.Get(DaySettings.FirstDeparture) ?? Scenario.Start;
        Earliest = Ceiling(Scenario.Start);
        Latest = Floor(Scenario.End);
        Last = Ceiling(DayLimits.LastDeparture(Scenario));
        DayLimits.RefuseContradictions(Scenario, this);
        Patterns = [.. Services.Select(own => own.Pattern)];
        Limits = Array.ConvertAll(Services, LimitsOf);
        DayLimits.RefuseContradictionsOfLines(this);

        var network = Scenario.Network;
        Rings = new Rings(network.Through);
        ThroughEnds = [.. days.SelectMany(ThroughEnd.Of).Distinct()];
        var hours = new TimeRange(Earliest, Latest);
        var maker = new CourseMaker(Scenario, Rings);
        var through = new ThroughCourses(network.Through, ThroughEnds, maker, hours);
        var formations = new Formations(network.Portions, maker);
        foreach (var pattern in Patterns.Concat(new PartialPatterns(days, Patterns, Mains).Find()))
            maker.Add(through.WithHours(maker.OfTrips(pattern, hours, LongGapOf(pattern.Line))));

        todays = new TodaysCourses([.. maker.Courses], through, formations);
        through.AddAll([.. maker.Courses.Take(Patterns.Length)]);
        formations.AddPairs([.. maker.Courses.Where(course => course.Id < Patterns.Length || course.Legs.Length > 1)]);
        if (network.Through.Links.Count + network.Portions.All.Count > 0)
            Array.ForEach(days, day => TodaysTrains(day));
        Given = new GivenTrains(days, maker, through);
        TripCourses = [.. maker.Courses];
        if (Scenario.Operating.Stabling is { } stabling)
        {
            maker.AddEmptyRuns(
                stabling,
                TripCourses.Where(course => course.IsPlannable).Concat(Given.All.Select(train => train.Course))
            );
        }

        Courses = [.. maker.Courses];
        foreach (var own in Courses.Where(course => course.IsPlannable).GroupBy(course => course.Fleet))
        {
            between[own.Key] = own.GroupBy(course => (course.Origin, course.Destination))
                .ToDictionary(way => way.Key, way => way.ToArray());
        }

        var ends = Courses.SelectMany(course =>
            new[] { (course.Fleet, End: course.Origin), (course.Fleet, End: course.Destination) }
        );
        Termini = ends.Distinct().ToLookup(end => end.End.Station);
        Stretches = new Stretches(Courses, places);
        Corridors = new Corridors(Courses, Stretches);
        bundles = new(() => new Bundles(TripCourses));
        kin = new(() => Kinship.Among(TripCourses));
        service = new(() => new ServiceToKeep(this, days));
    }

    /// <summary>On the first of its days.</summary>
    public Scenario Scenario { get; }

    /// <summary>What is asked of each direction of each line. Those that run all day come first.</summary>
    public LineService[] Services { get; }

    /// <summary>Of each of <see cref="Services"/>, as are <see cref="Limits"/> and the first courses.</summary>
    public Pattern[] Patterns { get; }

    public PatternLimits[] Limits { get; }

    /// <summary>How many patterns must run all day.</summary>
    public int Mains { get; }

    /// <summary>
    /// The lines, the parts of lines, through trains, portions, any that only given trains take, and then the empty
    /// runs.
    /// </summary>
    public Course[] Courses { get; }

    /// <summary>Those with passengers.</summary>
    public Course[] TripCourses { get; }

    /// <summary>By station: the fleets whose runs begin or end there.</summary>
    public ILookup<int, (Fleet Fleet, End End)> Termini { get; }

    /// <summary>Null unless minutes are to repeat.</summary>
    public ClockFaceAim? ClockFace { get; }

    public Rings Rings { get; }

    /// <summary>Of all its days.</summary>
    public List<ThroughEnd> ThroughEnds { get; }

    public GivenTrains Given { get; }

    public Stretches Stretches { get; }

    public Corridors Corridors { get; }

    public Bundles Bundles => bundles.Value;

    /// <summary>By course with passengers.</summary>
    public Kinship[][] Kin => kin.Value;

    public ServiceToKeep Service => service.Value;

    public int Step { get; }

    /// <summary>As <c>[day]</c> has it, like the last departure and the gaps. It is where the grid starts.</summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>No trip leaves outside the period.</summary>
    public int Earliest { get; }

    public int Latest { get; }

    public int MinGap { get; }

    public int MaxGap { get; }

    /// <summary>A second at least, since the order of trains that enter together depends on their names.</summary>
    public int Headway => Math.Max(1, safety);

    /// <summary>Of a day with a train every half a longest headway.</summary>
    public int UsualTrips() => Limits.Take(Mains).Sum(limits => (limits.Last - limits.First) * 2 / limits.MaxGap + 2);

    /// <summary>Those with passengers, and then the empty one if there is one.</summary>
    public Course[] Between(Fleet fleet, End from, End to) =>
        between.GetValueOrDefault(fleet)?.GetValueOrDefault((from, to)) ?? [];

    /// <summary>Whether trains on one track must leave a station as they came.</summary>
    public bool KeepsOrderAt(int station) => places.AreListed && !places.HasPassingTrack(station);

    /// <summary>Those that leave in the period, as <see cref="TodaysCourses.Of"/> has them.</summary>
    public IEnumerable<(Trip Train, Course Course)> TodaysTrains(Scenario day) =>
        todays.Of(day.Network, day.Today()).Where(own => day.Period.Contains(own.Train.Origin.Departure));

    /// <summary>Of its first direction. A line that only locked trips run has those of the first line.</summary>
    public PatternLimits LimitsOf(string line) =>
        Limits[Math.Max(0, Array.FindIndex(Patterns, pattern => pattern.Line == line))];

    public int Floor(int time) => First + (int)Math.Floor((double)(time - First) / Step) * Step;

    public int Ceiling(int time) => Floor(time + Step - 1);

    public int Nearest(int time) => Floor(time + Step / 2);

    /// <summary>A plan's own, and those that every plan has. They are new, since each draft numbers its own.</summary>
    public List<Train> Trains(int[] genes) =>
        [.. Chromosome.Read(genes).Select(TrainOf), .. Given.Fixed.Select(given => new Train(given))];

    /// <summary>In the order of their names.</summary>
    public Trip[] Trips(int[] genes)
    {
        var trips = Trains(genes).Where(train => !train.Course.IsEmpty).SelectMany(TripsOf);
        return [.. trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)];
    }

    /// <summary>One for each leg of its course.</summary>
    public Trip[] TripsOf(Train train) =>
        train.Given?.Trip.EachLeg() ?? Array.ConvertAll(train.Course.Legs, leg => Given.Apart(train.ToTrip(leg)));

    /// <summary>They have no names yet.</summary>
    public IEnumerable<Trip> EmptyRuns(int[] genes) =>
        from train in Trains(genes)
        where train.Course.IsEmpty
        group train by train.Course.Fleet into fleet
        let track = new FleetTrack(fleet.Key)
        from train in fleet
        select track.EmptyRun("", train.Stops());

    private Train TrainOf(TrainGene gene) =>
        gene.Given is { } id ? new Train(Given.All[id]) : new Train(Courses[gene.Course], gene);

    private int LeastGap(int minHeadway) => (Math.Max(minHeadway, safety) + Step - 1) / Step * Step;

    private int LongGapOf(string line) => LimitsOf(line).MaxGap is not PatternLimits.None and var own ? own : MaxGap;

    private PatternLimits LimitsOf(LineService own) =>
        new(
            LeastGap(own.MinHeadway),
            own.MaxHeadway / Step * Step ?? PatternLimits.None,
            own.First is { } first ? Floor(first) : PatternLimits.None,
            own.Last is { } last ? Ceiling(last) : -PatternLimits.None
        );
}
