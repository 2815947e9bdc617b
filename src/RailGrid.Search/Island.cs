namespace RailGrid.Search;

/// <summary>
/// One population evolving for one epoch by NSGA-II or a variant of it: a pure function of its
/// <see cref="EpochOrder"/>.
/// </summary>
internal sealed class Island(IBreeder breeder, EpochOrder order, FitnessCache? cache, CancellationToken stop)
{
    private readonly OperatorScores scores = order.Memory.Scores is { } kept
        ? new([.. kept])
        : OperatorScores.Even(breeder.Operators.Crossovers, breeder.Operators.Mutations);
    private readonly List<(Individual Child, int Crossover, int Mutation)> births = [];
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

    /// <summary>Evaluations left in this epoch.</summary>
    public int Remaining => stop.IsCancellationRequested ? 0 : order.Budget - spent;

    /// <summary>The share of the whole budget spent, if the other islands keep pace.</summary>
    public double Done => order.Done + (double)spent * order.Options.Islands / order.Options.Evaluations;

    public EpochResult Evolve()
    {
        var size = order.Options.Population;
        if (pool.Count == 0)
        {
            pool.AddRange(
                breeder
                    .Seeds(this)
                    .Take(Math.Min(size, order.Budget))
                    .TakeWhile(_ => Remaining > 0)
                    .Select(Score)
                    .ToList()
            );
        }
        while (Remaining > 0 && pool.Count > 0)
        {
            Select();
            for (int born = 0, parents = pool.Count; born < size && Remaining > 0; born++)
                Breed(parents);
            breeder.Improve(this);
        }
        Select();
        var inherited = order.Front.ToHashSet();
        return new EpochResult(
            [.. pool],
            [.. Archive.Members.Where(member => !inherited.Contains(member))],
            spent,
            scored,
            new IslandMemory(scores.Scores, Walker)
        );
    }

    /// <summary>Spends one evaluation.</summary>
    public Individual Score(int[] genes)
    {
        spent++;
        (ulong, ulong) key = default;
        if (cache is null || !cache.TryGet(genes, out key, out var fitness))
        {
            scored++;
            fitness = breeder.Evaluate(genes);
            cache?.Keep(key, fitness);
        }
        var individual = new Individual(genes, fitness);
        Archive.Add(individual);
        return individual;
    }

    /// <summary>Accounts for evaluations that a local search makes by its own means.</summary>
    public void Spend(int evaluations) => (spent, scored) = (spent + evaluations, scored + evaluations);

    /// <summary>Lets an individual compete for the next generation.</summary>
    public Individual Adopt(Individual individual)
    {
        pool.Add(individual);
        return individual;
    }

    private void Select()
    {
        var options = order.Options;
        pool = Ranking.Best(
            pool,
            options.Population,
            options.IsAdvanced
                ? front => Ranking.NeighbourhoodDistances(front, options.Reference)
                : Ranking.CrowdingDistances
        );
        foreach (var (child, crossover, mutation) in births)
        {
            scores.Credit(crossover, pool.Contains(child));
            scores.Credit(mutation, pool.Contains(child));
        }
        births.Clear();
    }

    private void Breed(int parents)
    {
        // The parents stand in order of merit, so a binary tournament is the lower of two places.
        int[] Parent() => pool[Math.Min(Random.Below(parents), Random.Below(parents))].Genes;
        var (crossovers, mutations) = breeder.Operators;
        var adapts = order.Options.IsAdvanced;
        var crossover =
            adapts ? scores.Pick(0, 1 + crossovers, Random)
            : Random.Chance(order.Options.CrossoverChance) ? 1 + Random.Below(crossovers)
            : 0;
        var genes = crossover > 0 ? breeder.Cross(crossover - 1, Parent(), Parent(), Random) : Parent();
        var mutation = adapts ? scores.Pick(1 + crossovers, mutations, Random) : Random.Below(mutations);
        pool.Add(Score(breeder.Mutate(mutation, genes, Random)));
        if (adapts)
            births.Add((pool[^1], crossover, 1 + crossovers + mutation));
    }
}
