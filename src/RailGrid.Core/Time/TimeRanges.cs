namespace RailGrid.Core;

/// <summary>Sets of seconds, as sorted ranges that neither overlap nor touch.</summary>
internal static class TimeRanges
{
    public static TimeRange[] Merge(IEnumerable<TimeRange> ranges)
    {
        var merged = new List<TimeRange>();
        var sorted = ranges.Where(range => !range.IsEmpty).ToArray();
        Array.Sort(Array.ConvertAll(sorted, range => range.From), sorted);
        foreach (var range in sorted)
        {
            if (merged is [.., var last] && range.From <= last.To + 1)
                merged[^1] = last with { To = Math.Max(last.To, range.To) };
            else
                merged.Add(range);
        }
        return [.. merged];
    }

    /// <summary>The one that holds a time, if any does.</summary>
    public static TimeRange? Holding(this TimeRange[] merged, int time)
    {
        var low = 0;
        var high = merged.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (merged[middle].To < time)
                low = middle + 1;
            else
                high = middle;
        }
        return low < merged.Length && merged[low].From <= time ? merged[low] : null;
    }
}
