using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Hands CP-SAT the trains around one that is cancelled, shifted or held. Unlike insertion, it can move many trains a
/// little to make room for one.
/// </summary>
internal static class Neighbourhoods
{
    private const int UnitsARound = 4;
    private const double UnitEffort = 0.15;

    /// <summary>
    /// Of the trains nearest the target, a few are loose and may go anywhere. The others move by some minutes at most.
    /// </summary>
    private const int Nearest = 30,
        MostLoose = 4,
        MostMinutes = 6;

    public static IEnumerable<Round> Rounds(CorridorSearch search, int rounds)
    {
        for (var round = 0; round < Math.Ceiling(rounds * search.Effort) && !search.IsProved; round++)
        {
            var start = search.Best;
            yield return new Round(
                Enumerable
                    .Range(0, UnitsARound)
                    .Select(unit =>
                    {
                        var free = Around(search, new RandomStream(~search.Seed, unit, round));
                        return search.Solve(
                            search.Order(start, free, Aim.Improve, 0) with
                            {
                                Effort = UnitEffort,
                            },
                            result => Merge(search, start, result.Times)
                        );
                    })
            );
        }
    }

    private static Freedom[] Around(CorridorSearch search, RandomStream random)
    {
        var corridor = search.Corridor;
        var times = search.Best;
        var costly = corridor
            .Trains.Where(train => search.Rates[train].Cost(corridor.Paths[train], times) > 0)
            .ToList();
        var target = random.Pick(costly);
        var reach = Math.Max(1, random.Between(2, MostMinutes) * 60 / corridor.Step);
        var path = corridor.Paths[target];
        var own = corridor.Paths[target].Own;
        var centre =
            path.Runs(times) && !path.IsShifted(times) ? times[path.FirstLeg] : random.Between(own.First, own.Last);

        // Nearest first, by how far the target's path must be widened to meet them.
        var near = new List<int>();
        for (var margin = 0; margin <= corridor.PeriodSteps && near.Count < Nearest; margin += reach)
            corridor.Obstacles.InTheWay(target, 0, Window.Around(centre, margin), times, near);
        var closest = random.Shuffled(near.Take(3 * MostLoose).Where(train => !corridor.Paths[train].Train.IsPeriodic));
        HashSet<int> loose = [target, .. closest.Take(random.Between(0, MostLoose))];
        return
        [
            .. search
                .Free(near.Take(Nearest).Prepend(target))
                .Select(free => loose.Contains(free.Train) ? free : free with { Reach = reach }),
        ];
    }

    /// <summary>
    /// An earlier unit of the round may have changed other trains. Both changes are kept if they fit together.
    /// </summary>
    private static void Merge(CorridorSearch search, int[] start, int[]? found)
    {
        if (found is null || search.CostOf(found) > search.CostOf(start))
            return;
        int[] both = [.. search.Best];
        foreach (var path in search.Corridor.Paths.Where(path => !path.Of(found).SequenceEqual(path.Of(start))))
            path.Of(found).CopyTo(path.Of(both));
        bool Apart(Stretch stretch) =>
            stretch.Spacings.All(gap => both[gap.LegB] - both[gap.LegA] >= gap.Ahead)
            || stretch.Spacings.All(gap => both[gap.LegA] - both[gap.LegB] >= gap.Behind)
            || !search.Corridor.Paths[stretch.A].Runs(both)
            || !search.Corridor.Paths[stretch.B].Runs(both);
        if (search.Corridor.Stretches.All(Apart))
            search.Offer(both);
        search.Offer(found);
    }
}
