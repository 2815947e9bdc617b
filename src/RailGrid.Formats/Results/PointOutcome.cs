using System.Text.Json;
using System.Text.Json.Nodes;

namespace RailGrid.Formats;

/// <summary>
/// What came of one grid point, or one day. With neither a summary nor an error, the run was stopped before it.
/// </summary>
/// <param name="Folder">Where its own result goes, inside the run's.</param>
internal sealed record PointOutcome(string[] Values, string Folder, string? Error)
{
    private byte[]? summary;

    /// <summary>
    /// What the run's own files need of its <c>result.json</c>. It is parsed anew each time, since the nodes of
    /// thousands of points would not fit in memory together.
    /// </summary>
    public JsonNode? Summary => summary is null ? null : JsonNode.Parse(summary);

    /// <summary>Its <see cref="Error"/> as data.</summary>
    public JsonNode? Faults { get; init; }

    /// <summary>The few of its other files that the run's own are made from.</summary>
    public ResultFiles Files { get; init; } = [];

    public PointOutcome With(JsonObject result)
    {
        foreach (var bulky in new[] { "work", "search", "notes", "in_words", PlanChecksum.Key })
            result.Remove(bulky);
        if (result["changes"] is JsonObject changes)
        {
            foreach (var key in changes.Select(pair => pair.Key).Except(["summary", "brief"]).ToList())
                changes.Remove(key);
        }
        return this with { summary = JsonSerializer.SerializeToUtf8Bytes(result) };
    }
}
