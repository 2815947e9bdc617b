namespace RailGrid.Search;

/// <summary>The size and length of an evolution.</summary>
/// <param name="Evaluations">The whole budget.</param>
/// <param name="Population">Of each island.</param>
/// <param name="EpochEvaluations">What one island spends between two migrations.</param>
/// <param name="Patience">Stop after this many epochs without a better front. 0 never stops early.</param>
internal sealed record EvolutionOptions(
    long Evaluations,
    int Islands,
    int Population,
    int EpochEvaluations,
    int Patience
)
{
    public int Migrants { get; init; } = 4;

    /// <summary>How much of the merged front each island is shown.</summary>
    public int FrontShared { get; init; } = 256;

    public double CrossoverChance { get; init; } = 0.9;

    /// <summary>
    /// AANSGA-II (Han et al., 2021): operators are chosen by their scores, and a front is sorted by neighbourhood
    /// distance.
    /// </summary>
    public bool IsAdvanced { get; init; }

    /// <summary>
    /// NSCMA's reference point (Han et al., 2022): within a front, those that dominate it come first.
    /// </summary>
    public Fitness? Reference { get; init; }
}

/// <summary>What an island keeps between epochs beside its population.</summary>
/// <param name="Scores">Of <see cref="OperatorScores"/>.</param>
/// <param name="Walker">Where the local search stands. Selection cannot touch it, so it may climb.</param>
/// <param name="WalkerWeight">The weight of the second objective at which it walks, if the breeder steers that.</param>
internal sealed record IslandMemory(double[]? Scores = null, Individual? Walker = null, double? WalkerWeight = null);

/// <summary>Everything one island needs for one epoch, so that it can run anywhere.</summary>
/// <param name="Population">With the migrants. Empty in the first epoch.</param>
/// <param name="Front">The merged front at the last barrier.</param>
/// <param name="Done">The share of the whole budget spent before this epoch.</param>
internal sealed record EpochOrder(
    EvolutionOptions Options,
    int Seed,
    int Island,
    int Epoch,
    int Budget,
    double Done,
    Individual[] Population,
    Individual[] Front,
    IslandMemory Memory
);

/// <param name="Population">Best first.</param>
/// <param name="Found">What the epoch added to the front.</param>
/// <param name="Scored">The evaluations that the cache could not answer.</param>
internal sealed record EpochResult(
    Individual[] Population,
    Individual[] Found,
    int Evaluations,
    int Scored,
    IslandMemory Memory
);
