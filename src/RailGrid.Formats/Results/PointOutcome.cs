using System.Text.Json.Nodes;

namespace RailGrid.Formats;

/// <summary>
/// What came of one grid point, or one day. With neither a summary nor an error, the run was stopped before it.
/// </summary>
/// <param name="Folder">Where its own result goes, inside the run's.</param>
internal sealed record PointOutcome(string[] Values, string Folder, string? Error)
{
    /// <summary>Its <c>result.json</c>.</summary>
    public JsonNode? Summary { get; init; }

    /// <summary>The few of its other files that the run's own are made from.</summary>
    public ResultFiles Files { get; init; } = [];
}
