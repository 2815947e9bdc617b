namespace RailGrid.Search;

/// <summary>
/// AANSGA-II's scoring mechanism: an operator is chosen in proportion to how often its offspring have lately survived
/// selection. Operators are numbered: no crossover, each crossover, then each mutation.
/// </summary>
internal sealed class OperatorScores(double[] scores)
{
    /// <summary>A score forgets over about this many uses.</summary>
    private const double Memory = 50;

    /// <summary>Keeps an operator that is idle now alive for later.</summary>
    private const double Floor = 0.02;

    private const double FirstScore = 0.5;

    public double[] Scores => scores;

    /// <summary>Crossing is as likely as not, and each kind as likely as another.</summary>
    public static OperatorScores Even(int crossovers, int mutations)
    {
        var crossoverScores = Enumerable.Repeat(FirstScore / crossovers, crossovers);
        var mutationScores = Enumerable.Repeat(FirstScore, mutations);
        return new OperatorScores([FirstScore, .. crossoverScores, .. mutationScores]);
    }

    /// <summary>One of <paramref name="count"/> operators from <paramref name="first"/> on, counting from 0.</summary>
    public int Pick(int first, int count, RandomStream random)
    {
        var total = scores.Skip(first).Take(count).Sum(score => score + Floor);
        var left = random.Fraction() * total;
        for (var kind = 0; kind < count - 1; kind++)
        {
            left -= scores[first + kind] + Floor;
            if (left < 0)
                return kind;
        }
        return count - 1;
    }

    public void Credit(int used, bool survived)
    {
        var outcome = survived ? 1 : 0;
        scores[used] += (outcome - scores[used]) / Memory;
    }
}
