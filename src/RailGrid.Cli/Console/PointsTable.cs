using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>The closing table of a run made of several jobs: each one's recommended plan, or why it has none.</summary>
internal static class PointsTable
{
    /// <summary>Returns the exit code.</summary>
    public static int Print(JsonNode result, JsonArray entries)
    {
        var points = entries.Cast<JsonNode>().ToList();
        var objectives = new ObjectiveColumns(
            result,
            points.Select(point => point["today"]),
            points.Select(point => point["recommended"])
        );
        string[] Row(JsonNode point)
        {
            var figures = objectives.Cells(point["recommended"], point["today"]);
            return [.. Values(point), $"{point["plans"]}", Recommended(point), .. figures, $"{point["folder"]}"];
        }
        var keys = points[0]["values"]!.AsObject().Select(pair => pair.Key);
        Terminal.Table([.. keys, "plans", "recommended", .. objectives.Header(), "folder"], points.ConvertAll(Row));

        GainsTable.Print(result);
        if ((string?)result["answer"] is { } answer)
            Terminal.Result(answer);
        foreach (var note in Sentences.In(result["what_ifs"]).Concat(Sentences.In(result["notes"])))
            Terminal.Result(note);

        var failed = points.FindAll(point => point["error"] is not null);
        foreach (var point in failed)
        {
            var error = (string)point["error"]!;
            Terminal.Error($"{string.Join(", ", Values(point))}: {error.ReplaceLineEndings(" ")}");
        }
        return failed.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
    }

    private static IEnumerable<string> Values(JsonNode point) =>
        point["values"]!.AsObject().Select(pair => (string)pair.Value!);

    private static string Recommended(JsonNode point)
    {
        if ((string?)point["recommended"]?["plan"] is { } plan)
            return plan;
        if (point["error"] is not null)
            return "failed";
        return point["folder"] is null ? "not run" : "by day";
    }
}
