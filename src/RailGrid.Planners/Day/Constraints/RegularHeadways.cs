using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="RegularHeadwayRule"/>. The parts of a line are held to it too, or they would be a way
/// round it.
/// </summary>
internal sealed class RegularHeadways(DayRules rules, int mostChanges) : IDraftConstraint
{
    /// <summary>By pattern: all with the same stops, whose trips count together.</summary>
    private readonly int[][] twins =
    [
        .. rules.Patterns.Select(pattern =>
            Enumerable
                .Range(0, rules.Patterns.Length)
                .Where(other => rules.Patterns[other].Stations().SequenceEqual(pattern.Stations()))
                .ToArray()
        ),
    ];

    public bool Survives(Draft draft)
    {
        var previous = -1;
        foreach (var edit in draft.Edits)
        {
            if (edit.Pattern != previous && !Holds(draft, edit.Pattern))
                return false;
            previous = edit.Pattern;
        }
        return true;
    }

    public bool Holds(Draft draft, int pattern)
    {
        if (twins[pattern].Length == 1)
            return RegularHeadwayRule.Changes(draft.Times[pattern].Items) <= mostChanges;
        var together = new TimeList();
        foreach (var twin in twins[pattern])
            together.Merge(draft.Times[twin].Items);
        return RegularHeadwayRule.Changes(together.Items) <= mostChanges;
    }
}
