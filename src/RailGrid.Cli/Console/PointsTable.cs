using System.Text.Json.Nodes;

namespace RailGrid.Cli;

/// <summary>The closing table of a run made of several jobs: each one's recommended plan, or why it has none.</summary>
internal static class PointsTable
{
    /// <summary>Returns the exit code.</summary>
    public static int Print(JsonNode result, JsonArray points)
    {
        string[] objectives = [.. result["objectives"]!.AsArray().Select(name => (string)name!)];
        string[] compared =
        [
            .. objectives.Where(objective => points.Any(point => (double?)point!["today"]?[objective] > 0)),
        ];
        IEnumerable<string> Values(JsonNode point) => point["values"]!.AsObject().Select(pair => (string)pair.Value!);
        Terminal.Table(
            [
                .. points[0]!["values"]!.AsObject().Select(pair => pair.Key),
                "plans",
                "recommended",
                .. FrontTable.Header(objectives, compared),
                "folder",
            ],
            [
                .. points.Select(
                    string[] (point) =>
                        [
                            .. Values(point!),
                            $"{point!["plans"]}",
                            (string?)point["recommended"]?["plan"]
                                ?? (
                                    point["error"] is not null ? "failed"
                                    : point["folder"] is null ? "not run"
                                    : "by day"
                                ),
                            .. FrontTable.Cells(point["recommended"], point["today"], objectives, compared),
                            $"{point["folder"]}",
                        ]
                ),
            ]
        );

        var failed = points.Where(point => point!["error"] is not null).ToList();
        foreach (var point in failed)
        {
            Terminal.Error(
                $"{string.Join(", ", Values(point!))}: {((string)point!["error"]!).ReplaceLineEndings(" ")}"
            );
        }
        return failed.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
    }
}
