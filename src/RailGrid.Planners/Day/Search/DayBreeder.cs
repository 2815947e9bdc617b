using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Evolution's operators on whole days, for one island's epoch.</summary>
internal sealed class DayBreeder : IBreeder
{
    /// <summary>A kind of move that fails this often has nothing to offer this plan.</summary>
    private const int MostFailedMoves = 20;

    /// <summary>Two parents meet at a few trains, so a child that this many steps do not mend is let go.</summary>
    private const int StepsToMendAChild = 600;

    private readonly DayProblem problem;
    private readonly IslandOrder order;
    private readonly CancellationToken stop;
    private readonly Draft draft;
    private readonly Annealer annealer;

    /// <summary>The genes that the draft now has, so that they are not loaded again.</summary>
    private int[]? loaded;

    public DayBreeder(DayProblem problem, IslandOrder order, CancellationToken stop)
    {
        this.problem = problem;
        this.order = order;
        this.stop = stop;
        draft = problem.Search.DraftOf(order.Leader, DayPart.Whole);
        annealer = new Annealer(draft);
    }

    /// <summary>What a child takes from its father.</summary>
    private enum Crossover
    {
        PartOfDay,
        SomeCorridors,
    }

    public (int Crossovers, int Mutations) Operators => (Enum.GetValues<Crossover>().Length, annealer.Moves.All.Length);

    public Fitness Evaluate(int[] genes)
    {
        Load(genes);
        return Reading.Of(draft).Objectives(order.Unseen);
    }

    /// <summary>The walkers' days. Without local search, even services from the thickest to the thinnest join them.</summary>
    public IEnumerable<int[]> Seeds(Island island)
    {
        var random = island.Random;
        foreach (var genes in random.Shuffled(order.Seeds))
            yield return Chromosome.Of(Chromosome.Read(genes.ToArray()), RandomMemes(random));
        while (!problem.IsMemetic)
        {
            Load(Chromosome.Of(new DayStart(problem).Even(random.Fraction(), random)));
            annealer.Mend(SearchSteps.MendingSteps * draft.Movable.Count, order.Leader.Prices, random, stop);
            yield return Take(RandomMemes(random));
        }
    }

    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var rules = problem.Rules;
        var from = random.Between(rules.First, rules.Last);
        var until = random.Between(rules.First, rules.Latest);
        bool[] hisCorridors = [.. Enumerable.Range(0, rules.Corridors.Count).Select(_ => random.Chance(0.5))];
        bool IsHis(TrainGene train) =>
            (Crossover)kind == Crossover.SomeCorridors
                ? hisCorridors[rules.Corridors.Of(train.Course)]
                : (train.Departure >= from) != (train.Departure >= until);
        var hers = Chromosome.Read(mother).Where(train => !IsHis(train));
        Load(Chromosome.Of(hers.Concat(Chromosome.Read(father).Where(IsHis))));
        annealer.Mend(StepsToMendAChild, order.Leader.Prices, random, insistence: 1, stop);
        return Take(Chromosome.MemesOf(mother).MixedWith(Chromosome.MemesOf(father), random));
    }

    /// <summary>The first move of the kind that breaks no further rule, whatever it does to the objectives.</summary>
    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        Load(genes);
        var rulesAlone = new Prices(Weight: 0, Fault: 1e12, Roughness: 0, Temperature: 1e9);
        for (var tries = 0; tries < MostFailedMoves && draft.Movable.Count > 0; tries++)
        {
            if (
                annealer.Moves.Make(kind, random.Pick(draft.Movable), random)
                && annealer.Metropolis.Decide(rulesAlone, random)
            )
            {
                break;
            }
        }
        var memes = Chromosome.MemesOf(genes);
        return Take(random.Chance(0.5) ? memes.MixedWith(RandomMemes(random), random) : memes);
    }

    /// <summary>
    /// NSCMA: the elite of one weight takes the step that its memes describe, and walks on at a price near that weight.
    /// It gets as many steps as the generation's children have cost.
    /// </summary>
    public void Improve(Island island)
    {
        if (!problem.IsMemetic)
            return;
        var random = island.Random;
        var scoring = island.Order.Options.Population * (1 + draft.Movable.Count / DayBudget.TrainsAStep);
        var steps = Math.Min(2 * scoring, island.Remaining - 1);
        if (steps <= 0)
            return;
        var weight = random.Pick(order.Weights) * Math.Exp(random.Fraction() - 0.5);
        var plans = island.Pool.Concat(island.Archive.Members);
        var elite = plans.MinBy(plan => (plan.Fitness.Violation, plan.Fitness.First + weight * plan.Fitness.Second))!;
        var prices = order.Leader.Prices with { Weight = weight };
        var memes = Chromosome.MemesOf(elite.Genes);
        Load(elite.Genes);
        if (annealer.Moves.Follow(memes, random))
            annealer.Metropolis.Decide(prices, random);
        annealer.Walk(steps, prices, random, stop);
        annealer.Mend(steps, prices, random, insistence: 1, stop);
        island.Adopt(island.Score(Take(memes)));
        island.Spend(Math.Min(steps + scoring, island.Remaining));
    }

    private Memes RandomMemes(RandomStream random) => Memes.Random(random, problem.Rules.Patterns.Length);

    private void Load(int[] genes)
    {
        if (genes != loaded)
            draft.Load(genes, TrainRange.All);
        loaded = genes;
    }

    private int[] Take(Memes memes)
    {
        loaded = draft.Genes(memes);
        return loaded;
    }
}
