using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A part's boards, and every term that prices them. A new rule or resource is one more term here.</summary>
internal sealed class Pricing
{
    private readonly DayRules rules;
    private readonly Routing routing;
    private readonly DayPart part;
    private readonly Leniency leniency;
    private readonly TrainPool trains;
    private readonly List<Term> terms = [];
    private readonly List<(Booking Booking, Stage Stage)>[] ofTrips;

    /// <summary>By stage and course.</summary>
    private readonly Booking[]?[][] bookings;
    private readonly Dictionary<(Bundle Bundle, Moment Moment, Stage Stage), Board> ofBundles = [];
    private readonly PlatformBookings platforms;
    private readonly TurnBookings turns;
    private readonly TimeRange period;

    /// <param name="plan">By which each line's headways are measured at its busiest station.</param>
    public Pricing(
        DayRules rules,
        Routing routing,
        DayPart part,
        List<TrainGene> plan,
        Leniency leniency,
        TrainPool trains
    )
    {
        this.rules = rules;
        this.routing = routing;
        this.part = part;
        this.leniency = leniency;
        this.trains = trains;
        period = rules.Scenario.Period;
        ofTrips = Array.ConvertAll(rules.TripCourses, _ => new List<(Booking, Stage)>());
        bookings = Array.ConvertAll(Enum.GetValues<Stage>(), _ => new Booking[]?[rules.Courses.Length]);
        Lanes = new Lanes(rules.TripCourses.Length);
        Trainsets = new Trainsets(rules, part, leniency, NewBoard);
        Changes = new ChangeCount(rules.Given, rules.Scenario.Get(DaySettings.MaxChangedTrips));
        if (rules.ClockFace is { } aim && leniency.Waived != ClockFaceRule.RuleName)
            Repetition = new Repetition(rules, aim) { Weight = leniency.Regularity };
        Railway = new RailwayBookings(rules, trains, NewBoard, Add);
        var own = Array.FindAll(rules.TripCourses, Has);
        platforms = new PlatformBookings(rules, own, NewBoard, Add);
        turns = new TurnBookings(routing, own, trains, NewBoard, Add);
        new LineTerms(rules, leniency, Lanes, trains, members => BoardOf(members), Add).Add(own, plan);
        foreach (var demands in rules.Service.Sections.Where(demands => Concerns(demands.Bundle)))
            AddSections(demands);
        AddPassengers();
        routing.Watched.ForEach(AddLimitOnLosses);
        var keepsSpan = leniency.Waived != SpanRule.RuleName;
        LastConnections = new LastConnections(rules, keepsSpan ? part.Hours.To : int.MinValue, MiddleOf, trains);
    }

    public List<Board> Boards { get; } = [];

    public Lanes Lanes { get; }

    public Trainsets Trainsets { get; }
    public ChangeCount Changes { get; }

    /// <summary>Null unless minutes are to repeat.</summary>
    public Repetition? Repetition { get; }

    public RailwayBookings Railway { get; }

    public LastConnections LastConnections { get; }

    public bool Has(Course course) => part.Has(rules.Corridors.Of(course.Id));

    public Booking[] BookingsOf(Course course, Stage stage) => bookings[(int)stage][course.Id] ??= Book(course, stage);

    public Tally OwnTally(Train train)
    {
        var course = train.Course;
        var paidFor = course.IsEmpty ? new TimeRange(0, int.MaxValue) : period;
        var times = train.Times;
        var moving = 0;
        var billed = 0;
        for (var leaves = 1; leaves + 1 < times.Length; leaves += 2)
        {
            if (course.IsCarriedOn(leaves >> 1))
                continue;
            moving += times[leaves + 1] - times[leaves];
            billed += paidFor.SecondsOf(times[leaves], times[leaves + 1]);
        }
        var held = course.IsEmpty ? 0 : routing.HeldSeconds(train);

        // Or a set that must get home would go as a trip after hours, which the bill leaves out.
        var unbilled = rules.Scenario.Operating.Stabling is null ? 0 : moving - billed;
        var perSecond = course.Fleet.PerTrainMinute / 60;
        return new Tally
        {
            Cost = perSecond * billed,
            Pull = perSecond * unbilled,
            Seconds = held,
        };
    }

    /// <summary>For the terms that look at the whole day, and so only once a move.</summary>
    public void Notice(Train train, bool isAdded)
    {
        Trainsets.Notice(train.Course);
        Changes.Notice(train, isAdded);
        Repetition?.Notice(train, isAdded);
        LastConnections.Notice(train, isAdded);
    }

    public void Recount()
    {
        Trainsets.Recount();
        LastConnections.Recount();
    }

    public void Keep()
    {
        Trainsets.Keep();
        Changes.Keep();
        Repetition?.Keep();
        LastConnections.Keep();
    }

    public void Undo()
    {
        Trainsets.Undo();
        Changes.Undo();
        Repetition?.Undo();
        LastConnections.Undo();
    }

    /// <summary>Of the whole day, but for each train's own tally.</summary>
    public Tally Total() =>
        Trainsets.Total()
        + Changes.Total()
        + (Repetition?.Total() ?? default)
        + Total(terms)
        + new Tally { Faults = LastConnections.Faults };

    /// <summary>The faults that one of the later stages finds.</summary>
    public double Conflicts(Stage stage) => Total(terms.Where(term => term.Stage == stage)).Faults;

    /// <summary>Those of the fast form of one of the checker's rules.</summary>
    public double FaultsOf(string rule) => Total(terms.Where(term => term.Rule == rule)).Faults;

