using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Evolution's operators on whole days, and NSCMA's local search. One a thread.</summary>
internal sealed class DayBreeder : IBreeder
{
    private const int MostFailedSeeds = 60;
    private const int MostFailedMoves = 20;
    private const int StepsPerWalk = 20_000;
    private const int StepsPerElite = 500;

    /// <summary>
    /// Temperatures, as shares of the generalised cost of one trip, and the share of the budget spent cooling.
    /// </summary>
    private const double Hottest = 0.1,
        Coldest = 0.003,
        Cooling = 0.85;

    /// <summary>The softness of the fleet as the walk cools, in trainsets.</summary>
    private const double Softest = 0.5,
        Hardest = 0.1;
    private readonly DayProblem problem;
    private readonly DayRules rules;
    private readonly Draft draft;
    private readonly Moves moves;
    private readonly FlowModel model;
    private readonly DayBuilder builder;
    private readonly Annealer annealer;

    public DayBreeder(DayProblem problem)
    {
        this.problem = problem;
        rules = problem.Rules;
        draft = new Draft(rules);
        moves = new Moves(rules, draft);
        builder = new DayBuilder(rules, problem.Flows, draft);
        model = new FlowModel(rules, problem.Flows, new TimeRange(problem.Scenario.Start, problem.Scenario.End));
        annealer = new Annealer(problem.Pricing, draft, moves, model);
    }

    public (int Crossovers, int Mutations) Operators => (2, Enum.GetValues<Move>().Length);

    public Fitness Evaluate(int[] genes)
    {
        draft.Load(genes);
        return problem.Pricing.Objectives(model.Load(draft.Times));
    }

    /// <summary>
    /// Today repaired; the boundary individuals, thinnest and thickest; then the square-root rule at every price.
    /// </summary>
    public IEnumerable<int[]> Seeds(Island island)
    {
        var random = island.Random;
        var today = problem.Scenario.Today();
        for (int seed = today.Length > 0 ? 0 : 1, failed = 0; failed < MostFailedSeeds && island.Remaining > 0; seed++)
        {
            var wished = seed switch
            {
                0 => builder.Today(today),
                2 => builder.Regular(rules.MinGap, random),
                _ when seed == 1 || (failed > 4 && seed % 4 == 0) => builder.Regular(rules.MaxGap, random),
                _ when failed > 4 && seed % 4 > 1 => builder.Regular(
                    rules.Step * random.Between(rules.MinGap / rules.Step, rules.MaxGap / rules.Step),
                    random
                ),
                _ => builder.SquareRoot(
                    problem.Pricing.PerRunningSecond
                        * 60
                        / random.Pick(problem.SearchWeights)
                        * (0.7 + 1.5 * random.Fraction()),
                    0.8 + 0.4 * random.Fraction(),
                    random
                ),
            };
            if (builder.Lay(pattern => wished[pattern], random))
                yield return Chromosome.Of(draft.Times, Memes.Random(random, rules.Patterns.Length));
            else
                failed++;
        }
    }

    /// <summary>
    /// Kind 0 takes part of the day from the father; kind 1 takes some of his lines, with their short turns.
    /// </summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var from = random.Between(rules.First, rules.Last);
        var until = random.Between(rules.First, rules.Latest);
        var his = rules
            .Heads.Select(head => rules.Patterns[head].Line)
            .Distinct()
            .Where(_ => random.Chance(0.5))
            .ToHashSet();
        bool IsHis(int pattern, int time) =>
            kind == 1
                ? his.Contains(rules.Patterns[rules.Heads[pattern]].Line)
                : (time - rules.Offsets[pattern] >= from) != (time - rules.Offsets[pattern] >= until);
        IEnumerable<int> Wished(int pattern) =>
            Chromosome
                .Times(mother, pattern)
                .ToArray()
                .Where(time => !IsHis(pattern, time))
                .Concat(Chromosome.Times(father, pattern).ToArray().Where(time => IsHis(pattern, time)))
                .Order();
        return builder.Lay(Wished, random)
            ? Chromosome.Of(draft.Times, Chromosome.MemesOf(mother).MixedWith(Chromosome.MemesOf(father), random))
            : mother;
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        draft.Load(genes);
        for (var tries = 0; tries < MostFailedMoves && !moves.Make((Move)kind, random); )
            tries++;
        var memes = Chromosome.MemesOf(genes);
        return Chromosome.Of(
            draft.Times,
            random.Chance(0.5) ? memes.MixedWith(Memes.Random(random, rules.Patterns.Length), random) : memes
        );
    }

    /// <summary>
    /// NSCMA's local search: the elite of each weight takes the step that its memes describe, and others after it.
    /// Beyond the paper, each island also has a walker, which anneals at one weight over most of the run: timed
    /// connections and a tight fleet cannot be reached by improving steps alone.
    /// </summary>
    public void Improve(Island island)
    {
        if (!problem.IsMemetic)
            return;
        var weights = problem.SearchWeights;
        var random = island.Random;
        Individual Elite(double weight) =>
            island
                .Pool.Concat(island.Archive.Members)
                .MinBy(plan => (plan.Fitness.Violation, plan.Fitness.First + weight * plan.Fitness.Second))!;
        double TripCost(Individual plan, double weight) =>
            (plan.Fitness.First + weight * plan.Fitness.Second) / (plan.Genes.Length - plan.Genes[0]);
        int[] Walk(Individual from, int steps, double weight, double cooled) =>
            annealer.Walk(
                from.Genes,
                steps,
                weight,
                TripCost(from, weight) * Hottest * Math.Pow(Coldest / Hottest, cooled),
                Softest * Math.Pow(Hardest / Softest, cooled),
                island
            );
        Individual? Adopt(int[] genes) => island.Remaining > 0 ? island.Adopt(island.Score(genes)) : null;

        var own = weights[
            (island.Order.Island + (weights.Length - Math.Min(weights.Length, island.Order.Options.Islands)) / 2)
                % weights.Length
        ];
        var cooled = island.Done / Cooling;
        var steps = (int)
            Math.Min(StepsPerWalk, island.Order.Options.Evaluations / island.Order.Options.Islands / 100 + 1);
        if (cooled < 1)
        {
            island.Walker = Adopt(Walk(island.Walker ?? Elite(own), Math.Min(steps, island.Remaining - 1), own, cooled))
                ?? island.Walker;
        }
        else
        {
            // Cold by now: fill the front in, from its members, at prices around the island's own.
            for (var walk = 0; walk < 4; walk++)
            {
                var weight = own * Math.Pow(1.44, 2 * random.Fraction() - 1);
                Adopt(
                    Walk(
                        Elite(own * Math.Pow(1.44, 2 * random.Fraction() - 1)),
                        Math.Min(steps / 4, island.Remaining - 1),
                        weight,
                        1
                    )
                );
            }
        }
        foreach (var weight in weights)
        {
            Adopt(
                Walk(
                    Elite(weight),
                    Math.Min(steps * StepsPerElite / StepsPerWalk + 1, island.Remaining - 1),
                    weight,
                    1.5
                )
            );
        }
    }
}
