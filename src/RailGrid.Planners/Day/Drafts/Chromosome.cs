namespace RailGrid.Planners.Day;

/// <summary>One train of a plan.</summary>
/// <param name="Holds">Pairs of a call and the seconds for which it is held there.</param>
internal readonly record struct TrainGene(int Course, int Departure, int[] Holds)
{
    /// <summary>The id of the given train that it is, if it is one.</summary>
    public int? Given { get; init; }
}

/// <summary>
/// A day as genes: the memes, then each train's course, departure and holds. The paper's genes are headways; times say
/// the same, and let a morning be crossed with another plan's evening.
/// </summary>
internal static class Chromosome
{
    private const int MemeCount = 4;

    /// <summary>
    /// A train's course, its departure, and the length of its holds, or else a given train's id with its bits flipped.
    /// </summary>
    private const int Head = 3;

    public static Memes MemesOf(int[] genes) => new(genes[0], genes[1] == 1, genes[2], genes[3] == 1);

    public static List<TrainGene> Read(int[] genes)
    {
        var trains = new List<TrainGene>(genes.Length / Head);
        for (var at = MemeCount; at < genes.Length; at += Head + trains[^1].Holds.Length)
        {
            var length = genes[at + 2];
            var holds = genes.AsSpan(at + Head, Math.Max(0, length)).ToArray();
            trains.Add(new TrainGene(genes[at], genes[at + 1], holds) { Given = length < 0 ? ~length : null });
        }

        return trains;
    }

    /// <summary>The trains of several, in order.</summary>
    public static int[] Join(IEnumerable<int[]> pieces)
    {
        List<int> genes = [.. new int[MemeCount]];
        foreach (var piece in pieces)
            genes.AddRange(piece.AsSpan(MemeCount));
        return [.. genes];
    }

    public static int[] Of(IEnumerable<TrainGene> trains, Memes memes = default)
    {
        List<int> genes = [memes.Course, memes.Narrow ? 1 : 0, memes.Steps, memes.Local ? 1 : 0];
        foreach (var train in trains)
        {
            genes.AddRange(train.Course, train.Departure, ~train.Given ?? train.Holds.Length);
            genes.AddRange(train.Holds);
        }
        return [.. genes];
    }
}
