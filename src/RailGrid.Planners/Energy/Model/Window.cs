namespace RailGrid.Planners.Energy;

/// <summary>All that a unit needs to know of where the rolling horizon stands.</summary>
/// <param name="Plan">For the whole period. What leaves before <paramref name="Start"/> is settled.</param>
/// <param name="Crowd">At <paramref name="Start"/>.</param>
internal sealed record Stage(int Start, int End, int[] Plan, Crowd Crowd);

/// <summary>
/// One scheduling problem of the rolling horizon (§3.3): its runs, which numbers of the plan are free, and their
/// limits.
/// </summary>
internal sealed class Window
{
    /// <summary>No rule may delay a train of today's timetable by more than this.</summary>
    private const int LongestDelay = 7200;

    /// <param name="reference">A plan that keeps the rules. Its times say which runs belong to the window.</param>
    /// <param name="shift">How far a time may move from the reference; null leaves it to the rules.</param>
    public Window(Railway railway, Stage stage, int[] reference, int? shift)
    {
        Railway = railway;
        Stage = stage;
        var (start, end, plan, _) = stage;
        Runs = Array.FindAll(railway.Runs, run =>
            plan[run.Departure] >= start && (end >= railway.End || reference[run.Departure] < end)
        );
        UnderWay = Array.FindAll(railway.Runs, run => plan[run.Departure] < start && plan[run.Arrival] >= start);
        Trips = [.. Runs.GroupBy(run => run.Working).Select(trip => trip.ToArray())];
        Earliest = [.. plan];
        Latest = [.. plan];

        var ends = railway
            .Runs.GroupBy(run => run.Working)
            .ToDictionary(trip => trip.Key, trip => reference[trip.Last().Arrival]);
        foreach (var (run, time) in Runs.SelectMany(run => new[] { (run, run.Departure), (run, run.Arrival) }))
        {
            Earliest[time] = Math.Max(start, railway.Workings[run.Working].Ready);
            Latest[time] = railway.IsTimetabled ? plan[time] + LongestDelay : railway.End;
            if (shift is not { } most || (!railway.IsTimetabled && end >= railway.End))
                continue;
            Earliest[time] = Math.Max(Earliest[time], Math.Min(plan[time], reference[time] - most));

            // A trip that must end within the period keeps time in hand for its part beyond the window.
            Latest[time] = Math.Max(
                plan[time],
                reference[time] + (railway.IsTimetabled ? most : Math.Min(most, railway.End - ends[run.Working]))
            );
        }

        // The starting state may have a train too close behind another. It is then held on its way.
        foreach (var run in shift is null && start == railway.Start ? UnderWay : [])
            Latest[run.Arrival] = railway.IsTimetabled ? plan[run.Arrival] + LongestDelay : railway.End;

        Forks = [.. RatesByFork()];
        foreach (var rate in Forks.SelectMany(fork => fork))
        {
            Earliest[rate] = 0;
            Latest[rate] = Splits.Whole;
        }
        Own =
        [
            .. Runs.SelectMany(run => new[] { run.Departure, run.Arrival })
                .Concat(UnderWay.Select(run => run.Arrival))
                .Concat(Forks.SelectMany(fork => fork))
                .Order(),
        ];
        Free = Array.FindAll(Own, place => Earliest[place] != Latest[place]);

        var own = Own.ToHashSet();
        bool Counts(int time) => own.Contains(time) || plan[time] < start;
        Resumes = [.. railway.Resumes];
        foreach (var run in railway.Runs.Where(run => !Counts(run.Departure)))
            Resumes[run.Platform] = Math.Min(Resumes[run.Platform], reference[run.Departure]);
        Gaps =
        [
            .. railway
                .Gaps.Where(gap =>
                    Counts(gap.From) && Counts(gap.To) && Math.Max(plan[gap.From], plan[gap.To]) >= start
                )
                .OrderBy(gap => (gap.IsUpperLimit, gap.IsUpperLimit ? -reference[gap.From] : reference[gap.From])),
        ];
    }

    public Railway Railway { get; }

    public Stage Stage { get; }

    /// <summary>Those still to leave.</summary>
    public Run[] Runs { get; }

    /// <summary><see cref="Runs"/> by trip.</summary>
    public Run[][] Trips { get; }

    /// <summary>Those that have left and not arrived.</summary>
    public Run[] UnderWay { get; }

    /// <summary>The places in a plan of the window's times and rates.</summary>
    public int[] Own { get; }

    /// <summary>Those that can vary: the window's decisions.</summary>
    public int[] Free { get; }

    /// <summary>
    /// Those that are splitting rates. Each group is one choice at one place, as it is made for one train or time after
    /// another.
    /// </summary>
    public int[][] Forks { get; }

    public int[] Earliest { get; }

    public int[] Latest { get; }

    /// <summary>
    /// In the order in which a delay spreads: lower limits forwards in time, then upper limits backwards.
    /// </summary>
    public Gap[] Gaps { get; }

    /// <summary>Trains run on after the window, so its passengers' journeys do too.</summary>
    public bool IsOpenEnded => Railway.IsTimetabled || Stage.End < Railway.End;

    /// <summary>Each platform's first departure after the window.</summary>
    public int[] Resumes { get; }

    public int[] Decisions(int[] plan) => Array.ConvertAll(Free, place => plan[place]);

    public int[] PlanOf(int[] decisions)
    {
        int[] plan = [.. Stage.Plan];
        for (var i = 0; i < decisions.Length; i++)
            plan[Free[i]] = decisions[i];
        return plan;
    }

    private IEnumerable<int[]> RatesByFork()
    {
        var ways = Railway.Ways;
        var splits = Railway.Splits;
        var arriving = UnderWay
            .Concat(Runs)
            .Where(run => splits.Of(run) >= 0)
            .Select(run => (Fork: ways.Arriving(run.Platform), First: splits.Of(run)));
        var entering = splits
            .Changes.Where(time => time >= Stage.Start && time < Stage.End)
            .SelectMany(time =>
                ways.PlatformsAt.Select((_, station) => (Fork: ways.Entering(station), First: splits.Of(station, time)))
            );
        return arriving
            .Concat(entering)
            .GroupBy(place => place.Fork, place => place.First)
            .SelectMany(firsts =>
                Enumerable
                    .Range(0, firsts.Key.Decisions)
                    .Select(offset => firsts.Select(first => first + offset).ToArray())
            );
    }
}
