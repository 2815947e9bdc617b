namespace RailGrid.Planners.Day;

/// <summary>A spell in which a line keeps one headway.</summary>
internal readonly record struct Band(int Headway, int Gaps)
{
    /// <summary>The place of the train with which a band ends, going from a place inside it.</summary>
    public static int End(ReadOnlySpan<int> times, int place, int direction)
    {
        while (
            place > 0 && place < times.Length - 1 && times[place] - times[place - 1] == times[place + 1] - times[place]
        )
        {
            place += direction;
        }

        return place;
    }
}
