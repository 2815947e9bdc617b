using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The best timetable and the best lower bound known for one corridor, under one set of rates. Every method makes its
/// units here, and reports here.
/// </summary>
internal sealed class CorridorSearch(WeekProblem problem, int index, PenaltyRates[] rates, int seed)
{
    /// <summary>A unit of this effort takes some seconds on a large corridor.</summary>
    private const double MostEffortOfAUnit = 4;

    /// <summary>Of the corridor, among the problem's.</summary>
    public int Index => index;

    public Corridor Corridor { get; } = problem.Corridors[index];

    public Scenario Scenario => problem.Scenario;

    public PenaltyRates[] Rates => rates;

    public int Seed => seed;

    public double Effort { get; } =
        problem.Scenario.Get(WeekSettings.Effort) * Planners.Effort.Of(problem.Scenario.Settings).Length;

    /// <summary>Effort past that of one unit buys this many rounds in place of each, and no longer ones.</summary>
    public int Passes => (int)Math.Ceiling(Effort / MostEffortOfAUnit);

    /// <summary>The factor on the units of a round.</summary>
    public int Width { get; } = Planners.Effort.Of(problem.Scenario.Settings).Width;

    /// <summary>Empty until one fills every mandatory slot.</summary>
    public int[] Best { get; private set; } = [];

    public bool HasTimetable => Best.Length > 0;

    /// <summary>Of <see cref="Best"/>.</summary>
    public long Cost { get; private set; } = long.MaxValue;

    public long Bound { get; private set; }

    public bool IsProved => Bound >= Cost;

    public bool CancelsATrain => Corridor.Paths.Any(path => !path.Runs(Best));

    /// <summary>
    /// (g3) counts whole dwells. This is its part for the least ones, which no timetable changes, and which costs and
    /// bounds leave out.
    /// </summary>
    public long UnavoidableCost => Corridor.Trains.Sum(UnavoidableCostOf);

    /// <summary>Annealing moves and CP-SAT models.</summary>
    public long Evaluations { get; private set; }

    public long UnavoidableCostOf(int train)
    {
        var ratePerSecond = rates[train].Dwell / Corridor.StepSeconds;
        return ratePerSecond * Corridor.Planned(train).Way.Sum(point => point.MinDwell);
    }

    public long CostOf(int[] times) => PenaltyRates.Total(Corridor, rates, times);

    public long CostOf(int train, int[] times) => rates[train].Cost(Corridor.Paths[train], times);

    /// <summary>Lets each of some trains leave in any of its periods.</summary>
    public FreeTrain[] Free(IEnumerable<int> trains) =>
        [.. trains.Select(train => new FreeTrain(train, Corridor.Paths[train].AnyPeriod))];

    /// <summary>A copy of a timetable, with as many of the free trains added as fit.</summary>
    public int[] Greedy(int[] start, IEnumerable<FreeTrain> free, RandomStream? random = null)
    {
        var timetable = new PartialTimetable(Corridor, rates, start, random ?? new RandomStream(seed));
        timetable.InsertGreedily(free);
        return timetable.Times;
    }

    /// <summary>Takes a timetable if it is cheaper than the best, and fills the slots.</summary>
    public void Offer(int[]? times)
    {
        if (times is not null && CostOf(times) < Cost && Corridor.FillsSlots(times))
            Adopt(times);
    }

    /// <summary>
    /// Offers what a unit made of a timetable. An earlier unit of the round may have changed other trains, and both
    /// changes are kept if they fit together.
    /// </summary>
    public void Merge(int[] start, int[]? found)
    {
        if (found is null || CostOf(found) > CostOf(start))
            return;
        int[] merged = [.. Best];
        foreach (var path in Corridor.Paths)
        {
            if (!path.LegsIn(found).SequenceEqual(path.LegsIn(start)))
                path.Copy(from: found, to: merged);
        }
        if (Corridor.IsConflictFree(merged))
            Offer(merged);
        Offer(found);
    }

    /// <summary>Takes a timetable whatever it costs.</summary>
    public void Adopt(int[] times)
    {
        Best = times;
        Cost = CostOf(times);
    }

    public void RaiseBound(long bound) => Bound = Math.Max(Bound, bound);

    /// <param name="effort">Before it is multiplied by <c>week.effort</c>.</param>
    public ModelOrder Order(int[] times, FreeTrain[] free, ModelGoal goal, double effort) =>
        new(index, rates, times, free, goal, effort * Effort, seed);

    public Unit Solve(ModelOrder order, Action<ModelResult> accept)
    {
        void Accept(ModelResult result)
        {
            Evaluations++;
            accept(result);
        }

        return problem.Solve.Unit(order, Accept);
    }

    /// <summary>The best timetable on the unit's way is offered.</summary>
    public Unit Anneal(AnnealOrder order, Action<AnnealResult> accept)
    {
        void Accept(AnnealResult result)
        {
            Evaluations += order.Moves;
            Offer(result.Best);
            accept(result);
        }

        return problem.Anneal.Unit(order, Accept);
    }

    /// <summary>All the trains in one model, from the best timetable so far.</summary>
    public IEnumerable<Round> SolveWhole(ModelGoal goal, double effort)
    {
        void Accept(ModelResult result)
        {
            Offer(result.Times);
            RaiseBound(result.Bound);
        }

        if (IsProved)
            yield break;
        var order = Order(Best, Free(Corridor.Trains), goal, effort);
        yield return new Round([Solve(order, Accept)]);
    }
}
