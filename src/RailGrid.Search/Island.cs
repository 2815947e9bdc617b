namespace RailGrid.Search;

/// <summary>
/// One population evolving for one epoch by NSGA-II or a variant of it: a pure function of its
/// <see cref="EpochOrder"/>.
/// </summary>
internal sealed class Island(IBreeder breeder, EpochOrder order, FitnessCache? cache, CancellationToken stop)
{
    /// <summary>The operator that copies one parent. Each crossover follows it, and then each mutation.</summary>
    private const int NoCrossover = 0;

    private readonly OperatorScores scores = order.Memory.Scores is { } kept
        ? new([.. kept])
        : OperatorScores.Even(breeder.Operators.Crossovers, breeder.Operators.Mutations);
    private readonly List<Birth> births = [];
    private List<Individual> pool = [.. order.Population];
    private int spent;
    private int scored;

    public EpochOrder Order => order;

    public RandomStream Random { get; } = new(order.Seed, order.Island, order.Epoch);

    /// <summary>The merged front as the epoch began, and all that this island has added since.</summary>
    public ParetoArchive Archive { get; } = new(order.Front);

    /// <summary>This generation's parents, best first, then the offspring and adopted individuals.</summary>
    public IReadOnlyList<Individual> Pool => pool;

    /// <inheritdoc cref="IslandMemory.Walker"/>
    public Individual? Walker { get; set; } = order.Memory.Walker;

    /// <inheritdoc cref="IslandMemory.WalkerWeight"/>
    public double? WalkerWeight { get; set; } = order.Memory.WalkerWeight;

    /// <summary>Evaluations left in this epoch.</summary>
    public int Remaining => stop.IsCancellationRequested ? 0 : order.Budget - spent;

    /// <summary>The share of the whole budget spent, if the other islands keep pace.</summary>
    public double Done => order.Done + (double)spent * order.Options.Islands / order.Options.Evaluations;

    public EpochResult Evolve()
    {
        if (pool.Count == 0)
            Seed();
        while (Remaining > 0 && pool.Count > 0)
        {
            Select();
            var parents = pool.Count;
            for (var born = 0; born < order.Options.Population && Remaining > 0; born++)
                Breed(parents);
            breeder.Improve(this);
        }
        Select();
        var inherited = order.Front.ToHashSet();
        Individual[] found = [.. Archive.Members.Where(member => !inherited.Contains(member))];
        return new EpochResult([.. pool], found, spent, scored, new IslandMemory(scores.Scores, Walker, WalkerWeight));
    }

    /// <summary>Spends one evaluation.</summary>
    public Individual Score(int[] genes)
    {
        spent++;
        var individual = new Individual(genes, RecallOrEvaluate(genes));
        Archive.Add(individual);
        return individual;
    }

    /// <summary>Accounts for evaluations that a local search makes by its own means.</summary>
    public void Spend(int evaluations)
    {
        spent += evaluations;
        scored += evaluations;
    }

    /// <summary>Lets an individual compete for the next generation.</summary>
    public Individual Adopt(Individual individual)
    {
        pool.Add(individual);
        return individual;
    }

    private Fitness RecallOrEvaluate(int[] genes)
    {
        (ulong, ulong) key = default;
        if (cache is not null && cache.TryGet(genes, out key, out var remembered))
            return remembered;
        scored++;
        var fitness = breeder.Evaluate(genes);
        cache?.Keep(key, fitness);
        return fitness;
    }

    private void Seed()
    {
        var wanted = Math.Min(order.Options.Population, order.Budget);
        var seeds = breeder.Seeds(this).Take(wanted).TakeWhile(_ => Remaining > 0);
        pool = [.. seeds.Select(Score)];
    }

    private void Select()
    {
        pool = Ranking.Best(pool, order.Options.Population, RoomOn);
        foreach (var birth in births)
        {
            var survived = pool.Contains(birth.Child);
            scores.Credit(birth.Crossover, survived);
            scores.Credit(birth.Mutation, survived);
        }
        births.Clear();
    }

    private double[] RoomOn(List<Individual> front) =>
        order.Options.IsAdvanced
            ? Ranking.NeighbourhoodDistances(front, order.Options.Reference)
            : Ranking.CrowdingDistances(front);

    private void Breed(int parents)
    {
        var (crossovers, mutations) = breeder.Operators;
        var crossover = PickCrossover(crossovers);
        var genes = PickParent(parents);
        if (crossover != NoCrossover)
            genes = breeder.Cross(crossover - 1, genes, PickParent(parents), Random);

        var adapts = order.Options.IsAdvanced;
        var firstMutation = 1 + crossovers;
        var mutation = adapts ? scores.Pick(firstMutation, mutations, Random) : Random.Below(mutations);
        var child = Score(breeder.Mutate(mutation, genes, Random));
        pool.Add(child);
        if (adapts)
            births.Add(new Birth(child, crossover, firstMutation + mutation));
    }

    private int PickCrossover(int crossovers)
    {
        if (order.Options.IsAdvanced)
            return scores.Pick(NoCrossover, 1 + crossovers, Random);
        return Random.Chance(order.Options.CrossoverChance) ? 1 + Random.Below(crossovers) : NoCrossover;
    }

    /// <summary>The parents stand in order of merit, so a binary tournament is the lower of two places.</summary>
    private int[] PickParent(int parents) => pool[Math.Min(Random.Below(parents), Random.Below(parents))].Genes;

    /// <summary>A child, and the operators that get the credit if it survives selection.</summary>
    private readonly record struct Birth(Individual Child, int Crossover, int Mutation);
}
