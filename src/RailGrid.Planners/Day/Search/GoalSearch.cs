using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Has the leader's plan brought home to an aim's goal, by several walks side by side.</summary>
internal sealed class GoalSearch(DayProblem problem, Annealing annealing, int seed)
{
    private const int Rounds = 12;

    /// <summary>The share of the cooling that the walks go back to.</summary>
    private const double Reheated = 0.55;

    /// <summary>
    /// Shares of today's time lost. The prices are a little off the judge, so walks aim below the goal.
    /// </summary>
    private static readonly double[] Margins = [0.0005, 0.002, 0.005, 0.012];

    private Approach[] approaches = [];

    public long Evaluations { get; private set; }

    /// <summary>The best of each walk, or else where it has ended.</summary>
    public IEnumerable<Individual> Found =>
        from approach in approaches
        let reading = approach.Best?.Reading ?? approach.Reading
        select new Individual((approach.Best?.Genes ?? approach.Genes).ToArray(), reading.Objectives(annealing.Unseen));

    /// <param name="steps">Of all its walks.</param>
    public IEnumerable<Round> Search(Goal shares, Fitness today, long steps)
    {
        var leader = annealing.Walkers[0];
        Goal GoalAt(double margin) =>
            new(shares.Cost * today.First, (shares.Minutes - margin) * today.Second - annealing.Unseen);
        approaches = Array.ConvertAll(Margins, margin => new Approach(
            Packed.Of(leader.Genes),
            leader.Reading,
            GoalAt(margin)
        ));
        var each = (int)(steps / Rounds / approaches.Length);
        for (var round = 1; round <= Rounds; round++)
        {
            // Rules are as strict as when cold, since only plans that keep them all count.
            var cold = annealing.Priced(leader, Cooling.Cold);
            var warm = annealing.Priced(leader, new Cooling(double.Lerp(Reheated, 1, (double)round / Rounds))).Prices;
            var day = cold with { Prices = cold.Prices with { Temperature = warm.Temperature } };
            var random = new RandomStream(seed, Rounds, round);
            Unit UnitOf(Approach approach, int walk) =>
                problem.Search.Home.Unit(new HomingOrder(day, approach, each, random.Below(int.MaxValue)), further =>
                    approaches[walk] = further
                );
            yield return new Round(approaches.Select(UnitOf));
            Evaluations += (long)each * approaches.Length;
        }
    }
}
