using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Walkers that each go on from where the last has ended, with a little more allowed. Each corridor tries what it can
/// make of that while the others stand still, so that a stair differs from the last by one gain, and not by chance.
/// </summary>
internal sealed class Staircase(DayProblem problem, Annealing annealing, int seed)
{
    /// <summary>A train, in each round.</summary>
    private const int Steps = 130;

    /// <summary>
    /// Warm enough to lay a peak again. A further trainset pays only once many trips have moved, so time counts for
    /// more at first, until the set is at work.
    /// </summary>
    private static readonly (Cooling Cooling, double Lean)[] Rounds =
    [
        (new(0.55), 2),
        (new(0.62), 1.4),
        (new(0.7), 1),
        (new(0.78), 1),
        (new(0.86), 1),
        (new(0.94), 1),
        (Cooling.Cold, 1),
    ];

    private readonly List<Walker> walkers = annealing.Walkers;

    public IEnumerable<Round> Climb()
    {
        foreach (var (stair, bent) in problem.Aim.Stairs.Index())
        {
            var tries = Enumerable
                .Range(0, problem.Rules.Corridors.Count)
                .Select(_ => walkers[stair == 0 ? 0 : ^1].Branch(bent, 1))
                .ToList();
            var random = new RandomStream(seed, stair, Rounds.Length);
            foreach (var round in Rounds)
            {
                yield return new Round(
                    tries.Select((walker, corridor) => Walk(walker, corridor, round.Cooling, round.Lean, random))
                );
            }

            yield return new Round(tries.Select(walker => annealing.Read(walker, Cooling.Cold)));
            var best = tries.MinBy(walker =>
                (walker.Reading.Faults > 0, walker.Reading.Trainsets < bent.Trainsets, Price(walker))
            )!;

            if (stair == 0)
                walkers.Clear();
            walkers.Add(best);
        }
    }

    private Unit Walk(Walker walker, int corridor, Cooling cooling, double lean, RandomStream random)
    {
        var part = walker.Single(problem.Rules.Corridors, corridor);
        // Rules are as strict as when cold, since no round follows to mend them.
        var cold = annealing.Priced(walker, Cooling.Cold);
        var warm = annealing.Priced(walker, cooling).Prices;
        var day = cold with
        {
            Prices = cold.Prices with { Temperature = warm.Temperature, Weight = lean * warm.Weight },
        };
        var order = new WalkOrder(day, part, Steps * part.Own.End, random.Below(int.MaxValue));
        return problem.Search.Walk.Unit(order, trains => walker.Take(0, trains));
    }

    private double Price(Walker walker)
    {
        var prices = annealing.Priced(walker, Cooling.Cold).Prices;
        var reading = walker.Reading;
        return reading.Cost - reading.TrainsetCost + prices.Weight * reading.Minutes + prices.Fault * reading.Faults;
    }
}
