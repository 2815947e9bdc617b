using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>
/// The reference of §4.2: each line and direction starts its trips at one headway, with scheduled dwells, and a train
/// is late wherever its crowd needs longer. A pattern search finds the first departures, the headways, splitting rates
/// that hold throughout, and if asked a pace for each line.
/// </summary>
internal sealed class FixedHeadway(Window window, Prices prices)
{
    /// <summary>Where the rules allow no even plan, these lead to the most even one.</summary>
    private const double PerSecondUneven = 1e-3,
        ForCatchingUp = 1;

    /// <summary>
    /// A point is three numbers for each line, then one for each fork. Paces and rates are in hundredths.
    /// </summary>
    private const int First = 0,
        Headway = 1,
        Pace = 2,
        Numbers = 3,
        Hundred = 100;
    private readonly Repair repair = new(window);
    private readonly Run[][][] lines = ByLine(window);
    private readonly int[][] forks = window.Forks;
    private readonly bool choosesPace = window.Railway.Scenario.Get(EnergySettings.FixedRuns) == "optimised";
    private readonly int? interchangeDwell = window.Railway.Scenario.Get(EnergySettings.FixedInterchangeDwell);
    private int evaluations;

    /// <summary>The window's trips by line and direction, in order.</summary>
    private static Run[][][] ByLine(Window window) =>
        [
            .. window
                .Trips.OrderBy(trip => trip[0].Due)
                .GroupBy(trip =>
                    window.Railway.Workings[trip[0].Working].Scheduled is var scheduled
                        ? (scheduled.Line, scheduled.Direction)
                        : default
                )
                .Select(line => line.ToArray()),
        ];

    /// <param name="random">Null starts from the window's own plan.</param>
    public Found Search(RandomStream? random, CancellationToken stop)
    {
        int[] point =
        [
            .. lines.SelectMany(line =>
                Starts(line) is [var first, ..] starts
                    ? new[]
                    {
                        first + (random?.Between(-120, 120) ?? 0),
                        (starts[^1] - first) / Math.Max(1, starts.Length - 1) + (random?.Between(-60, 30) ?? 0),
                        random?.Below(Hundred) ?? 0,
                    }
                    : new int[Numbers]
            ),
            .. new int[forks.Length],
        ];
        var best = Score(point);
        for (var step = 32; step > 0 && !stop.IsCancellationRequested; )
        {
            var before = best;
            foreach (var (at, move) in Moves(step).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                int[] next = [.. point];
                for (var number = 0; number < move.Length; number++)
                    next[at + number] += move[number];
                next[at + move.Length - 1] = Math.Clamp(next[at + move.Length - 1], 0, Hundred);
                if (!next.SequenceEqual(point) && Score(next) is var found && found.Score < best.Score)
                {
                    point = next;
                    best = found;
                }
            }
            if (ReferenceEquals(best, before))
                step /= 2;
        }
        return best with { Evaluations = evaluations };
    }

    private int[] Starts(Run[][] line) =>
        [.. line.Where(trip => trip[0].IsFirst).Select(trip => window.Stage.Plan[trip[0].Departure])];

    /// <summary>
    /// The period's end pins the last trip, so some moves leave its departure, or its arrival, where it is.
    /// </summary>
    private IEnumerable<(int At, int[] Move)> Moves(int step)
    {
        foreach (var fork in Enumerable.Range(Numbers * lines.Length, forks.Length))
        {
            yield return (fork, [2 * step]);
            yield return (fork, [-2 * step]);
        }
        foreach (var (index, trips) in lines.Index())
        {
            var line = Numbers * index;
            var gaps = Starts(trips).Length - 1;
            var slack = trips[^1].Sum(run => run.Seconds.Most - run.Seconds.Least);
            foreach (var by in new[] { step, -step })
            {
                if (gaps >= 0)
                    yield return (line, [by, 0, 0]);
                if (gaps > 0)
                    yield return (line, [0, by, 0]);
                if (gaps > 0)
                    yield return (line, [-by * gaps, by, 0]);
                if (choosesPace)
                    yield return (line, [0, 0, by]);
                if (choosesPace && gaps >= 0)
                    yield return (line, [-by * slack / Hundred, 0, by]);
            }
        }
    }

    private Found Score(int[] point)
    {
        evaluations++;
        var railway = window.Railway;
        int[] even = [.. window.Stage.Plan];
        int Dwell(Run run) =>
            (railway.Ways.IsInterchange(railway.SectionOf(run).From) ? interchangeDwell : null) ?? run.ScheduledDwell;
        foreach (var (line, trips) in lines.Index())
        {
            var numbers = point[(Numbers * line)..];
            var started = 0;
            foreach (var trip in trips)
            {
                if (trip[0].IsFirst)
                    even[trip[0].Departure] = numbers[First] + numbers[Headway] * started++;
                Drafts.Retime(even, trip, Dwell, run =>
                    choosesPace ? Drafts.Between(run.Seconds, (double)numbers[Pace] / Hundred) : run.ScheduledSeconds
                );
            }
        }
        foreach (var (fork, rates) in forks.Index())
        {
            foreach (var rate in rates)
                even[rate] = point[Numbers * lines.Length + fork] * Splits.Whole / Hundred;
        }
        foreach (var (keep, penalty) in new[] { (Keep.RunsAndDwells, 0), (Keep.Nothing, ForCatchingUp) })
        {
            int[] plan = [.. even];
            if (!repair.TryMend(plan, keep))
                continue;
            var uneven = window
                .Runs.Where(run => run.IsFirst)
                .Sum(run => Math.Abs(plan[run.Departure] - even[run.Departure]));
            return new Found(
                window.Decisions(plan),
                repair.Outcome.Objective(prices).Value + penalty + PerSecondUneven * uneven,
                0
            );
        }
        return Found.Nothing(window);
    }
}
