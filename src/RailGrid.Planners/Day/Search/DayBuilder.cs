using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Lays a whole day that keeps every rule, as near as it can to some wished-for times.</summary>
internal sealed class DayBuilder(DayRules rules, Draft draft)
{
    /// <summary>
    /// Lays each pattern's wished-for trains at the nearest free slots, and fills any gap that is too long. False if
    /// there is no room.
    /// </summary>
    public bool Lay(Func<int, IEnumerable<int>> wished, RandomStream random)
    {
        draft.Load(null);
        foreach (var pattern in random.Shuffled(Enumerable.Range(0, rules.Mains)))
        {
            if (!LayAllDay(pattern, wished(pattern)))
                return false;
        }
        for (var pattern = rules.Mains; pattern < rules.Patterns.Length; pattern++)
        {
            foreach (var time in wished(pattern))
                draft.TryAddNear(pattern, time, time - rules.MinGap, time + rules.MinGap);
            draft.Keep();
        }
        return true;
    }

    /// <summary>Of the day last laid.</summary>
    public int[] Genes(Memes memes) => Chromosome.Of(draft.Times, memes);

    private bool LayAllDay(int pattern, IEnumerable<int> wished)
    {
        int? previous = null;
        foreach (var time in wished.Where(time => time >= rules.Earliest && time <= rules.Latest))
        {
            while (previous is null ? time > rules.First : time - previous > rules.MaxGap)
            {
                previous = AddTowards(pattern, previous, time);
                if (previous is null)
                    return false;
            }
            previous = AddWished(pattern, previous, time) ?? previous;
            draft.Keep();
        }
        while (previous is null || previous < rules.Last)
        {
            previous = AddTowards(pattern, previous, rules.Last);
            if (previous is null)
                return false;
        }
        return true;
    }

    private int? AddWished(int pattern, int? previous, int time)
    {
        if (previous is not { } last)
            return draft.TryAddNear(pattern, time, time - rules.MaxGap, rules.First);
        var earliest = Math.Max(last + rules.MinGap, time - rules.MinGap);
        var latest = Math.Min(last + rules.MaxGap, time + rules.MinGap);
        return draft.TryAddNear(pattern, time, earliest, latest);
    }

    /// <summary>
    /// Adds the first train of the day, or the next of those that cut the way to a time into even gaps.
    /// </summary>
    private int? AddTowards(int pattern, int? previous, int time)
    {
        int? added;
        if (previous is { } last)
        {
            var gaps = (time - last + rules.MaxGap - 1) / rules.MaxGap;
            added = draft.TryAddNear(pattern, last + (time - last) / gaps, last + rules.MinGap, last + rules.MaxGap);
        }
        else
        {
            added = draft.TryAddNear(pattern, rules.First, rules.First - 2 * rules.MaxGap, rules.First);
        }
        draft.Keep();
        return added;
    }
}
