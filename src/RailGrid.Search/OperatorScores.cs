namespace RailGrid.Search;

/// <summary>
/// AANSGA-II's scoring mechanism: an operator is chosen in proportion to how often its offspring have lately survived
/// selection. Operators are numbered: no crossover, each crossover, then each mutation.
/// </summary>
internal sealed class OperatorScores(double[] scores)
{
    /// <summary>
    /// A score forgets over about this many uses. The floor keeps an operator that is idle now alive for later.
    /// </summary>
    private const double Memory = 50,
        Floor = 0.02;

    public double[] Scores => scores;

    public static OperatorScores Even(int crossovers, int mutations) =>
        new([0.5, .. Enumerable.Repeat(0.5 / crossovers, crossovers), .. Enumerable.Repeat(0.5, mutations)]);

    /// <summary>One of <paramref name="count"/> operators from <paramref name="first"/> on, counting from 0.</summary>
    public int Pick(int first, int count, RandomStream random)
    {
        var left = random.Fraction() * scores.Skip(first).Take(count).Sum(score => score + Floor);
        for (var kind = 0; kind < count - 1; kind++)
        {
            if ((left -= scores[first + kind] + Floor) < 0)
                return kind;
        }
        return count - 1;
    }

    public void Credit(int used, bool survived) => scores[used] += ((survived ? 1 : 0) - scores[used]) / Memory;
}
