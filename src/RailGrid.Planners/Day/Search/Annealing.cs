using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// NSCMA's local search at its full size. A leader cools from today's timetable to the plan to be recommended, and
/// others branch off it for the rest of the front. In each round, every part of every walker is a unit. Now and then,
/// so are judging the leader and following its passengers, whose routes price the rounds that follow.
/// </summary>
internal sealed class Annealing(DayProblem problem, DayBudget budget, TodaysReviewer today, int seed)
{
    /// <summary>
    /// The shares of the cooling at which the leader is judged, and passengers choose their routes anew.
    /// </summary>
    private static readonly double[] Refreshes = [0.1, 0.3, 0.55, 0.8];

    /// <summary>
    /// Cooling takes about this much more off passenger time than off cost, as trains fall into place.
    /// </summary>
    private const double GainToCome = 0.01;

    /// <summary>Until here, a day still answers to its price.</summary>
    private const double BranchAt = 0.45;

    /// <summary>A branch walks in one round of this many.</summary>
    private const int BranchTurns = 6;

    private const double BranchShare = 0.4;

    /// <summary>
    /// Of the first price of a passenger minute. A day that must keep its repeats cannot save much, and a lower price
    /// would only move its trains out of the peaks.
    /// </summary>
    private const double LeastShareOfAClockFace = 0.6;

    /// <summary>
    /// A search that is stopped is still hot, and this many short rounds gain much of what it would have.
    /// </summary>
    private const int QuenchRounds = 5;

    /// <summary>A train, in each of them.</summary>
    public const int QuenchSteps = 10;

    /// <summary>Two by hours, and one with whole corridors.</summary>
    private const int MendingRounds = 3;

    /// <summary>At most, for a train in each of them.</summary>
    private const int MendingSteps = 4;

    private readonly double? mostRoughness = problem.Scenario.Get(DaySettings.MaxRoughness);
    private readonly Aim aim = problem.Aim;
    private Steering steering = new(First: 1);
    private int round;

    /// <summary>
    /// The leaders come first. A wider search has several, which are all given the best's plan now and then.
    /// </summary>
    public List<Walker> Walkers { get; } = [];

    public Packed<int> Routed { get; private set; } = null!;

    /// <summary>The passenger minutes that the judge last found beyond the leader's prices.</summary>
    public double Unseen { get; private set; }

    public long Evaluations { get; private set; }

    public bool HasCooled => round >= budget.Rounds || budget.Annealing == 0;

    /// <summary>The prices of a passenger minute that the front is searched at.</summary>
    public double[] Weights =>
        problem.HasOwnWeights ? problem.Weights : [.. Balanced.Leans.Append(1).Order().Select(lean => lean * Weight)];

    private double Weight => steering.Price;

    private bool HasOwnWeights => problem.HasOwnWeights && aim.FillsFront;

    private int Leaders => budget.Effort.Width;

    public IEnumerable<Round> Start()
    {
        yield return new Round([problem.Search.Start.Unit(true, genes => Routed = genes), .. today.Units()]);
        var leader = new Walker(Routed.ToArray(), aim.Leader, share: 1);
        var verdict = new Verdict(problem, leader.Genes, today.Review);
        yield return new Round(verdict.Units());
        leader.Reading = verdict.Reading;
        Unseen = verdict.Minutes - verdict.Reading.Minutes;
        var keepsItsTrains = problem.Rules.ClockFace is { Least: > 0 };
        steering = new Steering(
            FirstWeight(verdict.Reading),
            keepsItsTrains ? LeastShareOfAClockFace : Steering.UsualLeastShare
        );

        leader.ChangePrice = ChangePrice.Of(problem.Scenario, verdict.Reading);
        Walkers.AddRange(Enumerable.Range(0, Leaders).Select(_ => leader.Copy()));
    }

    public IEnumerable<Round> Cool()
    {
        Bent[] bents = HasOwnWeights
            ?
            [
                .. problem
                    .Weights.Select(weight => new Bent(Math.Max(weight, 1e-9) / steering.First))
                    .Where(bent => bent.Lean != 1),
            ]
            : aim.Branches;

        // Branches that only show the rest of a front get less than the leader. Any other may be the answer.
        var areAllWanted = HasOwnWeights || !aim.FillsFront;
        var branchRound = HasOwnWeights ? 0 : (int)(BranchAt * budget.Rounds);
        var turns = areAllWanted ? 1 : BranchTurns;
        var share = areAllWanted ? 1 : BranchShare;
        for (; !HasCooled; round++)
        {
            // Large parts get fewer steps than their trains ask for, and what they leave goes to the later rounds.
            var branching = bents.Length * share * (budget.Rounds - Math.Max(round, branchRound)) / turns;
            var steps = Math.Max(0, budget.Annealing - Evaluations) / (Leaders * (budget.Rounds - round + branching));
            if (round == branchRound)
                Walkers.AddRange([.. Branches(bents, share)]);
            var cooling = new Cooling((round + 1.0) / budget.Rounds);
            var isRefreshed = Array.Exists(Refreshes, done => (int)(done * budget.Rounds) == round);

            var verdict = isRefreshed ? new Verdict(problem, TakeBestLeader().Genes, today.Review) : null;
            var walking = Walkers.Where((_, index) => index < Leaders || (round + index) % turns == 0);
            yield return new Round([.. verdict?.Units() ?? [], .. Units(walking, cooling, steps)]);
            if (verdict is not null)
                Refresh(verdict);
            else
                Steer(cooling);
        }
    }

