using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A train that a draft lacks: one of this pattern within these times, as near as may be to <paramref name="Best"/>.
/// </summary>
internal readonly record struct WantedTrain(int Pattern, TimeRange Within, int Best);

/// <summary>
/// The search's fast form of one rule. The moves know nothing of it: a move is undone unless every constraint of
/// <see cref="DayRules.Constraints"/> survives it. Shared between threads.
/// </summary>
internal interface IDraftConstraint
{
    /// <summary>
    /// Whether it holds after the draft's edits, given that it did before. So it need only look near them.
    /// </summary>
    bool Survives(Draft draft);

    /// <summary>
    /// The trains that would bring a newly laid day nearer to keeping it. None if it holds. A constraint that more
    /// trains cannot mend has none either, and must be kept by the <see cref="DayBuilder"/>.
    /// </summary>
    IEnumerable<WantedTrain> Wanted(Draft draft) => [];
}
