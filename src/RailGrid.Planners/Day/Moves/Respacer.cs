using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Lays a lane's trains again between two that stay where they are, with some taken out or put in.
/// </summary>
internal sealed class Respacer(Editor editor)
{
    private readonly TrainPool trains = editor.Draft.Trains;
    private readonly List<Slot> slots = [];
    private Board board = null!;
    private int before;
    private int after;

    /// <summary>The trains to be laid.</summary>
    public int Count => slots.Count;

    /// <summary>When the two that stay leave, on the lane's clock.</summary>
    public (int From, int Until) Bounds => (board.Times[before], board.Times[after]);

    /// <summary>
    /// Takes in the trains between two places, and some more on either side for as long as they can be moved. The first
    /// and the last of the day stay.
    /// </summary>
    public void Open(Board lane, int first, int last, int earlier, int later)
    {
        board = lane;
        before = first;
        after = last;
        while (before > Math.Max(0, first - earlier) && trains[board.Entries[before]].IsMovable)
            before--;
        while (after < Math.Min(board.Count - 1, last + later) && trains[board.Entries[after]].IsMovable)
            after++;
        slots.Clear();
        foreach (var entry in board.Entries[(before + 1)..after])
            slots.Add(new Slot(trains[entry].Course, entry.Moment, trains[entry]));
    }

    /// <summary>By its place on the board, before any other change.</summary>
    public void WithdrawAt(int place)
    {
        editor.Withdraw(slots[place - before - 1].Old!);
        slots.RemoveAt(place - before - 1);
    }

    public void InsertAt(int place, Course course, Moment moment) =>
        slots.Insert(place - before - 1, new Slot(course, moment, null));

    /// <summary>Adds some trains of a course, or takes them out, spread over the others. False if it has too few.</summary>
    public bool Change(Course course, Moment moment, int added, RandomStream random)
    {
        var phase = random.Fraction();
        var count = Math.Abs(added);
        for (var train = count - 1; train >= 0; train--)
        {
            var place = (int)((train + phase) * slots.Count / count);
            if (added > 0)
            {
                slots.Insert(place, new Slot(course, moment, null));
                continue;
            }
            while (place < slots.Count && slots[place].Course != course)
                place++;
            if (place == slots.Count)
                return false;
            editor.Withdraw(slots[place].Old!);
            slots.RemoveAt(place);
        }
        return true;
    }

    /// <param name="evenly">At one headway. Otherwise they end up as thick at each end as they were.</param>
    public bool Lay(bool evenly, RandomStream random)
    {
        var longerFirst = random.Chance(0.5);
        for (var place = 0; place < slots.Count; place++)
            Put(place, evenly ? Even(place + 1, longerFirst) : Stretched(place + 1));
        return editor.Commit();
    }

    /// <summary>In one band, and then at another headway.</summary>
    public bool Lay(Band first, int headway)
    {
        for (var gaps = 1; gaps <= slots.Count; gaps++)
        {
            Put(
                gaps - 1,
                Bounds.From + Math.Min(gaps, first.Gaps) * first.Headway + Math.Max(0, gaps - first.Gaps) * headway
            );
        }

        return editor.Commit();
    }

    private void Put(int place, int time)
    {
        var (course, moment, old) = slots[place];
        if (old is null)
            editor.Add(course, editor.DepartureFor(course, moment, time));
        else
            editor.Retime(old, old.Departure + time - old[moment]);
    }

    /// <summary>The steps that are left over go to the gaps at one end, so that the headway changes once at most.</summary>
    private int Even(int place, bool longerFirst)
    {
        var step = editor.Rules.Step;
        var (from, until) = Bounds;
        var gaps = slots.Count + 1;
        var (headway, longer) = Math.DivRem((until - from + step / 2) / step, gaps);
        var extra = longerFirst ? Math.Min(place, longer) : Math.Max(0, place - gaps + longer);
        return from + step * (place * headway + extra);
    }

    private int Stretched(int place)
    {
        var gaps = slots.Count + 1;
        var (oldPlace, rest) = Math.DivRem(place * (after - before), gaps);
        var times = board.Times[(before + oldPlace)..];
        return times[0] + (times[1] - times[0]) * rest / gaps;
    }

    private readonly record struct Slot(Course Course, Moment Moment, Train? Old);
}
