using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Crews;

/// <summary>What rosters are compared by, and how hard the best is looked for.</summary>
/// <param name="Cost">In any unit.</param>
/// <param name="Share">Of the work that a job of this size usually has.</param>
/// <param name="IsOnlyBounded">No roster is made for it, unless that can be done exactly.</param>
internal sealed record DutyAim(DutyCost Cost, double Share, bool IsOnlyBounded = false);

/// <summary>
/// The duties of one workload, for one aim after another, as rounds of units: the linear problem, a dive, and then
/// parts of the roster made again side by side. Work is counted and not timed, so a result is the same anywhere.
/// </summary>
internal sealed class DutySearch
{
    /// <summary>Rounds in which the linear value must rise by the tolerance, or it has settled.</summary>
    private const int SettlingRounds = 10;
    private const int MostExactRounds = 25;

    /// <summary>As a share of the linear value: a smaller difference is not worth looking for.</summary>
    private const double Tolerance = 0.0005;

    // Shares of an aim's work.
    private const double OfTheLinearProblem = 0.25;
    private const double OfTheDive = 0.3;

    /// <summary>A roster that is further than this from the linear value gets so many times the work.</summary>
    private const double WideGap = 0.03;
    private const double Patience = 2;

    /// <summary>Of a part's dive: for each pair of its pieces, in about nanoseconds.</summary>
    private const double WorkOfAPair = 15_000;

    /// <summary>In turn. Small parts are quick, and large ones can save a whole duty.</summary>
    private static readonly int[] PiecesOfAPart = [300, 550];

    private readonly CrewSteps steps;
    private readonly Packed<Piece> packed;
    private readonly DutyGraph graph;
    private readonly Effort effort;
    private readonly RandomStream random;
    private readonly SortedDictionary<int, Roster> leastPaid = [];
    private List<DutyColumn> known = [];

    public DutySearch(CrewSteps steps, Piece[] pieces, Effort effort, int seed)
    {
        this.steps = steps;
        this.effort = effort;
        packed = Packed.Of(pieces);
        graph = steps.GraphOf(packed);
        random = new RandomStream(seed);
    }

    public string Stage { get; private set; } = "listing duties";

    public long Evaluations { get; private set; }

    /// <summary>The front is proved.</summary>
    public bool IsExact { get; private set; }

    /// <summary>By aim: no roster costs less, in the aim's own terms. 0 where that was not proved.</summary>
    public List<double> Bounds { get; } = [];

    /// <summary>Once its rounds are over, and there is no roster: the pieces that are left without a driver.</summary>
    public Uncoverable? Obstacle { get; private set; }

    /// <summary>In about nanoseconds. Small jobs are quick, and large ones grow no faster than their pieces.</summary>
    private double UsualWork =>
        Math.Min(6e4 * graph.Pieces.Length * graph.Pieces.Length, 35e9 + 2e7 * graph.Pieces.Length);

    /// <summary>From the fewest duties on, each with less paid time than the one before.</summary>
    public List<Roster> Front()
    {
        var front = new List<Roster>();
        foreach (var roster in leastPaid.Values.Where(roster => front.Count == 0 || roster.Paid < front[^1].Paid))
            front.Add(roster);
        return front;
    }

    public IEnumerable<Round> Rounds(IEnumerable<DutyAim> aims)
    {
        yield return new Round([steps.List.Unit(packed, TakeListed)]);
        foreach (var aim in aims)
        {
            foreach (var round in Pursue(aim))
                yield return round;
            if (Obstacle is not null || (IsExact && leastPaid.Count > 0))
                yield break;
        }
    }

    private void TakeListed(Listed listed)
    {
        IsExact = listed.IsProved;
        Array.ForEach(listed.Front ?? [], duties => Offer(Roster.Of(duties, graph.Pieces.Length)));
    }

    private IEnumerable<Round> Pursue(DutyAim aim)
    {
        var scale = aim.Cost.Of(graph.UsualDuty);
        var cost = new DutyCost(aim.Cost.PerDuty / scale, aim.Cost.PerSecond / scale);
        var work = aim.Share * UsualWork;
        var linear = ColumnGeneration.Begin(graph, cost, known, prices: null);
        var pricings = 0;
        foreach (var round in Solve(linear, OfTheLinearProblem * work))
        {
            pricings++;
            yield return round;
        }
        Bounds.Add(scale * linear.Bound);
        known = [.. linear.Duties.Select(duty => duty.Duty)];
        foreach (
            var round in Examine(Enumerable.Range(0, graph.Pieces.Length).Except(known.SelectMany(duty => duty.Pieces)))
        )
        {
            yield return round;
        }

        if (Obstacle is not null || (IsExact && leastPaid.Count > 0) || aim.IsOnlyBounded)
            yield break;

        Stage = "diving";
        var dive = new Dive(graph, cost, (long)(OfTheDive * work), random, CancellationToken.None);
        foreach (var questions in dive.From(linear, linear.Work / pricings))
            yield return Ask(questions);
        Offer(dive.Roster);
        foreach (var round in Improve(dive.Roster, linear, cost, (1 - OfTheLinearProblem - OfTheDive) * work))
            yield return round;
    }

