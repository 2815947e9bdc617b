namespace RailGrid.Planners.Energy;

/// <summary>What a search found for a window.</summary>
/// <param name="Score">Less is better.</param>
internal sealed record ScoredDecisions(int[] Decisions, double Score, int Evaluations = 0)
{
    /// <summary>The plan that the window came with. Anything else beats it.</summary>
    public static ScoredDecisions Unchanged(PlanningWindow window) =>
        new(window.Decisions(window.Stage.Plan), double.MaxValue);
}
