namespace RailGrid.Planners.Energy;

/// <summary>All that a unit needs to know of where the rolling horizon stands.</summary>
/// <param name="Plan">For the whole period. What leaves before <paramref name="Start"/> is settled.</param>
/// <param name="Crowd">At <paramref name="Start"/>.</param>
internal sealed record Stage(int Start, int End, int[] Plan, Crowd Crowd);