    public double ServiceFaults() => Total(terms.Where(IsOfService)).Faults;

    public double StubbornFaults() => Total(terms.Where(term => term.IsStubborn)).Faults;

    /// <summary>Where rules are broken.</summary>
    /// <param name="insistence">Each broken one then counts this many times as much as it did.</param>
    public List<Spot> Faults(double insistence = 1)
    {
        var spots = new List<Spot>();
        foreach (var term in terms)
            term.AddFaults(spots, trains, insistence);
        Trainsets.AddFaults(spots, trains, insistence);
        LastConnections.AddFaults(spots, insistence);
        return spots;
    }

    private static bool IsOfService(Term term) => term is RuleTerm { Stage: Stage.Service };

    private Booking[] Book(Course course, Stage stage)
    {
        var own = course.IsEmpty ? [] : ofTrips[course.Id].Where(use => use.Stage == stage).Select(use => use.Booking);
        return stage switch
        {
            Stage.Service => [.. own, .. Trainsets.BookingsOf(course), .. Railway.AsOneTrain(course)],
            Stage.Track => [.. Has(course) ? Railway.OnTrack(course) : [], .. Railway.OnSingleTrack(course)],
            Stage.Connections => [.. own, .. turns.Of(course)],
            _ => [.. own, .. Has(course) ? Railway.InOrder(course) : [], .. platforms.Of(course)],
        };
    }

    private Tally Total(IEnumerable<Term> some)
    {
        Tally total = default;
        Boards.ForEach(board => board.Open(0, board.Count));
        foreach (var term in some)
            term.AddTo(ref total);
        Boards.ForEach(board => board.Close());
        return total;
    }

    private bool Concerns(Bundle bundle) => Array.Exists(bundle.Members, member => Has(member.Course));

    private void Add(Term term)
    {
        if (term.Rule is { } rule && rule == leniency.Waived)
            return;
        terms.Add(term);
        term.Weight *=
            IsOfService(term) ? leniency.Service
            : term.IsStubborn ? leniency.Stubborn
            : 1;
        foreach (var board in term.Boards)
            board.Add(term);
    }

    private Board NewBoard() => NewBoard(comesRound: false);

    private Board NewBoard(bool comesRound)
    {
        Boards.Add(new Board(comesRound));
        return Boards[^1];
    }

    private Board BoardOf(IEnumerable<(Course Course, Moment Moment)> members, Stage stage = Stage.Service)
    {
        var board = NewBoard();
        board.Members.AddRange(members);
        foreach (var (course, moment) in board.Members)
            ofTrips[course.Id].Add((new Booking(board, moment), stage));
        return board;
    }

    /// <param name="moment">Counted from the bundle's first place.</param>
    private Board BoardOf(Bundle bundle, Moment moment, Stage stage)
    {
        var key = (bundle, moment, stage);
        if (!ofBundles.ContainsKey(key))
            ofBundles[key] = BoardOf(bundle.Members.Select(own => (own.Course, moment.Further(own.Call))), stage);
        return ofBundles[key];
    }

    private Board MiddleOf(Bundle bundle) => BoardOf(bundle, Moment.Departure(bundle.Middle), Stage.Service);

    private void AddSections(SectionDemands demands)
    {
        if (leniency.Waived == SpanRule.RuleName)
            demands = demands with { FirstTrains = [] };
        if (leniency.Waived == GapRule.RuleName)
            demands = demands with { Gaps = [] };
        Add(new SectionService(MiddleOf(demands.Bundle), demands, trains));
    }

    private void AddLimitOnLosses(WatchedHour watched)
    {
        if (!watched.Routes.SelectMany(route => route.Rides).Any(ride => Concerns(ride.Ride.Bundle)))
            return;
        Board Of(WatchedRide ride) =>
            BoardOf(ride.Ride.Bundle, Moment.Departure(ride.Ride.Bundle.Middle), Stage.Stations);
        var boards = Array.ConvertAll(watched.Routes, route => Array.ConvertAll(route.Rides, Of));

        // One that keeps the limit need get no better, since mending it would disturb those that nobody watches.
        var limit = LossRule.LimitOf(rules.Scenario) ?? 0;
        var aim = Math.Max(leniency.Margin * limit, watched.Loss <= limit ? Math.Ceiling(watched.Loss) : 0);
        Add(new StationLoss(watched, boards, aim, trains));
    }

    private void AddPassengers()
    {
        foreach (var queue in routing.Queues.Where(queue => Concerns(queue.Bundle)))
        {
            Add(new Waiting(MiddleOf(queue.Bundle), queue, routing.Patience));
            Lanes.AddBundle(MiddleOf(queue.Bundle), queue.Arrivals.Total);
        }
        foreach (var crowd in routing.Crowds.Where(crowd => Concerns(crowd.Bundle)))
            Add(new Crowding(MiddleOf(crowd.Bundle), crowd, routing.Patience, leniency.Margin));
        foreach (var standees in routing.Standing.Where(standees => Concerns(standees.Bundle)))
            Add(new Discomfort(MiddleOf(standees.Bundle), standees));
        foreach (
            var change in routing.Changes.Where(change => Concerns(change.Way.Feeder) || Concerns(change.Way.Onward))
        )
        {
            var way = change.Way;
            var feeders = BoardOf(way.Feeder, Moment.Arrival(way.FeederPlace), Stage.Connections);
            Add(
                new Connection(
                    feeders,
                    BoardOf(way.Onward, Moment.Departure(way.OnwardPlace), Stage.Connections),
                    change,
                    routing.Patience
                )
            );
        }
    }
}
