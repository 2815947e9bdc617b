namespace RailGrid.Core;

/// <summary>
/// Fits patterns that all run at one headway, for ever. On crowded track that is the timetable most likely to exist.
/// </summary>
internal static class Phasing
{
    /// <summary>
    /// Each try moves one pattern to the front, so this is enough for every pattern of a large network to have been
    /// first.
    /// </summary>
    private const int Tries = 60;

    /// <summary>
    /// Gives each pattern the first of its wished-for times that is clear. One that finds no place goes first in the
    /// next try.
    /// </summary>
    /// <param name="wishes">
    /// For each of the first patterns of <paramref name="separation"/>, its possible departures, best first.
    /// </param>
    /// <returns>A departure for each pattern, or null if none was found.</returns>
    public static int[]? Find(Separation separation, int headway, IReadOnlyList<int[]> wishes)
    {
        var order = Enumerable.Range(0, wishes.Count).ToList();
        var times = new int[wishes.Count];
        bool Clash(int pattern, int time, int other) =>
            Array.Exists(separation.Forbidden(pattern, other), range => RecursIn(range, time - times[other], headway));

        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var placed = 0;
            for (; placed < order.Count; placed++)
            {
                var pattern = order[placed];
                var earlier = order.Take(placed);
                var clear = Array.FindIndex(wishes[pattern], time =>
                    !earlier.Any(other => Clash(pattern, time, other))
                );
                if (clear < 0)
                    break;
                times[pattern] = wishes[pattern][clear];
            }
            if (placed == order.Count)
                return times;
            var stuck = order[placed];
            order.RemoveAt(placed);
            order.Insert(0, stuck);
        }
        return null;
    }

    /// <summary>Whether a difference, give or take whole headways, falls in a range.</summary>
    private static bool RecursIn(TimeRange range, int difference, int headway)
    {
        var intoRange = ((difference - range.From) % headway + headway) % headway;
        return range.From + intoRange <= range.To;
    }
}
