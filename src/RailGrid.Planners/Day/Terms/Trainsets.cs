using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A draft's circulation. Sets at a station are all alike, so counting its arrivals against its departures gives the
/// fleet exactly. Empty runs are trains of the draft, and are counted like any other.
/// </summary>
internal sealed class Trainsets
{
    /// <summary>A fault that no gain makes up for, however cheap faults still are.</summary>
    private const double Forbidden = 1e4;

    /// <summary>For one too many. A set works several trips, and would pay for a fault of one.</summary>
    private const double FaultsOfASet = 4;

    private readonly double perSetOutOfBalance;
    private readonly DayRules rules;
    private readonly DayPart part;
    private readonly Leniency leniency;
    private readonly int? mostInAll;
    private readonly Fleet[] limited;
    private readonly List<Yard> yards = [];
    private readonly List<Yard> touched = [];
    private readonly OrderedDictionary<(Fleet Fleet, End End), Terminus> termini = [];
    private readonly Dictionary<Fleet, List<Terminus>> ofFleet = new(ReferenceEqualityComparer.Instance);
    private readonly (Terminus From, Terminus To)[] ends;
    private double weight = 1;
    private double keptExcess;
    private double triedExcess;
    private bool isTried;

    public Trainsets(DayRules rules, DayPart part, Leniency leniency, Func<Board> newBoard)
    {
        this.rules = rules;
        this.part = part;
        this.leniency = leniency;
        mostInAll = leniency.Trainsets ?? rules.Scenario.Get(DaySettings.MaxTrainsets);
        limited = Array.FindAll(rules.Scenario.Operating.Fleets.All, fleet => fleet.Trainsets is not null);
        var stabling = leniency.Waived == StablingRule.RuleName ? null : rules.Scenario.Operating.Stabling;
        perSetOutOfBalance =
            !part.KeepsBalance ? Forbidden
            : stabling is null ? 0
            : leniency.Balance;
        foreach (var fleets in rules.Termini)
        {
            var yard = new Yard(fleets.Key, stabling, newBoard(), newBoard());
            yards.Add(yard);
            foreach (var (fleet, end) in fleets)
            {
                var terminus =
                    fleets.Count() == 1 && end.Ring == 0
                        ? new Terminus(fleet, end, yard, yard.Arrivals, yard.Departures)
                        : new Terminus(fleet, end, yard, newBoard(), newBoard());
                yard.Termini.Add(terminus);
                termini[(fleet, end)] = terminus;
                ofFleet.TryAdd(fleet, []);
                ofFleet[fleet].Add(terminus);
            }
        }
        ends = new (Terminus, Terminus)[rules.Courses.Length];
    }

    public IReadOnlyList<Terminus> Termini => termini.Values;

    public List<Terminus> TerminiOf(Fleet fleet) => ofFleet[fleet];

    public Terminus OriginOf(Course course) => EndsOf(course).From;

    public Terminus DestinationOf(Course course) => EndsOf(course).To;

    public IEnumerable<Booking> BookingsOf(Course course)
    {
        var (from, to) = EndsOf(course);
        var leaves = Moment.Departure(course.StopCalls[0]);
        var arrives = Moment.Arrival(course.StopCalls[^1]);
        Booking[] all =
        [
            new(from.Departures, leaves) { Offset = rules.Rings.LeavingOffset(course) },
            new(from.Yard.Departures, leaves),
            new(to.Arrivals, arrives) { Offset = rules.Rings.ArrivingOffset(course) },
            new(to.Yard.Arrivals, arrives),
        ];
        return all.Distinct();
    }

    public void Notice(Course course)
    {
        var (from, to) = EndsOf(course);
        Touch(from.Yard);
        Touch(to.Yard);
    }

    public void Recount()
    {
        foreach (var terminus in Termini)
            terminus.AllowedSurplus = part.KeepsBalance ? 0 : terminus.Arrivals.Count - terminus.Departures.Count;
        yards.ForEach(Touch);
        Keep();
    }

    public Tally Total() => yards.Aggregate(new Tally { Faults = weight * keptExcess }, (sum, yard) => sum + yard.Kept);

    /// <summary>What the present move changes.</summary>
    public Tally Try()
    {
        Tally change = default;
        foreach (var yard in touched)
        {
            yard.Count(leniency, perSetOutOfBalance);
            change += yard.Now - yard.Kept;
        }
        triedExcess = mostInAll is null && limited.Length == 0 ? 0 : OverTheCaps();
        change.Faults += weight * (triedExcess - keptExcess);
        isTried = true;
        return change;
    }

    public void Keep()
    {
        if (!isTried)
            Try();
        keptExcess = triedExcess;
        foreach (var yard in touched)
            yard.Keep();
        EndMove();
    }

    public void Undo()
    {
        foreach (var yard in touched)
            yard.Undo();
        EndMove();
    }

    /// <summary>Any course that begins or ends at a terminus stands for it.</summary>
    public void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        void Add(Board board, IEnumerable<int> times)
        {
            foreach (var time in times.Where(_ => board.Count > 0))
            {
                var train = trains[board.Entries[Math.Min(board.From(time), board.Count - 1)]];
                spots.Add(new Spot(train.Course, train.Departure));
            }
        }
        foreach (var yard in yards.Where(yard => yard.Kept.Faults > 0))
        {
            Add(yard.Arrivals, yard.Overfull());
            foreach (var terminus in yard.Termini)
            {
                Add(terminus.Departures, yard.Wanting(terminus));
                Add(
                    terminus.Surplus > 0 ? terminus.Arrivals : terminus.Departures,
                    terminus.Surplus == 0 ? [] : [0, rules.Last]
                );
            }
            yard.Weight *= insistence;
            Touch(yard);
        }
        foreach (var terminus in Termini.Where(terminus => keptExcess > 0 && terminus.Kept.Sets > 0))
            Add(terminus.Departures, terminus.Debt.When(terminus.Kept.Sets));
        weight *= keptExcess > 0 ? insistence : 1;
        Keep();
    }

    private (Terminus From, Terminus To) EndsOf(Course course)
    {
        if (ends[course.Id].From is null)
            ends[course.Id] = (termini[(course.Fleet, course.Origin)], termini[(course.Fleet, course.Destination)]);
        return ends[course.Id];
    }

    private void Touch(Yard yard)
    {
        if (!yard.IsTouched)
            touched.Add(yard);
        yard.IsTouched = true;
        isTried = false;
    }

    private void EndMove()
    {
        touched.Clear();
        isTried = false;
    }

    private double OverTheCaps()
    {
        var excess = Over(mostInAll, fleet: null);
        foreach (var fleet in limited)
            excess += Over(fleet.Trainsets, fleet);
        return FaultsOfASet * leniency.Balance * excess;
    }

    /// <summary>The smooth count shows the way down to the next set.</summary>
    /// <param name="fleet">Null for all.</param>
    private double Over(int? most, Fleet? fleet)
    {
        var sets = 0;
        double soft = 0;
        for (var at = 0; at < termini.Count; at++)
        {
            var terminus = termini.GetAt(at).Value;
            if (fleet is not null && !ReferenceEquals(terminus.Fleet, fleet))
                continue;
            sets += terminus.Now.Sets;
            soft += Math.Max(terminus.Now.Soft, terminus.Now.Sets);
        }
        return sets > most ? soft - most.Value : 0;
    }
}
