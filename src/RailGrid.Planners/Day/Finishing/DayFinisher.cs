using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Gives a candidate its exact circulation, and holds it to every rule. One a thread.</summary>
internal sealed class DayFinisher(DayProblem problem)
{
    /// <summary>After this many rounds of aiming lower, a day that is still too full is given up.</summary>
    private const int MostReliefs = 8;

    /// <summary>
    /// Each round aims this much lower again than the judge's figure asks, since the model may have been below its
    /// limit.
    /// </summary>
    private const double ReliefStep = 0.96;

    private const int ReliefSteps = 10_000;
    private readonly Scenario scenario = problem.Scenario;
    private readonly DayRules rules = problem.Rules;

    private PassengerKernel Kernel => field ??= new PassengerKernel(problem.Arrivals, rules.Patterns);

    public double PassengerMinutes(int[] genes) => Kernel.PassengerMinutes(rules.Departures(genes));

    /// <summary>Null for today's timetable, if that is no plan for these lines.</summary>
    public FinishedDay? Finish(Candidate candidate)
    {
        var limitsLoads = LoadRule.LimitsOf(scenario).Count > 0;
        if (limitsLoads && candidate.Source == Source.Search)
            candidate = candidate with { Genes = Relieved(candidate.Genes) };
        if (problem.TripsOf(candidate) is not { } trips)
            return null;

        var circulation = new Circulator(scenario).OnTrack(trips, scenario.Get(DaySettings.MaxTrainsets));
        Trip[] emptyRuns = [.. circulation.EmptyRuns];
        var loading = limitsLoads || candidate.Source != Source.Search ? problem.Model.Load(trips) : null;
        var operation = new Operation(scenario.Network, trips, Recurrence.Weekly)
        {
            Circulation = circulation,
            EmptyRuns = emptyRuns,
            Loading = loading,
        };
        var fitness = new Fitness(
            new Bill(scenario, circulation).Cost,
            loading?.PassengerMinutes ?? PassengerMinutes(candidate.Genes)
        );
        return new FinishedDay(candidate, emptyRuns, fitness, problem.Checker.Check(operation).FirstOrDefault());
    }

    /// <summary>
    /// The search keeps the load limits in its flow model. Where the judge still finds a train too full, it aims lower
    /// there and walks on.
    /// </summary>
    private int[] Relieved(int[] genes)
    {
        var draft = new Draft(rules);
        var model = new FlowModel(rules, problem.Flows, scenario);
        var annealer = new Annealer(
            draft,
            new Moves(rules, draft),
            model,
            inBands: rules.MaxHeadwayChanges is not null
        );
        var random = new RandomStream(genes.Length);
        for (var round = 0; round < MostReliefs; round++)
        {
            var trips = rules.Trips(genes);
            var loading = problem.Model.Load(trips);
            var overloads = new LoadRule(scenario).Overloads(trips, loading).ToList();
            if (overloads.Count == 0)
                break;
            foreach (var (hop, percent, standard) in overloads)
            {
                foreach (var limits in model.LoadLimits)
                {
                    limits.Lower(
                        new Section(hop.Origin, hop.Target),
                        hop.Departure,
                        ReliefStep * (standard.MaxLoadPercent ?? percent) / percent
                    );
                }
            }

            draft.Load(genes);
            var plan = new Individual(
                genes,
                Pricing.Objectives(model.Load(draft.Times)) with
                {
                    Second = loading.PassengerMinutes,
                }
            );
            var weight = problem.SearchWeights[problem.SearchWeights.Length / 2];
            genes = annealer.Walk(genes, ReliefSteps, LocalSearch.Conditions(plan, weight, cooled: 1), random);
        }
        return genes;
    }
}
