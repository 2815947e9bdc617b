using System.Text.Json.Nodes;
using RailGrid.Formats;

namespace RailGrid.Reports;

/// <summary>
/// The report of a sweep, or of a run over several days: every point's front, with links to the points' own reports.
/// </summary>
internal static class SweepReport
{
    /// <summary>Adds the report to the run's other files.</summary>
    public static ResultFiles WithReport(this ResultFiles files, IReadOnlyList<PointOutcome> outcomes)
    {
        var summary = JsonNode.Parse(files[ResultWriter.SummaryFile])!;
        var points = (summary["points"] ?? summary["days"])!.AsArray();
        foreach (var (point, outcome) in points.Zip(outcomes))
        {
            point!["front"] = outcome.Summary is null ? [] : Front(outcome.Summary);
            point["exact"] = (bool?)outcome.Summary?["exact"] == true;
        }

        var page = new ReportPage(
            (string)summary["name"]!,
            $"{summary["answer"]} {points.Count} runs. Each has a report in its own folder.".TrimStart()
        );
        page.AddPart("report", json =>
        {
            json.WritePropertyName("summary");
            summary.WriteTo(json);
        });
        files[ReportPage.File] = page.Finish();
        return files;
    }

    /// <summary>A point that planned several days has each day's recommended plan.</summary>
    private static JsonArray Front(JsonNode point) =>
        point["days"] is JsonArray days
            ? [.. days.Select(day => WithDay(day!["recommended"]!.DeepClone(), day))]
            : point["plans"]!.DeepClone().AsArray();

    private static JsonNode WithDay(JsonNode plan, JsonNode day)
    {
        plan["day"] = Path.GetFileName((string?)day["folder"]);
        return plan;
    }
}
