namespace RailGrid.Core;

/// <summary>
/// Fits patterns that all run at one headway, for ever. On crowded track that is the timetable most likely to exist.
/// </summary>
internal static class Phasing
{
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
        bool Clash(int a, int b, int apart) =>
            Array.Exists(separation.Forbidden(a, b), window =>
                window.From + ((apart - window.From) % headway + headway) % headway <= window.To
            );
        var order = Enumerable.Range(0, wishes.Count).ToList();
        var times = new int[wishes.Count];
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var placed = 0;
            for (; placed < order.Count; placed++)
            {
                var pattern = order[placed];
                var clear = Array.FindIndex(wishes[pattern], time =>
                    !order.Take(placed).Any(other => Clash(pattern, other, time - times[other]))
                );
                if (clear < 0)
                    break;
                times[pattern] = wishes[pattern][clear];
            }
            if (placed == order.Count)
                return times;
            order = [order[placed], .. order.Where((_, index) => index != placed)];
        }
        return null;
    }
}
