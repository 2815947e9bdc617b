using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Lays a sweep out as a result folder: every front in one table, and each point's own result.</summary>
internal static class SweepWriter
{
    public const string TableFile = "sweep.csv";
    public const string PointsFolder = "points";

    /// <summary>Numbered, since a value may hold anything, and a path may not.</summary>
    public static string FolderOf(int point) => $"{PointsFolder}/{point + 1:000}";

    /// <summary>All but the points' own folders.</summary>
    public static ResultFiles Write(SweepFacts sweep, IReadOnlyList<PointOutcome> points)
    {
        var summary = Summary(sweep, points);
        string[] objectives = [.. summary["objectives"]!.AsArray().Select(column => $"{column}")];
        summary["answer"] = new SweepAnswer(sweep.Keys, points, objectives).ToString();
        summary["varied"] = new JsonArray([.. sweep.Keys.Select(key => JsonValue.Create(key))]);
        summary["points"] = new JsonArray([.. points.Select(point => Describe(sweep, point))]);

        var columns = Columns(points.SelectMany(Plans));
        object?[] Row(PointOutcome point, JsonObject plan) => [.. point.Values, .. Cells(plan, columns), point.Folder];
        var table = new Sheet(TableFile, [.. sweep.Keys, .. columns, "folder"], points.SelectMany(Plans, Row));
        return new ResultFiles
        {
            [ResultWriter.SummaryFile] = ResultWriter.ToBytes(summary),
            [TableFile] = CsvWriter.ToBytes(table),
        };
    }

    /// <summary>What the <c>result.json</c> of any run made of several jobs starts with.</summary>
    public static JsonObject Summary(SweepFacts sweep, IReadOnlyList<PointOutcome> points)
    {
        var first = points.First(point => point.Summary is not null).Summary!;
        return new JsonObject
        {
            ["format"] = ResultWriter.Format,
            ["problem"] = sweep.Problem,
            ["name"] = sweep.Name,
            ["exact"] = points.All(point => (bool?)point.Summary?["exact"] == true),
            ["stopped"] = sweep.Stopped,
            ["seed"] = sweep.Seed,
            ["evaluations"] = points.Sum(point => (long?)point.Summary?["evaluations"]),
            ["seconds"] = Math.Round(sweep.Seconds, 3),
            ["cpu_seconds"] = Math.Round(points.Sum(point => (double?)point.Summary?["cpu_seconds"]) ?? 0, 3),
            ["critical_path_seconds"] = points.Max(point => (double?)point.Summary?["critical_path_seconds"]),
            ["objectives"] = first["objectives"]!.DeepClone(),
            ["currency"] = first["currency"]?.DeepClone(),
            ["demand"] = first["demand"]?.DeepClone(),
            ["inputs"] = first["inputs"]!.DeepClone(),
        };
    }

    /// <summary>A point's entry in the summary, with the figures of its recommended plan.</summary>
    public static JsonObject Describe(SweepFacts sweep, PointOutcome point)
    {
        var values = new JsonObject();
        foreach (var (key, value) in sweep.Keys.Zip(point.Values))
            values[key] = value;
        var plans = Plans(point).ToList();
        var summary = point.Summary;
        var recommended = plans.Find(plan => (string?)plan["plan"] == (string?)summary!["recommended"]);
        if (recommended is null && (bool?)summary?["keep_today"] == true)
        {
            recommended = summary!["today"]!.DeepClone().AsObject();
            recommended.Insert(0, "plan", TimetableSource.Today);
        }
        return new JsonObject
        {
            ["values"] = values,
            ["folder"] = summary is null ? null : point.Folder,
            ["error"] = point.Error,
            ["faults"] = point.Faults?.DeepClone(),
            ["plans"] = plans.Count,
            ["recommended"] = recommended?.DeepClone(),
            ["today"] = summary?["today"]?.DeepClone(),
            ["today_is"] = summary?["today_is"]?.DeepClone(),
            ["cut_off_passengers"] = summary?["cut_off_passengers"]?.DeepClone(),
            ["changes"] = summary?["changes"]?["summary"]?.DeepClone(),
        };
    }

    /// <summary>Every figure that any of the plans has.</summary>
    public static string[] Columns(IEnumerable<JsonObject> plans)
    {
        // A plan leaves its blank figures out, so the fullest has them in the order of front.csv.
        var fullestFirst = plans.OrderByDescending(plan => plan.Count);
        return [.. fullestFirst.SelectMany(plan => plan.Select(figure => figure.Key)).Distinct()];
    }

    public static IEnumerable<object?> Cells(JsonObject plan, string[] columns) =>
        columns.Select(column => Cell(plan[column]));

    /// <summary>Numbers keep their digits, and are not taken for text.</summary>
    private static object? Cell(JsonNode? figure) =>
        figure is JsonValue plain && plain.TryGetValue<string>(out var text) ? text : figure;

    /// <summary>A point that planned several days has one plan for each.</summary>
    private static IEnumerable<JsonObject> Plans(PointOutcome point)
    {
        if (point.Summary is not { } summary)
            return [];
        return summary["days"] is JsonArray days
            ? days.Select(PlanOfDay)
            : summary["plans"]!.AsArray().Cast<JsonObject>();
    }

    private static JsonObject PlanOfDay(JsonNode? day)
    {
        var plan = day!["recommended"]!.DeepClone().AsObject();
        foreach (var (key, value) in day["values"]!.AsObject())
            plan[key] = value?.DeepClone();
        return plan;
    }
}
