namespace RailGrid.Planners.Day;

/// <summary>So many gaps of one length, one after the other.</summary>
internal readonly record struct Band(int Headway, int Gaps)
{
    public int Seconds => Headway * Gaps;
}

/// <summary>A pattern's departures as a first train and bands of one headway. Reused between moves.</summary>
internal sealed class BandList
{
    private readonly List<Band> bands = [];

    public int First { get; set; }

    public int Count => bands.Count;

    public int Last => StartOf(bands.Count);

    public Band this[int index]
    {
        get => bands[index];
        set => bands[index] = value;
    }

    /// <param name="times">At least one.</param>
    public void Read(ReadOnlySpan<int> times)
    {
        bands.Clear();
        First = times[0];
        for (var next = 1; next < times.Length; next++)
        {
            var gap = times[next] - times[next - 1];
            if (bands.Count > 0 && bands[^1].Headway == gap)
                AddGaps(bands.Count - 1, 1);
            else
                bands.Add(new Band(gap, 1));
        }
    }

    public void Write(TimeList times)
    {
        times.Clear();
        var time = First;
        times.Add(time);
        foreach (var (headway, gaps) in bands)
        {
            for (var gap = 0; gap < gaps; gap++)
            {
                time += headway;
                times.Add(time);
            }
        }
    }

    public int StartOf(int index)
    {
        var time = First;
        for (var band = 0; band < index; band++)
            time += bands[band].Seconds;
        return time;
    }

    /// <summary>The band that holds a time, or the one nearest to it.</summary>
    public int At(int time)
    {
        var index = 0;
        for (var end = First + bands[0].Seconds; end <= time && index + 1 < bands.Count; end += bands[index].Seconds)
            index++;
        return index;
    }

    public void AddGaps(int index, int gaps) => bands[index] = bands[index] with { Gaps = bands[index].Gaps + gaps };

    /// <summary>Makes two bands of one, the first with so many gaps.</summary>
    public void Split(int index, int gaps)
    {
        bands.Insert(index, bands[index] with { Gaps = gaps });
        AddGaps(index + 1, -gaps);
    }

    /// <summary>Gives a band another headway, and as many gaps as keep its length best.</summary>
    public void Retime(int index, int headway) =>
        bands[index] = new Band(headway, Math.Max(1, (bands[index].Seconds + headway / 2) / headway));

    public int Trains()
    {
        var trains = 1;
        foreach (var band in bands)
            trains += band.Gaps;
        return trains;
    }

    /// <summary>Whether it has at most so many changes of headway, and every gap lies within limits.</summary>
    public bool Keeps(PatternLimits limits, int mostChanges)
    {
        var changes = -1;
        var previous = 0;
        foreach (var (headway, gaps) in bands)
        {
            if (gaps < 0 || (gaps > 0 && (headway < limits.MinGap || headway > limits.MaxGap)))
                return false;
            if (gaps == 0 || headway == previous)
                continue;
            changes++;
            previous = headway;
        }
        return changes <= mostChanges;
    }
}
