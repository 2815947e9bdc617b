namespace RailGrid.Search;

/// <summary>
/// Islands on a ring. Hands out each epoch's orders, merges what comes back, and knows when to stop. It runs nothing
/// itself.
/// </summary>
internal sealed class Archipelago(EvolutionOptions options, int seed)
{
    /// <summary>A gain in hypervolume below this share of the front's own box does not count as progress.</summary>
    private const double Negligible = 1e-6;

    /// <summary>How far past the first front the box of <see cref="Hypervolume"/> reaches, as a factor.</summary>
    private const double BoxReach = 1.1;

    private readonly Individual[][] populations = [.. Enumerable.Repeat(Array.Empty<Individual>(), options.Islands)];
    private readonly IslandMemory[] memories = [.. Enumerable.Repeat(new IslandMemory(), options.Islands)];

    /// <summary>The front after the last epoch that made progress.</summary>
    private Fitness[] lastProgress = [];
    private Fitness? corner;
    private int epochsWithoutProgress;

    public ParetoArchive Front { get; } = new();

    public int Epochs { get; private set; }

    public long Evaluations { get; private set; }

    public long Scored { get; private set; }

    public double Done => (double)Evaluations / options.Evaluations;

    public bool HasStalled => options.Patience > 0 && epochsWithoutProgress >= options.Patience;

    /// <summary>
    /// The share of a box that the front dominates. The box runs from the origin to 10% past the first front, so it
    /// only shows progress.
    /// </summary>
    public double? Hypervolume =>
        corner is { First: > 0, Second: > 0 } box ? Front.Hypervolume(box) / (box.First * box.Second) : null;

    public IEnumerable<Individual> Everyone => populations.SelectMany(population => population);

    /// <summary>Each epoch's orders. All its results must be merged before the next is asked for.</summary>
    public IEnumerable<EpochOrder[]> Orders()
    {
        // If the first epoch found no seeds, there is nothing to evolve.
        while (Evaluations < options.Evaluations && !HasStalled && (Epochs == 0 || Everyone.Any()))
        {
            yield return NextOrders();
            Epochs++;
            NoteProgress();
        }
    }

    public void Merge(int island, EpochResult result)
    {
        populations[island] = result.Population;
        memories[island] = result.Memory;
        Front.AddAll(result.Found);
        Evaluations += result.Evaluations;
        Scored += result.Scored;
    }

    /// <summary>A tenth of a front's range beyond its end, so that the end itself has some area.</summary>
    private static double Beyond(double best, double worst) => worst + (worst > best ? (worst - best) / 10 : 1);

    private EpochOrder[] NextOrders()
    {
        var total = Math.Min(options.Evaluations - Evaluations, (long)options.EpochEvaluations * options.Islands);
        var shared = Ranking.Thin(Front.Members, options.FrontShared);
        var orders = new EpochOrder[Math.Min(total, options.Islands)];
        for (var island = 0; island < orders.Length; island++)
        {
            // What does not divide evenly goes to the first islands.
            var budget = (int)(total / options.Islands) + (island < total % options.Islands ? 1 : 0);
            Individual[] population = [.. populations[island], .. Migrants(island)];
            orders[island] = new(options, seed, island, Epochs, budget, Done, population, shared, memories[island]);
        }
        return orders;
    }

    /// <summary>A sample of the better half of the island before this one.</summary>
    private IEnumerable<Individual> Migrants(int island)
    {
        var neighbours = populations[(island + options.Islands - 1) % options.Islands];
        var betterHalf = neighbours.Take((neighbours.Length + 1) / 2);

        // The inverted number keeps this stream apart from the island's own.
        var random = new RandomStream(seed, ~island, Epochs);
        return random.Shuffled(betterHalf).Take(options.Migrants);
    }

    private void NoteProgress()
    {
        if (Front.Members.Count == 0)
            return;
        var cheapest = Front.Members[0].Fitness;
        var dearest = Front.Members[^1].Fitness;
        corner ??= new Fitness(BoxReach * dearest.First, BoxReach * cheapest.Second);

        var box = new Fitness(Beyond(cheapest.First, dearest.First), Beyond(dearest.Second, cheapest.Second));
        var now = Front.Hypervolume(box);
        var before = ParetoArchive.FromOutline(lastProgress).Hypervolume(box);
        if (now - before > Negligible * now)
        {
            lastProgress = Front.Outline();
            epochsWithoutProgress = 0;
        }
        else
        {
            epochsWithoutProgress++;
        }
    }
}
