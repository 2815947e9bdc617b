using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>One unit of listing: plans by their numbers.</summary>
internal sealed record PlanRange(long First, int Count);

/// <summary>Evolves the front on islands, or, when there are no more plans than the budget, lists them all.</summary>
internal sealed class FirstTrainSearch : ClosingSearch
{
    private const int Islands = 4;
    private const int Population = 24;
    private const int Epochs = 16;
    private const int Patience = 10;
    private const int PlansAUnit = 4096;
    private const int UnitsARound = 256;

    // The default budget grows with the genes, from a least that is wanted.
    private const int EvaluationsPerGene = 2000;
    private const int LeastWanted = 40_000;

    // It is capped at what a fixed model says one core does in this time, but is never below the fewest.
    private const double MostSeconds = 80;
    private const double SecondsPerLinkAndSource = 1.2e-9;
    private const double SecondsPerPair = 0.5e-9;
    private const int FewestEvaluations = 4000;

    /// <summary>A search for delays traces every route of every plan, which takes this many times as long.</summary>
    private const int TracingCost = 8;

    private readonly FirstTrainProblem problem;
    private readonly FirstTrainSolution finishing;

    /// <summary>Null if the plans are listed.</summary>
    private readonly IslandSearch? evolution;
    private readonly ParetoArchive front;
    private long listed;

    public FirstTrainSearch(FirstTrainProblem problem, int seed)
    {
        this.problem = problem;
        finishing = new FirstTrainSolution(problem);
        var evaluations = DefaultBudget(problem);
        var epochEvaluations = evaluations / Islands / Epochs + 1;
        var defaults = new EvolutionOptions(evaluations, Islands, Population, epochEvaluations, Patience);
        var options = SearchBudget.Over(defaults, problem.Scenario.Settings);
        evolution = problem.Rules.PlanCount > options.Evaluations ? new IslandSearch(options, seed) : null;
        front = evolution?.Islands.Front ?? new ParetoArchive();
    }

    public override SearchStatus Status =>
        evolution?.Status ?? new("listing", listed / problem.Rules.PlanCount, listed, front.Members.Count);

    /// <summary>Scores every plan of a range, and returns their front.</summary>
    public static Individual[] List(OpeningRules rules, IBreeder breeder, PlanRange range, CancellationToken stop)
    {
        var found = new ParetoArchive();
        for (var number = range.First; number < range.First + range.Count; number++)
        {
            stop.ThrowIfCancellationRequested();
            var plan = PlanNumbered(number, rules.Values);
            found.Add(new Individual(plan, breeder.Evaluate(plan)));
        }
        return [.. found.Members];
    }

    public override IEnumerable<Round> Rounds()
    {
        foreach (var round in evolution?.Rounds(problem.Evolve.Unit) ?? ListingRounds())
            yield return round;
        if (front.Members.Count == 0)
            throw NoPlanFits();
    }

    protected override IEnumerable<Round> ClosingRounds(bool complete) => finishing.Rounds(front.Members);

    protected override Solution Finished(bool complete)
    {
        // By transfer direction, listing proves the front of another objective than the one shown.
        var isListed = complete && evolution is null && problem.Directions is null;
        var solution = finishing.Of(exact: isListed && problem.Risks is null);
        if (isListed && problem.Risks is not null)
            solution = solution.WithFirstNote(Solution.ListedByEstimate);
        if (evolution is null)
            return solution with { Method = "enumerate" };
        return solution with { Method = "evolve", Details = evolution.Details() };
    }

    /// <summary>In whole thousands.</summary>
    private static int DefaultBudget(FirstTrainProblem problem)
    {
        var tables = problem.Tables;
        var sources = tables.Sources.Length;
        var searchSeconds = SecondsPerLinkAndSource * tables.Graph.Links.Length * sources;
        var summingSeconds = SecondsPerPair * tables.Stations * (tables.Stations + 2.0 * sources);
        var affordable = MostSeconds / (searchSeconds + summingSeconds) / (problem.Risks is null ? 1 : TracingCost);
        var wanted = Math.Max(LeastWanted, EvaluationsPerGene * problem.Rules.Values.Length);
        var evaluations = (int)Math.Clamp(affordable, FewestEvaluations, wanted);
        return evaluations - evaluations % 1000;
    }

    /// <summary>Reads a number as a plan, one digit a gene.</summary>
    private static int[] PlanNumbered(long number, int[][] values)
    {
        var plan = new int[values.Length];
        for (var gene = 0; gene < plan.Length; gene++)
        {
            plan[gene] = values[gene][number % values[gene].Length];
            number /= values[gene].Length;
        }
        return plan;
    }

    private IEnumerable<Round> ListingRounds() =>
        Ranges().Chunk(UnitsARound).Select(ranges => new Round(ranges.Select(ListingUnit)));

    private IEnumerable<PlanRange> Ranges()
    {
        var all = (long)problem.Rules.PlanCount;
        for (var first = 0L; first < all; first += PlansAUnit)
            yield return new PlanRange(first, (int)Math.Min(PlansAUnit, all - first));
    }

    private Unit ListingUnit(PlanRange range)
    {
        void Accept(Individual[] found)
        {
            front.AddAll(found);
            listed += range.Count;
        }

        return problem.List.Unit(range, Accept);
    }

    private InfeasibleException NoPlanFits()
    {
        var settings = problem.Scenario.Settings;
        var verdict = evolution is null ? "there are no" : "the search found no";
        var safety = settings.Get(ScenarioSettings.SafetyHeadway);
        var orOwn = problem.Rules.Limits.HeadwaysDiffer ? " or a line's own longest headway" : "";
        Phrase longest = $"{FirstTrainSettings.MaxHeadway.Named}{orOwn}";
        return new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{verdict} first trains that keep {ScenarioSettings.SafetyHeadway.Named} = {safety}",
            $"Widen the windows, raise {longest}, or lower {FirstTrainSettings.Step.Named} or the safety headway"
        );
    }
}
