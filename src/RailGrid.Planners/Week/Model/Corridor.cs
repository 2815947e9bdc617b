using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// A mandatory slot of one line and direction, and each train that could fill it, with the step at which it must then
/// leave.
/// </summary>
internal sealed record Slot(int Time, (int Train, int Step)[] Candidates);

/// <summary>
/// Trains that share track. Different corridors, such as a line's two directions, are timed independently.
/// </summary>
internal sealed class Corridor
{
    private readonly Lazy<Stretch[]> stretches;
    private readonly Lazy<Obstacles> obstacles;

    private Corridor(Scenario scenario, LinePlan plan, IEnumerable<PlannedTrain> trains)
    {
        var paths = new List<TrainPath>();
        foreach (var train in trains)
            paths.Add(new TrainPath(scenario, plan.Periods, train, paths is [.., var last] ? last.LastLeg + 1 : 0));
        Paths = [.. paths];
        Periods = plan.Periods;
        Step = scenario.Get(WeekSettings.Step);
        Slots =
        [
            .. from line in Paths.Index().Where(path => path.Item.Train.Mandatory).GroupBy(path => path.Item.Train.Line)
            from time in plan.Slots
            let step = (time - Periods.Start) / Step
            select new Slot(
                time,
                [
                    .. line.Select(path => (path.Index, Step: path.Item.Train.IsPeriodic ? step % PeriodSteps : step))
                        .Where(candidate => Paths[candidate.Index].Any.Holds(candidate.Step)),
                ]
            ),
        ];
        stretches = new(() => [.. new StretchFinder(scenario, this).All()]);
        obstacles = new(() => new Obstacles(this));
    }

    public TrainPath[] Paths { get; }

    public Periods Periods { get; }

    /// <summary>In seconds.</summary>
    public int Step { get; }

    public int PeriodSteps => Periods.Length / Step;

    public Slot[] Slots { get; }

    public Stretch[] Stretches => stretches.Value;

    public Obstacles Obstacles => obstacles.Value;

    public IEnumerable<int> Trains => Enumerable.Range(0, Paths.Length);

    public static Corridor[] Of(Scenario scenario, LinePlan plan)
    {
        var groups = new List<List<Pattern>>();
        foreach (var line in plan.Trains.Select(train => train.Line).Distinct())
        {
            var met = groups.FindAll(group =>
                group.SelectMany(other => other.Sections()).Intersect(line.Sections()).Any()
            );
            groups = [.. groups.Except(met), [.. met.SelectMany(group => group), line]];
        }
        return
        [
            .. groups.Select(group => new Corridor(
                scenario,
                plan,
                plan.Trains.Where(train => group.Contains(train.Line))
            )),
        ];
    }

    /// <summary>The timetable in which nothing runs.</summary>
    public int[] Empty() => [.. Enumerable.Repeat(TrainPath.Cancelled, Paths[^1].LastLeg + 1)];

    /// <summary>The days on which no train fills a slot.</summary>
    public Days Open(Slot slot, int[] times)
    {
        var open = Days.All;
        foreach (var (train, step) in slot.Candidates)
        {
            if (times[Paths[train].FirstLeg] == step)
                open &= ~Paths[train].Train.Days;
        }
        return open;
    }

    public bool FillsSlots(int[] times)
    {
        foreach (var slot in Slots)
        {
            if (Open(slot, times) != Days.None)
                return false;
        }
        return true;
    }

    /// <summary>The trains that fill slots.</summary>
    public IEnumerable<int> InSlots(int[] times) =>
        Slots
            .SelectMany(slot => slot.Candidates)
            .Where(candidate => times[Paths[candidate.Train].FirstLeg] == candidate.Step)
            .Select(candidate => candidate.Train);

    /// <summary>The same timetable with only some of its trains.</summary>
    public int[] Keeping(int[] times, IEnumerable<int> trains)
    {
        var kept = Empty();
        foreach (var train in trains)
            Paths[train].Of(times).CopyTo(Paths[train].Of(kept));
        return kept;
    }
}
