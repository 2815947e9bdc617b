using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Runs chains of annealing on the farm. Where the periodic trains lie decides much, and they seldom move once the
/// others are packed round them. So their layouts are first bred, each judged by a brief cooling. Then the best are
/// raced.
/// </summary>
internal static class Cooling
{
    private const int Brood = 32;
    private const int Entrants = 16;
    private const int Finalists = 2;
    private const int TrialMovesPerTrain = 12;
    private const int MostMovesAUnit = 100_000;

    /// <summary>
    /// As shares of the mean rates: hot enough to shift a train now and then, and at last too cold to add a step of
    /// dwell.
    /// </summary>
    private const double HotPerCancel = 0.1,
        ColdPerDwell = 0.5;

    /// <summary>After each heat the better half is cooled again, for twice as long.</summary>
    /// <param name="stream">Tells the random streams of one race from another's.</param>
    public static IEnumerable<Round> Race(CorridorSearch search, double moves, int stream)
    {
        var breeding = search.Corridor.Paths.Any(path => path.Train.IsPeriodic) ? moves / 2 : 0;
        var random = new RandomStream(search.Seed, -1, stream);
        var trial = Math.Min(TrialMovesPerTrain * search.Rates.Length, breeding / Brood);
        var chains = Enumerable.Repeat(search.Best, Finalists).ToArray();
        var next = stream << 20;
        int[] Parent() => chains[Math.Min(random.Below(chains.Length), random.Below(chains.Length))];
        for (var spent = 0.0; spent < breeding && !search.IsProved; spent += Brood * trial)
        {
            int[][] brood =
            [
                .. Enumerable.Range(0, Brood).Select(_ => Offspring(search, Parent(), anew: spent == 0, random)),
            ];
            foreach (var round in Cool(search, brood, Brood * trial, from: 0, next++))
                yield return round;
            chains = [.. chains.Concat(brood).OrderBy(search.CostOf).Take(Entrants)];
        }

        var heats = int.Log2(chains.Length / Finalists) + 1;
        for (; chains.Length >= Finalists; chains = [.. chains.OrderBy(search.CostOf).Take(chains.Length / 2)])
        {
            foreach (var round in Cool(search, chains, (moves - breeding) / heats, from: 0, next++))
                yield return round;
        }
    }

    /// <summary>Shares the moves among the chains, and leaves each where it ends.</summary>
    /// <param name="from">0 starts hot, and 1 cold.</param>
    public static IEnumerable<Round> Cool(CorridorSearch search, int[][] chains, double moves, double from, int stream)
    {
        var hot = HotPerCancel * search.Rates.Average(rate => rate.Cancel);
        var cold = Math.Clamp(ColdPerDwell * search.Rates.Average(rate => rate.Dwell), hot / 1000, hot);
        var epochs = (int)Math.Ceiling(moves / chains.Length / MostMovesAUnit);
        double Temperature(int epoch) => hot * Math.Pow(cold / hot, double.Lerp(from, 1, (double)epoch / epochs));
        for (var epoch = 0; epoch < epochs && !search.IsProved; epoch++)
        {
            yield return new Round(
                chains
                    .Index()
                    .Select(chain =>
                        search.Anneal(
                            chain.Item,
                            (int)Math.Ceiling(moves / chains.Length / epochs),
                            Temperature(epoch),
                            Temperature(epoch + 1),
                            epoch * chains.Length + chain.Index,
                            stream,
                            last => chains[chain.Index] = last
                        )
                    )
            );
        }
    }

    /// <summary>
    /// Keeps the parent's slots and most of its periodic trains, or none of them, and inserts all the others again.
    /// </summary>
    private static int[] Offspring(CorridorSearch search, int[] parent, bool anew, RandomStream random)
    {
        var corridor = search.Corridor;
        var periodic = random.Shuffled(corridor.Trains.Where(train => corridor.Paths[train].Train.IsPeriodic));
        var moved =
            anew ? periodic.Length
            : random.Chance(0.5) ? 1
            : random.Between(0, periodic.Length);
        var start = corridor.Keeping(parent, corridor.InSlots(parent).Concat(periodic.Skip(moved)));
        return Draft.Greedy(corridor, search.Rates, start, search.Free(corridor.Trains), random);
    }
}
