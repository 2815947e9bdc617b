using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The reference of §4.2: each line and direction starts its trips at one headway, with scheduled dwells, and a train
/// is late wherever its crowd needs longer. A pattern search finds the first departures, the headways, splitting rates
/// that hold throughout, and if asked a pace for each line.
/// </summary>
internal sealed class FixedHeadway(PlanningWindow window, Prices prices)
{
    // Where the rules allow no even plan, these two lead to the most even one.
    private const double PenaltyPerSecondUneven = 1e-3;
    private const double PenaltyForCatchingUp = 1;

    /// <summary>In seconds or per cent. It is halved whenever no move helps.</summary>
    private const int FirstStep = 32;

    // How far a random start strays from the window's own plan, in seconds.
    private const int FurthestShift = 120;
    private const int MostHeadwayCut = 60;
    private const int MostHeadwayAdded = 30;

    private readonly Railway railway = window.Railway;
    private readonly Repair repair = new(window);
    private readonly LineTrips[] lines = ByLine(window);
    private readonly bool choosesPace = window.Railway.Scenario.Get(EnergySettings.FixedRuns) == "optimised";
    private readonly int? interchangeDwell = window.Railway.Scenario.Get(EnergySettings.FixedInterchangeDwell);
    private int evaluations;

    /// <param name="random">Null starts from the window's own plan.</param>
    public ScoredDecisions Search(RandomStream? random, CancellationToken stop)
    {
        var timings = Array.ConvertAll(lines, line => FirstTiming(line, random));
        var service = new EvenService(timings, new int[window.Forks.Length]);
        var best = Score(service);
        var step = FirstStep;
        while (step > 0 && !stop.IsCancellationRequested)
        {
            var hasImproved = false;
            foreach (var move in Moves(step).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                var next = move(service);
                if (next.IsSameAs(service))
                    continue;
                var found = Score(next);
                if (found.Score < best.Score)
                {
                    service = next;
                    best = found;
                    hasImproved = true;
                }
            }
            if (!hasImproved)
                step /= 2;
        }
        return best with { Evaluations = evaluations };
    }

    private static LineTrips[] ByLine(PlanningWindow window)
    {
        (string Line, int Direction) LineOf(SectionRun[] trip)
        {
            var scheduled = window.Railway.WorkingOf(trip[0]).Scheduled;
            return (scheduled.Line, scheduled.Direction);
        }
        int[] Starts(IEnumerable<SectionRun[]> trips) =>
            [.. trips.Where(trip => trip[0].IsFirst).Select(trip => window.Stage.Plan[trip[0].Departure])];

        var byLine = window.Trips.OrderBy(trip => trip[0].Due).GroupBy(LineOf);
        return [.. byLine.Select(trips => new LineTrips([.. trips], Starts(trips)))];
    }

    private static LineTiming FirstTiming(LineTrips line, RandomStream? random)
    {
        var starts = line.Starts;
        if (starts.Length == 0)
            return default;
        var meanHeadway = (starts[^1] - starts[0]) / Math.Max(1, starts.Length - 1);
        if (random is null)
            return new LineTiming(starts[0], meanHeadway, Pace: 0);
        var firstDeparture = starts[0] + random.Between(-FurthestShift, FurthestShift);
        var headway = meanHeadway + random.Between(-MostHeadwayCut, MostHeadwayAdded);
        return new LineTiming(firstDeparture, headway, Pace: random.Below(EvenService.PerCent));
    }

    private IEnumerable<Func<EvenService, EvenService>> Moves(int step)
    {
        foreach (var fork in Enumerable.Range(0, window.Forks.Length))
        {
            yield return service => service.WithRateChanged(fork, 2 * step);
            yield return service => service.WithRateChanged(fork, -2 * step);
        }
        foreach (var (index, line) in lines.Index())
        {
            foreach (var change in ChangesTo(line, step).Concat(ChangesTo(line, -step)))
                yield return service => service.WithLineChanged(index, change);
        }
    }

    /// <summary>
    /// The period's end pins the last trip, so some changes leave its departure, or its arrival, where it is.
    /// </summary>
    private IEnumerable<LineTiming> ChangesTo(LineTrips line, int by)
    {
        var starts = line.Starts.Length;
        if (starts > 0)
            yield return new LineTiming(FirstDeparture: by, Headway: 0, Pace: 0);
        if (starts > 1)
        {
            yield return new LineTiming(FirstDeparture: 0, Headway: by, Pace: 0);
            yield return new LineTiming(FirstDeparture: -by * (starts - 1), Headway: by, Pace: 0);
        }
        if (!choosesPace)
            yield break;

        yield return new LineTiming(FirstDeparture: 0, Headway: 0, Pace: by);
        if (starts > 0)
        {
            var lastTripsSlack = line.Trips[^1].Sum(run => run.Seconds.Slack);
            yield return new LineTiming(
                FirstDeparture: -by * lastTripsSlack / EvenService.PerCent,
                Headway: 0,
                Pace: by
            );
        }
    }

    private ScoredDecisions Score(EvenService service)
    {
        evaluations++;
        var even = PlanOf(service);
        return Mend(even, Keep.RunsAndDwells, penalty: 0)
            ?? Mend(even, Keep.Nothing, PenaltyForCatchingUp)
            ?? ScoredDecisions.Unchanged(window);
    }

    private int[] PlanOf(EvenService service)
    {
        int[] plan = [.. window.Stage.Plan];
        foreach (var (line, timing) in lines.Zip(service.Lines))
        {
            var pace = (double)timing.Pace / EvenService.PerCent;
            int Seconds(SectionRun run) => choosesPace ? run.Seconds.At(pace) : run.ScheduledSeconds;
            var departure = timing.FirstDeparture;
            foreach (var trip in line.Trips)
            {
                if (trip[0].IsFirst)
                {
                    plan[trip[0].Departure] = departure;
                    departure += timing.Headway;
                }
                TripTiming.Retime(plan, trip, Dwell, Seconds);
            }
        }
        foreach (var (places, rate) in window.Forks.Zip(service.Rates))
        {
            foreach (var place in places)
                plan[place] = rate * Splits.Whole / EvenService.PerCent;
        }
        return plan;
    }

    private int Dwell(SectionRun run) =>
        interchangeDwell is { } dwell && railway.Ways.IsInterchange(railway.SectionOf(run).From)
            ? dwell
            : run.ScheduledDwell;

    private ScoredDecisions? Mend(int[] even, Keep keep, double penalty)
    {
        int[] plan = [.. even];
        if (!repair.TryMend(plan, keep))
            return null;
        var firstRuns = window.Runs.Where(run => run.IsFirst);
        var secondsUneven = firstRuns.Sum(run => Math.Abs(plan[run.Departure] - even[run.Departure]));
        var score = repair.Outcome.Objective(prices).Value + penalty + PenaltyPerSecondUneven * secondsUneven;
        return new ScoredDecisions(window.Decisions(plan), score);
    }

    /// <summary>The window's trips of one line and direction, in order.</summary>
    /// <param name="Starts">When those that are not yet under way leave, in the window's own plan.</param>
    private sealed record LineTrips(SectionRun[][] Trips, int[] Starts);
}
