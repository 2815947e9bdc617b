namespace RailGrid.Search;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, its sequence is fixed for all time, and any (seed, unit, epoch) starts a
/// stream of its own.
/// </summary>
internal sealed class RandomStream(long seed, int unit = 0, int epoch = 0)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const int FractionBits = 53;
    private ulong state = Mix(Mix(Mix((ulong)seed + GoldenRatio) + (ulong)unit) + (ulong)epoch);

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From 0 up to, and without, <paramref name="count"/>.</summary>
    public int Below(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Both ends included.</summary>
    public int Between(int least, int most) => least + Below(most - least + 1);

    /// <summary>In [0, 1), from as many bits as a double holds.</summary>
    public double Fraction() => (NextBits() >> (64 - FractionBits)) * (1.0 / (1UL << FractionBits));

    public bool Chance(double probability) => Fraction() < probability;

    public int Sign() => 2 * Below(2) - 1;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] result = [.. items];
        for (var i = result.Length - 1; i > 0; i--)
        {
            var j = Below(i + 1);
            (result[i], result[j]) = (result[j], result[i]);
        }
        return result;
    }

    private ulong NextBits()
    {
        state += GoldenRatio;
        return Mix(state);
    }
}
