namespace RailGrid.Core;

/// <summary>Evenly spaced departure times.</summary>
internal readonly record struct Departures(int First, int Headway, int Count)
{
    public int Last => First + (Count - 1) * Headway;

    /// <summary>From <paramref name="first"/> for as long as they leave by <paramref name="until"/>.</summary>
    public static Departures Until(int first, int headway, int until) =>
        new(first, headway, first > until ? 0 : (until - first) / headway + 1);

    public IEnumerable<int> Times()
    {
        for (var time = First; time <= Last; time += Headway)
            yield return time;
    }

    public bool AnyWithin(int from, int to) =>
        Count > 0 && to >= First && from <= Last && (from <= First || (to - First) / Headway * Headway + First >= from);

    /// <summary>Whether one of these less one of <paramref name="theirs"/> falls in a forbidden window.</summary>
    public bool Clash(Departures theirs, TimeRange[] forbidden)
    {
        if (Count == 0 || theirs.Count == 0)
            return false;
        foreach (var (from, to) in forbidden)
        {
            if (Headway == theirs.Headway)
            {
                if (new Departures(First - theirs.Last, Headway, Count + theirs.Count - 1).AnyWithin(from, to))
                    return true;
                continue;
            }
            for (var time = First; time <= Last; time += Headway)
            {
                if (theirs.AnyWithin(time - to, time - from))
                    return true;
            }
        }
        return false;
    }

    /// <summary>Whether two of these are a forbidden time apart.</summary>
    public bool ClashAmongThemselves(TimeRange[] forbidden)
    {
        foreach (var (from, to) in forbidden)
        {
            if (new Departures(Headway, Headway, Count - 1).AnyWithin(from, to))
                return true;
        }
        return false;
    }
}
