namespace RailGrid.Formats;

internal static class Quantiles
{
    /// <summary>The value that the given share of the others are below. Null if there are none.</summary>
    public static int? Quantile(this IEnumerable<int> values, double share)
    {
        var sorted = values.Order().ToList();
        if (sorted.Count == 0)
            return null;
        return sorted[Math.Min(sorted.Count - 1, (int)(share * sorted.Count))];
    }

    public static int Median(this IEnumerable<int> values) => values.Quantile(0.5) ?? 0;
}
