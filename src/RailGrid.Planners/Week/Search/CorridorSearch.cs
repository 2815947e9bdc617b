using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>The best timetable and the best lower bound known for one corridor, under one set of rates.</summary>
internal sealed class CorridorSearch(WeekProblem problem, int index, Rates[] rates, int seed)
{
    private const double SlotEffort = 30;

    public Corridor Corridor { get; } = problem.Corridors[index];

    public Scenario Scenario => problem.Scenario;

    public Rates[] Rates => rates;

    public int Seed => seed;

    public double Effort { get; } = problem.Scenario.Get(WeekSettings.Effort);

    /// <summary>Empty until one fills every mandatory slot.</summary>
    public int[] Best { get; private set; } = [];

    public long Cost { get; private set; } = long.MaxValue;

    public long Bound { get; private set; }

    /// <summary>
    /// (g3) counts whole dwells. This is its part for the least ones, which no timetable changes, and which costs and
    /// bounds leave out.
    /// </summary>
    public long Unavoidable => Corridor.Trains.Sum(LeastDwells);

    public bool IsProved => Bound >= Cost;

    /// <summary>Annealing moves and CP-SAT models.</summary>
    public long Evaluations { get; private set; }

    public long LeastDwells(int train) =>
        rates[train].Dwell / Corridor.Step * Corridor.Paths[train].Train.Way.Sum(point => point.MinDwell);

    public long CostOf(int[] times) => Weekly.Rates.Total(Corridor, rates, times);

    public Freedom[] Free(IEnumerable<int> trains) =>
        [.. trains.Select(train => new Freedom(train, Corridor.Paths[train].Any))];

    public int[] Greedy(int[] start, IEnumerable<Freedom> free) =>
        Draft.Greedy(Corridor, rates, start, free, new RandomStream(seed));

    public void Offer(int[]? times)
    {
        if (times is not null && CostOf(times) < Cost && Corridor.FillsSlots(times))
            Adopt(times);
    }

    public void Adopt(int[] times) => (Best, Cost) = (times, CostOf(times));

    public void Raise(long bound) => Bound = Math.Max(Bound, bound);

    public ModelOrder Order(int[] times, Freedom[] free, Aim aim, double effort) =>
        new(index, rates, times, free, aim, effort * Effort, seed);

    public Unit Solve(ModelOrder order, Action<ModelResult> accept) => problem.Solve.Unit(order, result =>
        {
            Evaluations++;
            accept(result);
        });

    public Unit Anneal(int[] times, int moves, double hot, double cold, int chain, int epoch, Action<int[]> accept) =>
        problem.Anneal.Unit(new(index, rates, times, moves, hot, cold, seed, chain, epoch), result =>
        {
            Evaluations += moves;
            Offer(result.Best);
            accept(result.Last);
        });

    /// <summary>
    /// A first timetable, so that a run can be stopped at any time after. CP-SAT fills the slots if greedy insertion
    /// cannot.
    /// </summary>
    public IEnumerable<Round> Open()
    {
        Offer(Greedy(Corridor.Empty(), Free(Corridor.Trains)));
        if (Best.Length > 0)
            yield break;

        var mandatory = Free(Corridor.Trains.Where(train => Corridor.Paths[train].Train.Mandatory));
        var proved = false;
        var anyTimetable = new ModelOrder(
            index,
            new Rates[rates.Length],
            Corridor.Empty(),
            mandatory,
            Aim.Improve,
            SlotEffort * Math.Max(1, Effort),
            seed
        );
        yield return new Round([Solve(anyTimetable, result =>
            {
                proved = result.IsInfeasible;
                if (result.Times is { } times)
                    Offer(Greedy(times, Free(Corridor.Trains)));
            })]);
        if (Best.Length > 0)
            yield break;
        throw new InfeasibleException(
            Scenario.Settings.Where(WeekSettings.MandatorySlots),
            $"{(proved ? "there is no" : "the search found no")} way for {Names.Some(mandatory.Select(train => Corridor.Paths[train.Train].Train.Name))} "
                + "to fill every mandatory slot and keep the headways",
            "Mark more trains as mandatory, or move or remove a slot"
        );
    }

    /// <summary>All the trains in one model, from the best timetable so far.</summary>
    public IEnumerable<Round> SolveWhole(Aim aim, double effort)
    {
        if (IsProved)
            yield break;
        yield return new Round([Solve(Order(Best, Free(Corridor.Trains), aim, effort), result =>
            {
                Offer(result.Times);
                Raise(result.Bound);
            })]);
    }
}
