namespace RailGrid.Planners.Day;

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
}
