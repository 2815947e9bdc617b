namespace RailGrid.Core;

/// <summary>Lists what a plan has of today's conflicts.</summary>
internal static class InheritedConflicts
{
    public const string Column = "inherited_conflicts";

    private const string File = Column + ".csv";

    public static Sheet ToSheet(IEnumerable<Violation> conflicts)
    {
        static object?[] Row(Violation conflict) =>
            [conflict.Rule, conflict.Trips[0], conflict.Trips[1], conflict.Description];
        return new Sheet(File, ["rule", "trip", "other_trip", "description"], conflicts.Select(Row));
    }

    public static string Sentence(int count) =>
        $"The plan inherits {count:N0} of today's conflicts, between trains that it leaves as they are. "
        + $"{File} lists them.";
}
