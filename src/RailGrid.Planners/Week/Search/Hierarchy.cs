using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>The paper's three stages (§4.1 to §4.3). Each model starts from a greedy insertion of its trains.</summary>
internal sealed class Hierarchy(CorridorSearch search, IReadOnlyDictionary<string, double> loadFactors)
{
    private const double CriticalEffort = 1;
    private const double PeriodEffort = 0.5;
    private const double ShiftEffort = 0.1;
    private readonly Corridor corridor = search.Corridor;
    private readonly Dictionary<int, Anchor> anchors = [];

    /// <summary>Fills every mandatory slot, at every stage.</summary>
    public int[] Times { get; private set; } = search.Best;

    public IEnumerable<Round> Rounds() => CriticalTrains().Concat(PeriodByPeriod()).Concat(CancelledTrains());

    private IEnumerable<Round> CriticalTrains()
    {
        KeepOnlySlots();
        var scenario = search.Scenario;
        var critical = corridor.Trains.Where(train => Train(train).Mandatory || Train(train).IsPeriodic).ToList();
        var room = scenario.Get(WeekSettings.CriticalTrains);
        if (room == 0)
            yield break;
        room -= critical.Sum(train => Train(train).Trips.Length);
        critical.AddRange([
            .. corridor.Trains.Except(critical).OrderByDescending(train => loadFactors[Train(train).Name]).Take(room),
        ]);
        yield return Solve(search.Free(critical), CriticalEffort);

        var drift = scenario.Get(WeekSettings.Drift) / corridor.Step;
        var share = scenario.Get(WeekSettings.DriftPenalty);
        foreach (var train in critical.Where(train => corridor.Paths[train].Runs(Times)))
        {
            anchors[train] = new Anchor(
                Window.Around(Times[corridor.Paths[train].FirstLeg], drift),
                (long)(share * search.Rates[train].Cancel)
            );
        }
        KeepOnlySlots();
    }

    /// <summary>
    /// From the busier end of the day. Periodic trains are timed with the first period, for all their runs at once.
    /// </summary>
    private IEnumerable<Round> PeriodByPeriod()
    {
        var periods = Enumerable.Range(0, corridor.Periods.Count).ToList();
        if (corridor.Paths.Sum(path => (2 * path.Train.Period + 1 - periods.Count) * path.Train.TrainDays) > 0)
            periods.Reverse();
        foreach (var period in periods)
        {
            Freedom[] free =
            [
                .. from train in corridor.Trains
                let path = corridor.Paths[train]
                where (path.Train.Period ?? periods[0]) == period
                select new Freedom(
                    train,
                    path.IsShifted(Times) ? path.Any : path.Own,
                    anchors.GetValueOrDefault(train)
                ),
            ];
            if (free.Length > 0)
                yield return Solve(free, PeriodEffort);
        }
    }

    /// <summary>
    /// Each period takes what it can of its neighbours' cancelled trains. Trains that run stay as they are.
    /// </summary>
    private IEnumerable<Round> CancelledTrains()
    {
        for (var period = 0; period < corridor.Periods.Count; period++)
        {
            Freedom[] free =
            [
                .. from train in corridor.Trains
                where !corridor.Paths[train].Runs(Times)
                from window in corridor.Paths[train].Windows.Skip(1)
                where window.First == period * corridor.PeriodSteps
                select new Freedom(train, window),
            ];
            if (free.Length > 0)
                yield return Solve(free, ShiftEffort);
        }
    }

    /// <summary>
    /// Trains in mandatory slots hold them until their own period is solved, so that no earlier model can block a slot.
    /// </summary>
    private void KeepOnlySlots() => Times = corridor.Keeping(Times, corridor.InSlots(Times));

    private Round Solve(Freedom[] free, double effort)
    {
        Times = search.Greedy(Times, free);
        return new Round([
            search.Solve(search.Order(Times, free, Aim.Improve, effort), result => Times = result.Times ?? Times),
        ]);
    }

    private PlannedTrain Train(int train) => corridor.Paths[train].Train;
}
