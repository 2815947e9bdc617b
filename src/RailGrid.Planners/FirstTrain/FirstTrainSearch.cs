using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Evolves the front on islands, or, when there are no more plans than the budget, lists them all.</summary>
internal sealed class FirstTrainSearch : ISearch
{
    private const int Islands = 4;
    private const int Epochs = 16;
    private const int PlansPerUnit = 4096;
    private const int EvaluationsPerGene = 2250;
    private const int SmallestWanted = 40_000;
    private const int FewestEvaluations = 4000;

    /// <summary>The default budget is capped at what a fixed model says one core does in this time.</summary>
    private const double MostSeconds = 80,
        SecondsPerLinkAndSource = 1.2e-9,
        SecondsPerPair = 0.5e-9;
    private readonly FirstTrainProblem problem;
    private readonly IslandSearch? evolution;
    private readonly ParetoArchive front;
    private long listed;

    public FirstTrainSearch(FirstTrainProblem problem, int seed)
    {
        this.problem = problem;
        var tables = problem.Tables;
        var stations = problem.Scenario.Network.Stations.Length;
        var secondsEach =
            SecondsPerLinkAndSource * tables.Graph.Links.Length * tables.Sources.Length
            + SecondsPerPair * stations * (stations + 2.0 * tables.Sources.Length);
        var evaluations =
            (int)
                Math.Max(
                    FewestEvaluations,
                    Math.Min(
                        Math.Max(SmallestWanted, EvaluationsPerGene * problem.Rules.Values.Length),
                        MostSeconds / secondsEach
                    )
                )
            / 1000
            * 1000;
        var options = SearchBudget.Over(
            new EvolutionOptions(
                evaluations,
                Islands,
                Population: 24,
                evaluations / Islands / Epochs + 1,
                Patience: 10
            ),
            problem.Scenario.Settings
        );
        evolution = problem.Rules.Plans > options.Evaluations ? new IslandSearch(options, seed) : null;
        front = evolution?.Islands.Front ?? new ParetoArchive();
    }

    internal sealed record PlanRange(long First, int Count);

    public SearchStatus Status =>
        evolution?.Status ?? new("listing", listed / problem.Rules.Plans, listed, front.Members.Count);

    /// <summary>Reads each number of the range as a plan, one digit a gene.</summary>
    public static Individual[] List(OpeningRules rules, IBreeder breeder, PlanRange range, CancellationToken stop)
    {
        var found = new ParetoArchive();
        for (var number = range.First; number < range.First + range.Count; number++)
        {
            stop.ThrowIfCancellationRequested();
            var plan = new int[rules.Values.Length];
            var rest = number;
            for (var gene = 0; gene < plan.Length; rest /= rules.Values[gene++].Length)
                plan[gene] = rules.Values[gene][rest % rules.Values[gene].Length];
            found.Add(new Individual(plan, breeder.Evaluate(plan)));
        }
        return [.. found.Members];
    }

    public IEnumerable<Round> Rounds()
    {
        foreach (
            var round in evolution?.Rounds(problem.Evolve.Unit)
                ?? Ranges().Chunk(256).Select(ranges => new Round(ranges.Select(Listing)))
        )
        {
            yield return round;
        }
        if (front.Members.Count > 0)
            yield break;
        var settings = problem.Scenario.Settings;
        throw new InfeasibleException(
            settings.Where(ScenarioSettings.SafetyHeadway),
            $"{(evolution is null ? "there are no" : "the search found no")} first trains that keep trains.safety_headway_s = {settings.Get(ScenarioSettings.SafetyHeadway)}",
            "Widen the windows, raise first_train.max_headway_s, or lower first_train.step_s or the safety headway"
        );
    }

    public Solution Conclude(bool complete) =>
        FirstTrainSolution.Of(
            problem,
            front.Members,
            exact: complete && evolution is null && problem.Directions is null
        ) with
        {
            Method = evolution is null ? "enumerate" : "evolve",
            Details = evolution?.Details() ?? [],
        };

    private IEnumerable<PlanRange> Ranges()
    {
        for (long first = 0, all = (long)problem.Rules.Plans; first < all; first += PlansPerUnit)
            yield return new PlanRange(first, (int)Math.Min(PlansPerUnit, all - first));
    }

    private Unit Listing(PlanRange range) => problem.List.Unit(range, found =>
        {
            front.AddAll(found);
            listed += range.Count;
        });
}
