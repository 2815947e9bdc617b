namespace RailGrid.Formats;

internal static class Quantiles
{
    /// <summary>The value that the given share of the others are below. Null if there are none.</summary>
    public static int? Quantile(this IEnumerable<int> values, double share) =>
        values.Order().ToList() is [_, ..] sorted
            ? sorted[Math.Min(sorted.Count - 1, (int)(share * sorted.Count))]
            : null;

    public static int Median(this IEnumerable<int> values) => values.Quantile(0.5) ?? 0;
}
