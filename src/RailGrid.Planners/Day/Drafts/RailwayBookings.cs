using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A part's boards for the track, passing places, through trains and portions. Those of the track are made when a
/// course first needs them.
/// </summary>
/// <param name="newBoard">Takes whether its clock comes round.</param>
internal sealed class RailwayBookings(DayRules rules, TrainPool trains, Func<bool, Board> newBoard, Action<Term> add)
{
    private readonly OperatingRules operating = rules.Scenario.Operating;
    private readonly Board?[] tracks = new Board[rules.Stretches.Count];
    private readonly Dictionary<SingleSection, Term> singles = [];
    private readonly Dictionary<(Track CameBy, Track Track), Term> ways = [];
    private readonly Dictionary<(Course Lead, Course Carried), CoupledPortions> portions = [];
    private readonly Dictionary<ThroughEnd, ThroughShare> shares = [];

    public Board TrackOf(TrackStretch stretch)
    {
        if (tracks[stretch.Id] is { } known)
            return known;

        var board = newBoard(true);
        tracks[stretch.Id] = board;
        add(new TrackSpacing(board, stretch.Sections, rules.Headway, trains));
        return board;
    }

    /// <summary>Null if it has none.</summary>
    public Train? PartnerOf(Train train, Coupling coupling) =>
        PortionsOf(train.Course, coupling).PartnerOf(train, coupling.First, coupling.IsCarried);

    /// <summary>A course's stretches. A portion that is carried holds none.</summary>
    public IEnumerable<Booking> OnTrack(Course course) =>
        from use in rules.Stretches.Of(course)
        where !course.IsCarriedOn(use.Call)
        select new Booking(TrackOf(use.Stretch), Moment.Departure(use.Call));

    public IEnumerable<Booking> OnSingleTrack(Course course) =>
        from single in operating.SingleSections
        from call in Enumerable.Range(0, course.Sections)
        where single.Covers(course.Tracks[call]) && !course.IsCarriedOn(call)
        select new Booking(
            BoardOf(singles, single, board => new OppositeTrains(board, single, trains)),
            OppositeTrains.Taking(single, course, call)
        );

    /// <summary>Along a stretch, trains keep their order anyway.</summary>
    public IEnumerable<Booking> InOrder(Course course) =>
        from use in rules.Stretches.Of(course).Skip(1)
        where rules.KeepsOrderAt(course.Stations[use.Call]) && !course.IsCarriedOn(use.Call)
        select new Booking(
            BoardOf(ways, (course.Tracks[use.Call - 1], course.Tracks[use.Call]), board => new OrderKept(
                board,
                trains
            )),
            Moment.Arrival(use.Call)
        );

    /// <summary>With its partners, and among the trains that should go on.</summary>
    public IEnumerable<Booking> AsOneTrain(Course course)
    {
        foreach (var coupling in course.Couplings)
        {
            yield return new Booking(
                PortionsOf(course, coupling).Boards[coupling.IsCarried ? 1 : 0],
                Moment.Departure(coupling.First)
            );
        }

        foreach (var end in rules.ThroughEnds.Where(end => !course.IsEmpty && end.MostBroken(1) > 0))
        {
            foreach (
                var leg in course.Legs.Where(leg =>
                    end.Concerns(LineWay.Of(leg.Pattern), course.Stations[leg.First], course.Stations[leg.Last])
                )
            )
            {
                var boards = ShareOf(end).Boards;
                yield return new Booking(boards[1], Moment.Departure(leg.First));
                if (end.IsArrival ? leg.Last == course.Sections : leg.First == 0)
                    yield return new Booking(boards[0], Moment.Departure(leg.First));
            }
        }
    }

    private CoupledPortions PortionsOf(Course course, Coupling coupling)
    {
        var key = coupling.IsCarried ? (coupling.Partner, course) : (course, coupling.Partner);
        return portions.GetValueOrDefault(key) ?? NewPortions(key, coupling.Sections);
    }

    private CoupledPortions NewPortions((Course Lead, Course Carried) key, int sections) =>
        TermOf(portions, key, () => new CoupledPortions(newBoard(false), newBoard(false), sections, trains));

    private ThroughShare ShareOf(ThroughEnd end) =>
        TermOf(shares, end, () => new ThroughShare(newBoard(false), newBoard(false), end));

    private Board BoardOf<TKey>(Dictionary<TKey, Term> terms, TKey key, Func<Board, Term> make)
        where TKey : notnull => TermOf(terms, key, () => make(newBoard(true))).Boards[0];

    private TTerm TermOf<TKey, TTerm>(Dictionary<TKey, TTerm> terms, TKey key, Func<TTerm> make)
        where TKey : notnull
        where TTerm : Term
    {
        if (terms.TryGetValue(key, out var known))
            return known;
        terms[key] = make();
        add(terms[key]);
        return terms[key];
    }
}
