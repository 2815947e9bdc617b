namespace RailGrid.Planners.Day;

/// <summary>
/// A day as genes: where each pattern's departures start, the departures, then the memes. The paper's genes are
/// headways; times say the same, and let a morning be crossed with another plan's evening.
/// </summary>
internal static class Chromosome
{
    private const int MemeCount = 4;

    public static ReadOnlySpan<int> Times(int[] genes, int pattern) => genes.AsSpan(genes[pattern]..genes[pattern + 1]);

    public static Memes MemesOf(int[] genes) => new(genes[^4], genes[^3] == 1, genes[^2], genes[^1] == 1);

    public static int[] Of(IReadOnlyList<TimeList> departures, Memes memes)
    {
        var genes = new int[departures.Count + 1 + departures.Sum(times => times.Count) + MemeCount];
        genes[0] = departures.Count + 1;
        for (var pattern = 0; pattern < departures.Count; pattern++)
        {
            departures[pattern].Items.CopyTo(genes.AsSpan(genes[pattern]));
            genes[pattern + 1] = genes[pattern] + departures[pattern].Count;
        }
        genes[^4] = memes.Pattern;
        genes[^3] = memes.Narrow ? 1 : 0;
        genes[^2] = memes.Steps;
        genes[^1] = memes.Local ? 1 : 0;
        return genes;
    }
}
