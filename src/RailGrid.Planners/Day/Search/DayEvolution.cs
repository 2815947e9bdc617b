using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's front by evolution on islands, in the flow model.</summary>
internal sealed class DayEvolution : ISearch
{
    private const int Islands = 6;
    private const int Population = 24;
    private const int Epochs = 40;

    /// <summary>
    /// Per trip of a usual day. A step of local search costs about a fifteenth of a whole evaluation.
    /// </summary>
    private const int MemeticEvaluations = 6_000,
        PlainEvaluations = 500,
        MostTripsPaidFor = 600;
    private readonly DayProblem problem;
    private readonly IslandSearch search;

    public DayEvolution(DayProblem problem, int seed)
    {
        this.problem = problem;
        var rules = problem.Rules;
        var method = problem.Scenario.Get(DaySettings.Method);
        var trips = Math.Min(MostTripsPaidFor, rules.Mains * ((rules.Last - rules.First) * 2 / rules.MaxGap + 2));
        var evaluations = trips * (problem.IsMemetic ? MemeticEvaluations : PlainEvaluations);
        var defaults = new EvolutionOptions(
            evaluations,
            Islands,
            Population,
            evaluations / Islands / Epochs + 1,
            Patience: problem.IsMemetic ? 0 : 10
        )
        {
            FrontShared = 12,
            Migrants = 2,
            CrossoverChance = 0.5,
            IsAdvanced = method != "nsga2",
            Reference = problem.IsMemetic ? problem.ReferencePoint() : null,
        };
        search = new IslandSearch(SearchBudget.Over(defaults, problem.Scenario.Settings), seed);
    }

    public SearchStatus Status => search.Status;

    public IEnumerable<Round> Rounds()
    {
        foreach (var round in search.Rounds(problem.Evolve.Unit))
            yield return round;
        if (search.Islands.Front.Members.Count == 0)
        {
            throw DaySolution.NoPlan(
                problem,
                search.Islands.Everyone.Select(plan => (int?)plan.Fitness.Violation).Min(),
                proved: false
            );
        }
    }

    public Solution Conclude(bool complete)
    {
        // The kernel, which knows the judge's passengers, chooses which of the model's plans are worth judging.
        var found = search.Islands.Front.Members;
        var kernel = new PassengerKernel(
            new ArrivalTable(problem.Model),
            [.. problem.Rules.Patterns.Select(pattern => pattern.Calls)]
        );
        var rescored = found
            .Select(plan =>
                plan with
                {
                    Fitness = plan.Fitness with
                    {
                        Second = kernel.PassengerMinutes(problem.Rules.Departures(plan.Genes)),
                    },
                }
            )
            .ToList();
        var details = search.Details();
        details["model_error"] = Math.Round(
            found
                .Zip(rescored, (model, judged) => model.Fitness.Second / Math.Max(1, judged.Fitness.Second) - 1)
                .Order()
                .ElementAt(found.Count / 2),
            4
        );
        return DaySolution.Of(problem, DaySolution.Shortlist(problem, new ParetoArchive(rescored)), exact: false) with
        {
            Method = problem.Scenario.Get(DaySettings.Method),
            Details = details,
        };
    }
}
