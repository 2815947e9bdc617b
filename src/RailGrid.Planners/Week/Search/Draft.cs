using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>A conflict-free timetable to which trains are added one at a time.</summary>
internal sealed class Draft(Corridor corridor, Rates[] rates, int[] times, RandomStream random)
{
    private readonly Inserter inserter = new(corridor, random);

    public int[] Times => times;

    /// <summary>
    /// Plain greedy insertion: the mandatory slots first, then the trains that are dearest to cancel.
    /// </summary>
    public static int[] Greedy(
        Corridor corridor,
        Rates[] rates,
        int[] start,
        IEnumerable<Freedom> free,
        RandomStream random
    )
    {
        var draft = new Draft(corridor, rates, [.. start], random);
        var waiting = free.OrderByDescending(train => rates[train.Train].Cancel).ToList();
        bool Waits(Freedom train) => !corridor.Paths[train.Train].Runs(draft.Times);
        foreach (var shifting in new[] { false, true })
        {
            foreach (var train in waiting.Where(Waits))
                draft.FillSlot(train.Train, shifting);
        }
        foreach (var (train, steps, anchor, _) in waiting.Where(Waits))
        {
            if (anchor is not { } near || !draft.Insert(train, steps.Within(near.Steps), long.MaxValue))
                draft.Insert(train, steps, long.MaxValue);
        }
        return draft.Times;
    }

    public long Cost(int train) => rates[train].Cost(corridor.Paths[train], times);

    public void Remove(int train) => corridor.Paths[train].Of(times).Fill(TrainPath.Cancelled);

    /// <summary>Runs the train in a slot that is open on one of its days, if it can.</summary>
    public bool FillSlot(int train, bool shifting)
    {
        var path = corridor.Paths[train];
        if (!path.Train.Mandatory)
            return false;
        foreach (var slot in corridor.Slots)
        {
            if ((corridor.Open(slot, times) & path.Train.Days) == Days.None)
                continue;
            foreach (var (candidate, step) in slot.Candidates)
            {
                if (candidate != train || path.Own.Holds(step) == shifting)
                    continue;
                if (inserter.Place(train, WindowOf(train, step), new(step, step), path.TotalSlack, times))
                    return true;
            }
        }
        return false;
    }

    /// <summary>
    /// Gives a train that does not run its cheapest path, unless that costs more than <paramref name="ceiling"/> or
    /// than cancelling it.
    /// </summary>
    public bool Insert(int train, Window steps, long ceiling)
    {
        var path = corridor.Paths[train];
        var rate = rates[train];
        var placed = false;
        ceiling = Math.Min(ceiling, rate.Cancel);
        for (int tried = 0, turn = random.Below(2); tried < path.Windows.Length; tried++)
        {
            var window = tried == 0 ? 0 : 1 + (tried + turn) % (path.Windows.Length - 1);
            var left = ceiling - (window == 0 ? 0 : rate.Shift);
            if (left < 0)
                break;
            if (inserter.Place(train, window, steps, rate.Dwell == 0 ? path.TotalSlack : left / rate.Dwell, times))
                (placed, ceiling) = (true, Cost(train) - 1);
        }
        return placed;
    }

    public int WindowOf(int train, int step)
    {
        var windows = corridor.Paths[train].Windows;
        var window = 0;
        while (!windows[window].Holds(step))
            window++;
        return window;
    }
}
