namespace RailGrid.Planners.Weekly;

/// <summary>
/// Bounds a corridor's penalty by solving each period's trains as if the others, and the slots, were not there. Every
/// period has the periodic trains, at a share of their rates. So any timetable's penalty is at least the sum of the
/// periods' bounds.
/// </summary>
internal static class LowerBound
{
    private const double PeriodEffort = 0.5;

    public static IEnumerable<Round> Rounds(CorridorSearch search)
    {
        var corridor = search.Corridor;
        var sum = 0L;
        var periods = corridor
            .Trains.Where(train => !corridor.Paths[train].Train.IsPeriodic)
            .GroupBy(train => corridor.Paths[train].Train.Period)
            .ToList();
        var periodic = corridor.Trains.Where(train => corridor.Paths[train].Train.IsPeriodic).ToList();
        var rates = search.Rates.ToArray();
        var shares = Math.Max(1, periods.Count);
        foreach (var train in periodic)
            rates[train] = new Rates(rates[train].Dwell / shares, 0, rates[train].Cancel / shares);
        foreach (var own in periods.DefaultIfEmpty<IEnumerable<int>>([]))
        {
            if (search.IsProved)
                yield break;
            int[] trains = [.. periodic, .. own];
            var order = search.Order(
                corridor.Keeping(search.Best, trains),
                search.Free(trains),
                Aim.Bound,
                PeriodEffort
            ) with
            {
                Rates = rates,
                WithSlots = false,
            };
            yield return new Round([search.Solve(order, result => search.Raise(sum += result.Bound))]);
        }
    }
}