    /// <summary>Cools the best leader quickly from where it was stopped, and lets the others go.</summary>
    public IEnumerable<Round> Quench()
    {
        var leader = TakeBestLeader();
        Walkers.RemoveAll(walker => walker != leader);
        var stoppedAt = (double)round / budget.Rounds;
        for (var cold = 1; cold <= QuenchRounds; cold++)
        {
            round++;
            var cooling = new Cooling(double.Lerp(Math.Max(0.5, stoppedAt), 1, (double)cold / QuenchRounds));
            yield return new Round(Units([leader], cooling, QuenchSteps * problem.UsualTrips));
        }
    }

    /// <summary>Takes the walkers' last faults out, in parts again. What is left after that, finishing mends.</summary>
    public IEnumerable<Round> Mend()
    {
        var verdict = new Verdict(problem, Walkers[0].Genes, today.Review);
        yield return new Round(verdict.Units());
        Refresh(verdict);
        yield return new Round(Walkers.Select(walker => Read(walker, Cooling.Cold)));
        for (var turn = 0; turn < MendingRounds; turn++)
        {
            round++;
            var faulty = Enumerable.Range(0, Walkers.Count).Where(index => Walkers[index].Reading.Faults > 0);
            var tries = faulty.ToDictionary(index => index, index => Walkers[index].Copy());
            yield return new Round(tries.Values.SelectMany(MendingUnits));
            yield return new Round(tries.Values.Select(walker => Read(walker, Cooling.Cold)));

            // Two parts may mend the same fault, and make another between them.
            foreach (var (index, tried) in tries)
            {
                if (tried.Reading.Faults < Walkers[index].Reading.Faults)
                    Walkers[index] = tried;
            }
        }
    }

    public Unit Read(Walker walker, Cooling cooling)
    {
        var day = Priced(walker, cooling) with { Leniency = Leniency.None with { Trainsets = walker.Bent.Trainsets } };
        return problem.Search.Read.Unit(day, reading => walker.Note(reading, cooling, mostRoughness));
    }

    public PricedDay Priced(Walker walker, Cooling cooling) =>
        new(Packed.Of(walker.Genes), Routed, walker.PricesAt(cooling, Weight), walker.LeniencyAt(cooling));

    private void Steer(Cooling cooling)
    {
        if (HasOwnWeights || today.Objectives is not { First: > 0, Second: > 0 } now)
            return;
        var plan = Walkers[0].Reading.Objectives(Unseen);
        var toCome = GainToCome * Math.Pow(1 - cooling.Done, 3);
        var lean = aim.Lean(new Fitness(plan.First / now.First, plan.Second / now.Second - toCome));
        steering = steering.After(lean, cooling, 1.0 / budget.Rounds);
    }

    private IEnumerable<Unit> Units(IEnumerable<Walker> walking, Cooling cooling, double steps)
    {
        foreach (var walker in walking)
        {
            var orders = Cut(walker, cooling, walker.Share * steps);
            Evaluations += orders.Sum(order => (long)order.Steps);
            foreach (var (part, order) in orders.Index())
                yield return problem.Search.Walk.Unit(order, trains => walker.Take(part, trains));
            yield return Read(walker, cooling);
        }
    }

    /// <summary>Those of further leaders lean a little further, so that they fill other parts of the front.</summary>
    private IEnumerable<Walker> Branches(Bent[] bents, double share) =>
        from leader in Walkers.Index()
        from bent in bents
        select leader.Item.Branch(bent with { Lean = Math.Pow(bent.Lean, 1 + 0.15 * leader.Index) }, share);

    private IEnumerable<Unit> MendingUnits(Walker walker) =>
        Cut(walker, Cooling.Cold, MendingSteps * walker.Reading.Trains)
            .Select((order, part) => problem.Search.Mend.Unit(order, trains => walker.Take(part, trains)));

    private List<WalkOrder> Cut(Walker walker, Cooling cooling, double steps)
    {
        var random = new RandomStream(seed, Walkers.IndexOf(walker), round);
        return walker.Cut(new DayCutter(problem.Rules), Priced(walker, cooling), steps, round, random);
    }

    /// <summary>
    /// The paper's middle μ if the user gives some, and else the one at which both objectives weigh alike.
    /// </summary>
    private double FirstWeight(Reading start)
    {
        if (problem.HasOwnWeights)
            return Math.Max(1e-9, problem.Weights[problem.Weights.Length / 2]);

        // Within reason: a penalty for the unserved would swamp the scale.
        var aHeadwayEach = problem.Days.Average(day => day.Model.Rates.Passengers) * problem.Rules.MaxGap / 60;
        return Math.Max(start.Cost, 1e-6) / Math.Clamp(start.Minutes, aHeadwayEach / 100, aHeadwayEach);
    }

    private Walker TakeBestLeader()
    {
        var prices = Walkers[0].PricesAt(new Cooling((double)round / budget.Rounds), Weight);
        var best = Walkers
            .Take(Leaders)
            .MinBy(leader =>
                leader.Reading.Cost
                + Weight * leader.Reading.Minutes
                + prices.Fault * leader.Reading.Faults
                + prices.Change * leader.Reading.Changes
            )!;
        for (var leader = 0; leader < Leaders; leader++)
            Walkers[leader] = best.Copy();
        return Walkers[0];
    }

    private void Refresh(Verdict verdict)
    {
        Routed = verdict.Genes;
        Unseen = verdict.Minutes - verdict.Reading.Minutes;
        Walkers[0].Reading = verdict.Reading;
    }
}
