namespace RailGrid.Search;

/// <summary>One population evolving for one epoch by NSGA-II: a pure function of its <see cref="EpochOrder"/>.</summary>
internal sealed class Island(IBreeder breeder, EpochOrder order, FitnessCache? cache, CancellationToken stop)
{
    private List<Individual> pool = [.. order.Population];
    private int spent, scored;

    public EpochOrder Order => order;

    public RandomStream Random { get; } = new(order.Seed, order.Island, order.Epoch);

    /// <summary>The merged front as the epoch began, and all that this island has added since.</summary>
    public ParetoArchive Archive { get; } = new(order.Front);

    /// <summary>This generation's parents, best first, then the offspring and adopted individuals.</summary>
    public IReadOnlyList<Individual> Pool => pool;

    /// <summary>Evaluations left in this epoch.</summary>
    public int Remaining => stop.IsCancellationRequested ? 0 : order.Budget - spent;

    public EpochResult Evolve()
    {
        var size = order.Options.Population;
        if (pool.Count == 0) pool.AddRange(breeder.Seeds(this).Take(Math.Min(size, order.Budget)).TakeWhile(_ => Remaining > 0).Select(Score).ToList());
        while (Remaining > 0 && pool.Count > 0)
        {
            var parents = (pool = Survivors()).Count;
            for (var born = 0; born < size && Remaining > 0; born++) pool.Add(Breed(parents));
            breeder.Improve(this);
        }
        var inherited = order.Front.ToHashSet();
        return new EpochResult([.. Survivors()], [.. Archive.Members.Where(member => !inherited.Contains(member))], spent, scored);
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

    /// <summary>Lets an individual compete for the next generation.</summary>
    public void Adopt(Individual individual) => pool.Add(individual);

    private List<Individual> Survivors() => Ranking.Best(pool, order.Options.Population, Ranking.CrowdingDistances);

    private Individual Breed(int parents)
    {
        // The parents stand in order of merit, so a binary tournament is the lower of two places.
        int[] Parent() => pool[Math.Min(Random.Below(parents), Random.Below(parents))].Genes;
        var (crossovers, mutations) = breeder.Operators;
        var genes = Random.Chance(order.Options.CrossoverChance) ? breeder.Cross(Random.Below(crossovers), Parent(), Parent(), Random) : Parent();
        return Score(breeder.Mutate(Random.Below(mutations), genes, Random));
    }
}