    /// <summary>
    /// Quick pricing until the value settles, and then exact pricing until the bound has come up to it.
    /// </summary>
    private IEnumerable<Round> Solve(ColumnGeneration linear, double work)
    {
        IEnumerable<Round> Price(bool isExact)
        {
            var question = linear.Ask(isExact);
            yield return Ask([question]);
            linear.Take(question);
        }

        Stage = "pricing duties";
        for (var pass = 0; pass < 2 || linear.Work < work / 2; pass++)
        {
            var before = linear.Value;
            foreach (var round in Enumerable.Range(0, SettlingRounds).SelectMany(_ => Price(isExact: false)))
                yield return round;
            if (Math.Abs(linear.Value - before) < Tolerance * linear.Value)
                break;
        }

        var spent = linear.Work;
        for (var pass = 0; pass < MostExactRounds && linear.Work <= spent + work / 2; pass++)
        {
            foreach (var round in Price(isExact: true))
                yield return round;
            if (linear.Bound > (1 - Tolerance) * linear.Value)
                break;
        }
    }

    /// <summary>Whether any legal duty has the pieces for which none has been found.</summary>
    private IEnumerable<Round> Examine(IEnumerable<int> pieces)
    {
        int[] doubtful = [.. pieces];
        if (doubtful.Length > 0 && leastPaid.Count == 0)
        {
            yield return new Round([
                steps.Cover.Unit(new CoverageOrder(packed, doubtful), found =>
                    Obstacle = found.Pieces.Length > 0 ? found : null
                ),
            ]);
        }
    }

    private IEnumerable<Round> Improve(Roster dived, ColumnGeneration linear, DutyCost cost, double work)
    {
        // However small the work, a piece without a driver is worth some passes.
        const int PassesForACover = 10;
        Stage = "reshuffling";
        var roster = leastPaid.Values.Append(dived).MinBy(own => own.Cost(cost))!;
        var neighbourhoods = new Neighbourhoods(graph, cost, linear.Prices);
        var prices = Packed.Of(linear.Prices);
        var least = (1 + Tolerance) * linear.Value;
        double spent = 0;
        for (var pass = 0; roster.Cost(cost) > least + Roster.Rounding; pass++)
        {
            var isWide = roster.Cost(cost) > (1 + WideGap) * linear.Value;
            if (
                spent > work * effort.Times * (isWide ? Patience : 1)
                && (leastPaid.Count > 0 || pass >= PassesForACover)
            )
            {
                break;
            }

            var size = Math.Min(PiecesOfAPart[pass % PiecesOfAPart.Length], graph.Pieces.Length);
            var parts = neighbourhoods.Parts(
                roster,
                2 * effort.Width * Math.Max(1, graph.Pieces.Length / size / 3),
                size,
                random
            );
            var budget = (long)Math.Min(WorkOfAPair * size * size, work / parts.Count / 2);
            var found = new List<Reshuffled>();
            yield return new Round(
                parts.Select(part =>
                    steps.Reshuffle.Unit(
                        new ReshuffleOrder(packed, part, cost, prices, budget, random.Below(int.MaxValue)),
                        found.Add
                    )
                )
            );

            // The least is for the units themselves, which would else go on for ever on a tiny job.
            spent += found.Sum(own => Math.Max(own.Work, work / 100));
            foreach (
                var (old, fresh) in parts.Zip(found).OrderBy(own => own.Second.Part.Cost(cost) - own.First.Cost(cost))
            )
            {
                roster = With(roster, old, fresh.Part, cost);
            }
        }

        foreach (var round in Examine(roster.Undriven))
            yield return round;
        if (leastPaid.Count == 0)
            Obstacle ??= new Uncoverable(roster.Undriven, Rules: null);
    }

    /// <summary>With a part made again, if that is no worse, and no other has taken any of it meanwhile.</summary>
    private Roster With(Roster roster, Roster old, Roster fresh, DutyCost cost)
    {
        var isIntact = !old.Duties.Except(roster.Duties).Any() && !old.Undriven.Except(roster.Undriven).Any();
        if (!isIntact)
            return roster;
        var changed = Roster.Of(roster.Duties.Except(old.Duties).Concat(fresh.Duties), graph.Pieces.Length);
        Offer(changed);
        return fresh.Cost(cost) <= old.Cost(cost) + Roster.Rounding ? changed : roster;
    }

    private void Offer(Roster roster)
    {
        if (roster.Undriven.Length == 0 && !(leastPaid.GetValueOrDefault(roster.Duties.Length)?.Paid <= roster.Paid))
            leastPaid[roster.Duties.Length] = roster;
    }

    /// <summary>One question is shared among several units, and several have one each.</summary>
    private Round Ask(List<Question> questions)
    {
        const int PiecesOfTwoShares = 2000;
        var units = 2 * effort.Width * (1 + graph.Pieces.Length / PiecesOfTwoShares);
        var shares = Math.Min(graph.Starts.Length, Math.Max(1, units / Math.Max(1, questions.Count)));
        Evaluations += questions.Count * graph.Starts.Length;
        return new Round(
            from question in questions
            let prices = Packed.Of(question.Call.Prices)
            from share in Enumerable.Range(0, shares)
            let order = new PricingOrder(packed, prices, question.Call.Cost, question.Call.Width, share, shares)
            select steps.Price.Unit(order, question.Answers.Add)
        );
    }
}
