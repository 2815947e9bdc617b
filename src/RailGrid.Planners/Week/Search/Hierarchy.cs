using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>The paper's three stages (§4.1 to §4.3). Each model starts from a greedy insertion of its trains.</summary>
internal sealed class Hierarchy(CorridorSearch search, IReadOnlyDictionary<string, double> loadFactors)
{
    private const double CriticalEffort = 1;
    private const double PeriodEffort = 0.5;
    private const double ShiftEffort = 0.1;

    private readonly Corridor corridor = search.Corridor;

    /// <summary>What stage 1 hands to stage 2, for each critical train that it ran.</summary>
    private readonly Dictionary<int, DriftLimit> driftLimits = [];

    /// <summary>Fills every mandatory slot, at every stage.</summary>
    public int[] Times { get; private set; } = search.Best;

    public IEnumerable<Round> Rounds() => TimeCriticalTrains().Concat(TimeEachPeriod()).Concat(ShiftCancelledTrains());

    private IEnumerable<Round> TimeCriticalTrains()
    {
        KeepOnlySlots();
        var mostRuns = search.Scenario.Get(WeekSettings.CriticalTrains);
        if (mostRuns == 0)
            yield break;
        var critical = CriticalTrains(mostRuns);
        yield return Solve(search.Free(critical), CriticalEffort);

        foreach (var train in critical.Where(train => corridor.Paths[train].Runs(Times)))
            driftLimits[train] = DriftLimitOf(train);
        KeepOnlySlots();
    }

    /// <summary>All the mandatory and periodic trains, then the fullest others while there is room.</summary>
    private List<int> CriticalTrains(int mostRuns)
    {
        var always = corridor.MandatoryTrains.Union(corridor.PeriodicTrains).Order().ToList();
        var room = mostRuns - always.Sum(train => corridor.Planned(train).Trips.Length);
        var others = corridor.Trains.Except(always);
        var fullestFirst = others.OrderByDescending(train => loadFactors[corridor.Planned(train).Name]);
        return [.. always, .. fullestFirst.Take(room)];
    }

    private DriftLimit DriftLimitOf(int train)
    {
        var reach = search.Scenario.Get(WeekSettings.Drift) / corridor.StepSeconds;
        var steps = StepRange.Around(corridor.Paths[train].Departure(Times), reach);
        var penalty = search.Scenario.Get(WeekSettings.DriftPenalty) * search.Rates[train].Cancel;
        return new DriftLimit(steps, (long)penalty);
    }

    /// <summary>
    /// From the busier end of the day. Periodic trains are timed with the first period, for all their runs at once.
    /// </summary>
    private IEnumerable<Round> TimeEachPeriod()
    {
        var periods = Enumerable.Range(0, corridor.Periods.Count).ToList();
        if (IsBusierLate())
            periods.Reverse();
        foreach (var period in periods)
        {
            var trains = corridor.Trains.Where(train => (corridor.Planned(train).Period ?? periods[0]) == period);
            FreeTrain[] free = [.. trains.Select(FreeInOwnPeriod)];
            if (free.Length > 0)
                yield return Solve(free, PeriodEffort);
        }
    }

    /// <summary>Whether the week's runs lie after the middle of the day, on average.</summary>
    private bool IsBusierLate()
    {
        var middle = (corridor.Periods.Count - 1) / 2.0;
        var lateness = 0.0;
        foreach (var path in corridor.Paths)
        {
            if (path.Train.Period is { } period)
                lateness += (period - middle) * path.Train.TrainDays;
        }
        return lateness > 0;
    }

    /// <summary>A train that has shifted to fill a slot must be allowed to stay there.</summary>
    private FreeTrain FreeInOwnPeriod(int train)
    {
        var path = corridor.Paths[train];
        var steps = path.IsShifted(Times) ? path.AnyPeriod : path.OwnPeriod;
        return new FreeTrain(train, steps, driftLimits.GetValueOrDefault(train));
    }

    /// <summary>
    /// Each period takes what it can of its neighbours' cancelled trains. Trains that run stay as they are.
    /// </summary>
    private IEnumerable<Round> ShiftCancelledTrains()
    {
        for (var period = 0; period < corridor.Periods.Count; period++)
        {
            FreeTrain[] free = [.. CancelledNextTo(period)];
            if (free.Length > 0)
                yield return Solve(free, ShiftEffort);
        }
    }

    private IEnumerable<FreeTrain> CancelledNextTo(int period)
    {
        foreach (var (train, path) in corridor.Paths.Index())
        {
            if (path.Runs(Times))
                continue;
            var adjacentPeriods = path.PeriodChoices.Skip(1);
            foreach (var steps in adjacentPeriods.Where(steps => steps.First == period * corridor.PeriodSteps))
                yield return new FreeTrain(train, steps);
        }
    }

    /// <summary>
    /// Trains in mandatory slots hold them until their own period is solved, so that no earlier model can block a slot.
    /// </summary>
    private void KeepOnlySlots() => Times = corridor.Keeping(Times, corridor.TrainsInSlots(Times));

    private Round Solve(FreeTrain[] free, double effort)
    {
        Times = search.Greedy(Times, free);
        var order = search.Order(Times, free, ModelGoal.Improve, effort);
        return new Round([search.Solve(order, result => Times = result.Times ?? Times)]);
    }
}
