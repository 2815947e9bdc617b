using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's front by evolution on islands, in the flow model.</summary>
internal sealed class DayEvolution(DayProblem problem, int seed) : ISearch
{
    /// <summary>One for each of the paper's weights.</summary>
    private const int Islands = 6;
    private const int Population = 24;
    private const int Epochs = 40;

    /// <summary>
    /// For each trip of a usual day. A step of local search costs about a fifteenth of a whole evaluation.
    /// </summary>
    private const int MemeticEvaluations = 6_000;
    private const int PlainEvaluations = 500;

    /// <summary>Keeps the default run under a minute.</summary>
    private const int MostTripsPaidFor = 600;
    private readonly IslandSearch search = new(SearchBudget.Over(Defaults(problem), problem.Scenario.Settings), seed);

    public SearchStatus Status => search.Status;

    public IEnumerable<Round> Rounds()
    {
        foreach (var round in search.Rounds(problem.Evolve.Unit))
            yield return round;
        if (search.Islands.Front.Members.Count > 0)
            yield break;
        var leastExcess = search.Islands.Everyone.Min(plan => (int?)plan.Fitness.Violation);
        throw DaySolution.NoPlan(problem, leastExcess, proved: false);
    }

    public Solution Conclude(bool complete)
    {
        // The kernel, which knows the judge's passengers, chooses which of the model's plans are worth judging.
        var kernel = new PassengerKernel(
            new ArrivalTable(problem.Model),
            [.. problem.Rules.Patterns.Select(pattern => pattern.Calls)]
        );
        var rescored = new List<Individual>();
        var errors = new List<double>();
        foreach (var plan in search.Islands.Front.Members)
        {
            var minutes = kernel.PassengerMinutes(problem.Rules.Departures(plan.Genes));
            rescored.Add(plan with { Fitness = plan.Fitness with { Second = minutes } });
            errors.Add(plan.Fitness.Second / Math.Max(1, minutes) - 1);
        }

        var details = search.Details();
        details["model_error"] = Math.Round(errors.Order().ElementAt(errors.Count / 2), 4);
        var shortlist = DaySolution.Shortlist(problem, new ParetoArchive(rescored));
        return DaySolution.Of(problem, shortlist, exact: false) with
        {
            Method = problem.Scenario.Get(DaySettings.Method),
            Details = details,
        };
    }

    private static EvolutionOptions Defaults(DayProblem problem)
    {
        // A usual day has a train every half a longest headway.
        var rules = problem.Rules;
        var trips = Math.Min(MostTripsPaidFor, rules.Mains * ((rules.Last - rules.First) * 2 / rules.MaxGap + 2));
        var evaluations = trips * (problem.IsMemetic ? MemeticEvaluations : PlainEvaluations);

        // NSCMA's front stands still while its walkers are hot, so it must not stop early.
        var patience = problem.IsMemetic ? 0 : 10;
        return new EvolutionOptions(evaluations, Islands, Population, evaluations / Islands / Epochs + 1, patience)
        {
            FrontShared = 12,
            Migrants = 2,
            CrossoverChance = 0.5,
            IsAdvanced = problem.Scenario.Get(DaySettings.Method) != "nsga2",
            Reference = problem.IsMemetic ? problem.ReferencePoint() : null,
        };
    }
}
