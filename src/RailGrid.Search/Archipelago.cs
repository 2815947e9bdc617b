namespace RailGrid.Search;

/// <summary>
/// Islands on a ring. Hands out each epoch's orders, merges what comes back, and knows when to stop. It runs nothing
/// itself.
/// </summary>
internal sealed class Archipelago(EvolutionOptions options, int seed)
{
    /// <summary>A gain in hypervolume below this share of the front's own box does not count as progress.</summary>
    private const double Negligible = 1e-6;
    private readonly Individual[][] populations = [.. Enumerable.Repeat(Array.Empty<Individual>(), options.Islands)];
    private readonly IslandMemory[] memories = [.. Enumerable.Repeat(new IslandMemory(), options.Islands)];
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
        while (Evaluations < options.Evaluations && !HasStalled && (Epochs == 0 || Everyone.Any()))
        {
            var total = Math.Min(options.Evaluations - Evaluations, (long)options.EpochEvaluations * options.Islands);
            var shared = Ranking.Thin(Front.Members, options.FrontShared);
            yield return
            [
                .. Enumerable
                    .Range(0, (int)Math.Min(total, options.Islands))
                    .Select(island => new EpochOrder(
                        options,
                        seed,
                        island,
                        Epochs,
                        (int)((total + options.Islands - 1 - island) / options.Islands),
                        Done,
                        [.. populations[island], .. Migrants(island)],
                        shared,
                        memories[island]
                    )),
            ];
            Epochs++;
            NoteProgress();
        }
    }

    public void Merge(int island, EpochResult result)
    {
        populations[island] = result.Population;
        memories[island] = result.Memory;
        Front.AddAll(result.Found);
        Evaluations = Evaluations + result.Evaluations;
        Scored = Scored + result.Scored;
    }

    /// <summary>A sample of the better half of the island before this one.</summary>
    private IEnumerable<Individual> Migrants(int island)
    {
        var neighbours = populations[(island + options.Islands - 1) % options.Islands];
        return new RandomStream(seed, ~island, Epochs)
            .Shuffled(neighbours.Take((neighbours.Length + 1) / 2))
            .Take(options.Migrants);
    }

    private void NoteProgress()
    {
        if (Front.Members is not [var cheapest, ..] members)
            return;
        var width = members[^1].Fitness.First - cheapest.Fitness.First;
        var height = cheapest.Fitness.Second - members[^1].Fitness.Second;
        corner ??= new Fitness(1.1 * members[^1].Fitness.First, 1.1 * cheapest.Fitness.Second);

        var box = new Fitness(
            members[^1].Fitness.First + (width > 0 ? width / 10 : 1),
            cheapest.Fitness.Second + (height > 0 ? height / 10 : 1)
        );
        var now = Front.Hypervolume(box);
        if (now - ParetoArchive.FromOutline(lastProgress).Hypervolume(box) > Negligible * now)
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
