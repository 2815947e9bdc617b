using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Spreads a week's trains as demand asks, as rounds for the farm: first at no more penalty, then at some prices of
/// waiting. Each gives one timetable for the front.
/// </summary>
internal sealed class Spreading(WeekProblem problem, CorridorSearch[] searches)
{
    private const int MovesPerTrain = 4000;

    /// <summary>Moves times trains. A long line plan has little room to spread, and each move costs more.</summary>
    private const int MostWork = 12_000_000;

    /// <summary>For a job that was stopped, and whose owner is waiting.</summary>
    private const double HurriedShare = 0.1;

    /// <summary>A start from today's timetable keeps each train this near its time there, if it can.</summary>
    private const int NearTodaySeconds = 120;

    /// <summary>On <c>week.wait_penalty</c>. Null is for no more penalty.</summary>
    private static readonly double?[] Factors = [null, 1, 4, 16];

    private readonly List<Chain> chains = [];
    private int units;

    /// <summary>At each price that has been tried, every corridor's best.</summary>
    public IEnumerable<int[][]> Timetables =>
        from atOnePrice in chains.GroupBy(chain => chain.Price)
        let best = atOnePrice.GroupBy(chain => chain.Search.Index).Select(own => own.MinBy(chain => chain.Objective)!)
        select best.Select(chain => chain.Times).ToArray();

    public IEnumerable<Round> AtEveryPrice()
    {
        // A user who puts no price on waiting still gets a front.
        var given = problem.Scenario.Get(WeekSettings.WaitPenalty);
        var scale = given > 0 ? given : Settings.Defaults.Get(WeekSettings.WaitPenalty);
        var usual = scale * PenaltyRates.OfAPoint / problem.Plan.Trainload;
        var started =
            from factor in Factors
            from search in searches
            from start in StartsOf(search, hasPrice: factor is not null)
            select new Chain(search, factor * usual) { Times = start };
        chains.AddRange(started);
        for (var pass = 0; pass < searches[0].Passes; pass++)
            yield return new Round(chains.Select(chain => Continue(chain, share: 1)));
    }

    public Round InAHurry()
    {
        chains.AddRange(searches.Select(search => new Chain(search, Price: null) { Times = search.Best }));
        return new Round(chains.Select(chain => Continue(chain, HurriedShare)));
    }

    /// <summary>As near today's minutes as the rules allow. Null if that costs more shifts or cancellations.</summary>
    private static int[]? Today(CorridorSearch search)
    {
        var corridor = search.Corridor;
        FreeTrain NearToday(FreeTrain free) =>
            corridor.Paths[free.Train].NearToday(NearTodaySeconds) is { } steps
                ? free with
                {
                    Drift = new DriftLimit(steps, Penalty: 0),
                }
                : free;
        long Conceded(int[] times) =>
            PenaltyRates.Total(corridor, Array.ConvertAll(search.Rates, rate => rate with { Dwell = 0 }), times);

        if (corridor.Paths.All(path => path.Train.TodaysDeparture is null))
            return null;
        var today = search.Greedy(corridor.Empty(), search.Free(corridor.Trains).Select(NearToday));
        return corridor.FillsSlots(today) && Conceded(today) <= Conceded(search.Best) ? today : null;
    }

    private static int[][] StartsOf(CorridorSearch search, bool hasPrice)
    {
        var second = hasPrice ? Today(search) : null;
        return [.. Enumerable.Repeat(search.Best, 2 * search.Width - 1), second ?? search.Best];
    }

    /// <summary>A unit that a stopped job never ran leaves its chain as it was.</summary>
    private Unit Continue(Chain chain, double share)
    {
        var (search, price) = chain;
        var trains = search.Corridor.Paths.Length;
        var moves = share * search.Effort / search.Passes * Math.Min(MostWork / trains, MovesPerTrain * trains);
        var order = new SpreadOrder(
            search.Index,
            search.Rates,
            chain.Times,
            price,
            (int)Math.Ceiling(moves),
            search.Seed,
            units
        );
        units++;

        return problem.Spread.Unit(order, result =>
        {
            chain.Times = result.Times;
            chain.Objective = price is { } each ? search.CostOf(result.Times) + each * result.Minutes : result.Minutes;
        });
    }

    private sealed record Chain(CorridorSearch Search, double? Price)
    {
        public required int[] Times { get; set; }

        public double Objective { get; set; } = double.PositiveInfinity;
    }
}
