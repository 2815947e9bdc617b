using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What came of one grid point. With neither files nor an error, the sweep was stopped before it.</summary>
internal sealed record PointOutcome(string[] Values, ResultFiles? Files, string? Error)
{
    public JsonNode? Summary { get; } = Files is null ? null : JsonNode.Parse(Files[ResultWriter.SummaryFile]);
}

/// <param name="Stopped">Why the sweep ended early; null if it ran its course.</param>
internal sealed record SweepFacts(
    string Problem,
    string Name,
    int Seed,
    string[] Keys,
    double Seconds,
    string? Stopped
);

/// <summary>Lays a sweep out as a result folder: every front in one table, and each point's own result.</summary>
internal static class SweepWriter
{
    public const string TableFile = "sweep.csv";
    public const string PointsFolder = "points";

    public static ResultFiles Write(SweepFacts sweep, IReadOnlyList<PointOutcome> points)
    {
        var summary = Summary(sweep, points);
        summary["varied"] = new JsonArray([.. sweep.Keys.Select(key => JsonValue.Create(key))]);
        summary["points"] = new JsonArray([
            .. points.Select((point, index) => Describe(sweep, point, FolderOf(index))),
        ]);

        string[] columns = [.. points.SelectMany(Plans).SelectMany(plan => plan.Select(cell => cell.Key)).Distinct()];
        var rows = points.SelectMany(
            (point, index) =>
                Plans(point)
                    .Select(
                        object?[] (plan) =>
                            [.. point.Values, .. columns.Select(column => Cell(plan[column])), FolderOf(index)]
                    )
        );
        var files = new ResultFiles
        {
            [ResultWriter.SummaryFile] = ResultWriter.ToBytes(summary),
            [TableFile] = CsvWriter.ToBytes(new Sheet(TableFile, [.. sweep.Keys, .. columns, "folder"], rows)),
        };
        foreach (var (index, point) in points.Index())
            files.AddUnder(FolderOf(index), point.Files ?? []);
        return files;
    }

    /// <summary>What the <c>result.json</c> of any run made of several jobs starts with.</summary>
    public static JsonObject Summary(SweepFacts sweep, IReadOnlyList<PointOutcome> points) =>
        new()
        {
            ["format"] = ResultWriter.Format,
            ["problem"] = sweep.Problem,
            ["name"] = sweep.Name,
            ["exact"] = points.All(point => (bool?)point.Summary?["exact"] == true),
            ["stopped"] = sweep.Stopped,
            ["seed"] = sweep.Seed,
            ["evaluations"] = points.Sum(point => (long?)point.Summary?["evaluations"]),
            ["seconds"] = Math.Round(sweep.Seconds, 3),
            ["objectives"] = points.First(point => point.Summary is not null).Summary!["objectives"]!.DeepClone(),
            ["inputs"] = points.First(point => point.Summary is not null).Summary!["inputs"]!.DeepClone(),
        };

    /// <summary>A point's entry in the summary, with the figures of its recommended plan.</summary>
    public static JsonObject Describe(SweepFacts sweep, PointOutcome point, string folder) =>
        new()
        {
            ["values"] = new JsonObject(
                sweep.Keys.Zip(point.Values, (key, value) => KeyValuePair.Create<string, JsonNode?>(key, value))
            ),
            ["folder"] = point.Files is null ? null : folder,
            ["error"] = point.Error,
            ["plans"] = Plans(point).Count(),
            ["recommended"] = Plans(point)
                .FirstOrDefault(plan => (string?)plan["plan"] == (string?)point.Summary!["recommended"])
                ?.DeepClone(),
            ["today"] = point.Summary?["today"]?.DeepClone(),
        };

    /// <summary>
    /// A figure of <c>result.json</c> as a cell. Numbers keep their digits, and are not taken for text.
    /// </summary>
    public static object? Cell(JsonNode? value) =>
        value is JsonValue plain && plain.TryGetValue<string>(out var text) ? text : value;

    // Numbered, since a value may hold anything, and a path may not.
    private static string FolderOf(int point) => $"{PointsFolder}/{point + 1:000}";

    /// <summary>A point that planned several days has one plan for each.</summary>
    private static IEnumerable<JsonObject> Plans(PointOutcome point) =>
        point.Summary?["days"] is JsonArray days
            ? days.Select(day => new JsonObject([
                .. day!["recommended"]!
                    .AsObject()
                    .Concat(day["values"]!.AsObject())
                    .Select(cell => KeyValuePair.Create(cell.Key, cell.Value?.DeepClone())),
            ]))
            : point.Summary?["plans"]!.AsArray().Cast<JsonObject>() ?? [];
}
