using System.Collections.Concurrent;

namespace RailGrid.Search;

/// <summary>
/// Remembers scores, for all the islands of a job on one silo. It changes only the time taken: a budget counts a
/// remembered score like any other, so results do not depend on which islands share a silo.
/// </summary>
internal sealed class FitnessCache
{
    /// <summary>About 200 MB. A search that goes further scores its later plans afresh.</summary>
    private const int MostKept = 2_500_000;
    private readonly ConcurrentDictionary<(ulong, ulong), Fitness> scores = new();
    private int kept;

    /// <param name="key">With which to <see cref="Keep"/> a score that was not found.</param>
    public bool TryGet(int[] genes, out (ulong, ulong) key, out Fitness fitness)
    {
        // Two independent 64-bit hashes stand for the genes: a collision is far less likely than a memory fault.
        ulong low = 1;
        ulong high = 2;
        foreach (var gene in genes)
        {
            low = RandomStream.Mix(low + (uint)gene);
            high = RandomStream.Mix(3 * high ^ (uint)gene) + 1;
        }
        key = (low, high);
        return scores.TryGetValue(key, out fitness);
    }

    public void Keep((ulong, ulong) key, Fitness fitness)
    {
        if (kept < MostKept && scores.TryAdd(key, fitness))
            Interlocked.Increment(ref kept);
    }
}
