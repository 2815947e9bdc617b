using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// A day's front by search: walkers anneal it in parts, and islands then evolve the front between them. The papers'
/// plain methods are the islands alone.
/// </summary>
internal sealed class DayEvolution : DaySearch
{
    private readonly DayProblem problem;
    private readonly int seed;
    private readonly DayBudget budget;
    private readonly Annealing annealing;
    private readonly GoalSearch toGoal;
    private IslandSearch islands;

    public DayEvolution(DayProblem problem, int seed)
        : base(problem)
    {
        this.problem = problem;
        this.seed = seed;
        budget = new DayBudget(problem);
        annealing = new Annealing(problem, budget, Today, seed);
        toGoal = new GoalSearch(problem, annealing, seed);
        islands = new IslandSearch(budget.Evolution, seed);
    }

    public override SearchStatus Status
    {
        get
        {
            var evaluations = annealing.Evaluations + toGoal.Evaluations + islands.Islands.Evaluations;
            var stage =
                !annealing.HasCooled ? "annealing"
                : problem.Aim.FillsFront && islands.Islands.Done < 1 ? "evolving"
                : "judging plans";
            var front = new ParetoArchive(Walked().Select(AsIfMended).Concat(islands.Islands.Front.Members));
            var done = Math.Min(1, (double)evaluations / budget.Total);
            return new SearchStatus(stage, done, evaluations, front.Members.Count, islands.Islands.Hypervolume).With(
                front
            );
        }
    }

    public override IEnumerable<Round> Rounds()
    {
        foreach (var round in annealing.Start())
            yield return round;
        problem.RefuseLoadLimits(annealing.Routed);
        foreach (var round in annealing.Cool())
            yield return round;
        foreach (var round in annealing.Mend().Concat(new Staircase(problem, annealing, seed).Climb()))
            yield return round;

        foreach (
            var round in problem.Aim.Goal is { } goal ? toGoal.Search(goal, Today.Objectives!.Value, budget.ToGoal) : []
        )
        {
            yield return round;
        }

        if (!problem.Aim.FillsFront)
            yield break;

        var reference = problem.IsMemetic ? problem.ReferencePoint(Today.Objectives) : null;
        islands = new IslandSearch(budget.Evolution with { Reference = reference }, seed);
        var leader = annealing.Priced(annealing.Walkers[0], Cooling.Cold);
        Packed<int>[] seeds = [.. annealing.Walkers.Select(walker => Packed.Of(walker.Genes))];
        Unit UnitOf(EpochOrder epoch, Action<EpochResult> accept) =>
            problem.Search.Evolve.Unit(
                new IslandOrder(epoch, leader, annealing.Unseen, annealing.Weights, epoch.Epoch == 0 ? seeds : []),
                accept
            );
        foreach (var round in islands.Rounds(UnitOf))
            yield return round;
    }

    protected override IEnumerable<Round> ClosingRounds(bool complete)
    {
        foreach (var round in annealing.Walkers.Count == 0 ? annealing.Start() : [])
            yield return round;
        foreach (var round in annealing.HasCooled ? [] : annealing.Quench())
            yield return round;
        var leader = annealing.Priced(annealing.Walkers[0], Cooling.Cold);
        List<Individual> found =
        [
            .. Walked().Concat(toGoal.Found).Select(AsIfMended),
            .. islands.Islands.Front.Members,
        ];

        // Each walker is mended at its own prices, unless it only fills a front.
        var walkers = annealing.Walkers.Zip(found).Where(_ => !problem.Aim.FillsFront).ToList();
        PricedDay Mending(Individual plan) =>
            walkers.Find(own => own.Second == plan).First is { } walker
                ? annealing.Priced(walker, Cooling.Cold)
                : leader;
        foreach (var round in Finishing.Rounds(found, PlansToWrite(complete), Mending, complete))
            yield return round;
    }

    protected override Solution Finished(bool complete)
    {
        var details = islands.Details();
        details["budget"] = budget.Total;
        details["scored"] = annealing.Evaluations + islands.Islands.Scored;
        details["rounds"] = budget.Annealing == 0 ? 0 : budget.Rounds;
        details["corridors"] = problem.Rules.Corridors.Count;
        var errors = Finishing.Errors.Order().ToList();
        details["model_error"] = errors.Count == 0 ? 0 : Math.Round(errors[errors.Count / 2], 4);
        return Finishing.Solution(exact: false) with
        {
            Method = problem.Scenario.Get(DaySettings.Method),
            Details = details,
        };
    }

    /// <summary>Finishing mends what faults a plan still has, and the checker has the last word.</summary>
    private static Individual AsIfMended(Individual plan) =>
        plan with
        {
            Fitness = plan.Fitness with { Violation = 0 },
        };

    private IEnumerable<Individual> Walked() =>
        annealing.Walkers.Select(walker => new Individual(walker.Genes, walker.Reading.Objectives(annealing.Unseen)));
}
