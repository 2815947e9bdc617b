using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Evolves first departures and headways. Its local search does most of the work.</summary>
internal sealed class FirstTrainBreeder : IBreeder
{
    private readonly OpeningRules rules;
    private readonly Func<int[], double> passengerMinutes;
    private readonly OpeningMutations mutations;
    private readonly FrontAnnealer annealer;

    /// <param name="routes">The changes that passengers make under a plan.</param>
    public FirstTrainBreeder(
        OpeningRules rules,
        Func<int[], double> passengerMinutes,
        Func<int[], RouteChange[]> routes
    )
    {
        this.rules = rules;
        this.passengerMinutes = passengerMinutes;
        mutations = new OpeningMutations(rules);
        annealer = new FrontAnnealer(rules, mutations, routes);
    }

    public (int Crossovers, int Mutations) Operators => (1, mutations.Kinds);

    /// <summary>A plan with clashes loses to any without, so its passengers are not worth counting.</summary>
    public Fitness Evaluate(int[] genes)
    {
        var clashes = rules.Clashes(genes);
        var minutes = clashes > 0 ? 0 : Math.Round(passengerMinutes(genes), 6);
        return new Fitness(rules.DeviationMinutes(genes), minutes, clashes);
    }

    /// <summary>
    /// Today; then, on shared track, today with one headway for all, which always fits best; then today changed more
    /// and more.
    /// </summary>
    public IEnumerable<int[]> Seeds(Island island)
    {
        var random = island.Random;
        int[] today = [.. rules.Today.Select((seconds, gene) => rules.Nearest(gene, seconds))];
        yield return ClashRepair.Apply(rules, [.. today], random);
        for (var seed = 1; ; seed++)
        {
            var plan = Scattered(today, share: (double)seed / island.Order.Options.Population, random);

            // On shared track, every other seed tries one headway: first the longest, which leaves the most room.
            if (rules.SharesTrack && seed % 2 == 1)
            {
                var headway = seed == 1 ? rules.CommonHeadways[^1] : random.Pick(rules.CommonHeadways);
                plan = rules.AtOneHeadway(headway) ?? plan;
            }
            yield return ClashRepair.Apply(rules, plan, random);
        }
    }

    /// <summary>A pattern's departure and headway suit each other, so they are inherited together.</summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var child = mother.ToArray();
        for (var pattern = 0; pattern < rules.Count; pattern++)
        {
            if (!random.Chance(0.5))
                continue;
            var headwayGene = rules.HeadwayGene(pattern);
            child[pattern] = father[pattern];
            child[headwayGene] = father[headwayGene];
        }
        return child;
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random) => mutations.Apply(kind, genes, random);

    public void Improve(Island island) => annealer.Improve(island);

    /// <summary>A copy of a plan with a share of its genes drawn anew.</summary>
    private int[] Scattered(int[] from, double share, RandomStream random)
    {
        var plan = from.ToArray();
        foreach (var gene in rules.FreeGenes)
        {
            if (random.Chance(share))
                plan[gene] = random.Pick(rules.Values[gene]);
        }
        return plan;
    }
}
