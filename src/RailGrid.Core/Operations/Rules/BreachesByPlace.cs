namespace RailGrid.Core;

/// <summary>Tells of broken rules a place at a time, since one tight section may have hundreds of conflicts.</summary>
internal static class BreachesByPlace
{
    /// <summary>The worst place comes first. A breach that has no place stands alone.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Violation> violations) =>
        from violation in violations
        group violation by (
            violation.Rule,
            violation.Section,
            violation.Section is null ? violation.Description : ""
        ) into place
        orderby place.Count() descending
        select place.First().Description + Others([.. place]);

    private static string Others(Violation[] place)
    {
        if (place.Length == 1)
            return "";
        var until = place.Max(violation => violation.Time) is { } last ? $", the last at {Clock.Short(last)}" : "";
        return $". That is the first of {place.Length:N0} there{until}.";
    }
}
