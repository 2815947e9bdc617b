using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Anneals the best timetable again, some hours at a time. A cooling of the whole day is lucky in some hours and
/// unlucky in others. Here each gain is kept, and no loss.
/// </summary>
internal static class Reheating
{
    private const int UnitsARound = 2;
    private const int UsualRounds = 24;

    /// <summary>The hours reheated, in periods, are drawn from this range.</summary>
    private const double Shortest = 0.5;
    private const double Longest = 2.5;

    /// <summary>Units of annealing count from 0, and breeding is -1.</summary>
    private const int OwnUnit = -2;

    public static IEnumerable<Round> Of(CorridorSearch search, double moves)
    {
        var random = new RandomStream(search.Seed, OwnUnit);
        var rounds = UsualRounds * search.Passes;
        var each = (int)Math.Ceiling(moves / (rounds * UnitsARound));
        for (var round = 0; round < rounds && !search.IsProved; round++)
        {
            var units = Enumerable.Range(0, UnitsARound * search.Width);
            yield return new Round(units.Select(unit => Reheat(search, each, random, unit, stream: -2 - round)));
        }
    }

    private static Unit Reheat(CorridorSearch search, int moves, RandomStream random, int unit, int stream)
    {
        var start = search.Best;
        var order = new AnnealOrder(
            search.Index,
            search.Rates,
            start,
            moves,
            Cooling.TemperatureAt(search, double.Lerp(Cooling.Hot, Cooling.Warm, random.Fraction() / 2)),
            Cooling.TemperatureAt(search, double.Lerp(Cooling.Warm, Cooling.Cold, 0.5)),
            search.Seed,
            unit,
            stream,
            Insists: unit % UnitsARound == 0 && search.Corridor.Paths.Any(path => !path.Runs(start)),
            AroundACostlyTrain(search, random)
        );
        return search.Anneal(order, result => search.Merge(start, result.Last));
    }

    /// <summary>Each train is drawn as often as its share of the penalty.</summary>
    private static StepRange AroundACostlyTrain(CorridorSearch search, RandomStream random)
    {
        var corridor = search.Corridor;
        var left = random.Fraction() * search.Cost;
        var train = 0;
        while (train < corridor.Paths.Length - 1 && left >= search.CostOf(train, search.Best))
        {
            left -= search.CostOf(train, search.Best);
            train++;
        }

        var own = corridor.Paths[train].OwnPeriod;
        var periods = double.Lerp(Shortest, Longest, random.Fraction());
        return StepRange.Around(random.Between(own.First, own.Last), (int)(periods * corridor.PeriodSteps / 2));
    }
}
