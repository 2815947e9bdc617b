using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Lays a solution out as the files of a result folder.</summary>
internal static class ResultWriter
{
    public const int Format = 1;
    public const string SummaryFile = "result.json";
    public const string FrontFile = "front.csv";
    public const string PlansFolder = "plans";
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>All but the plans' own files.</summary>
    public static ResultFiles Front(Solution solution, RunFacts run)
    {
        static object?[] Row(Plan plan, int index) => [Solution.PlanId(index), .. plan.Figures.Values];
        var front = new Sheet(FrontFile, ["plan", .. solution.Plans[0].Figures.Keys], solution.Plans.Select(Row));
        var files = new ResultFiles
        {
            [FrontFile] = CsvWriter.ToBytes(front),
            [SummaryFile] = ToBytes(Summary(solution, run)),
            [ResultInputs.File] = ResultInputs.Pack(run.Scenario, run.Days),
        };
        foreach (var sheet in NetworkFiles.Of(run.Scenario))
            files[$"{NetworkFiles.Folder}/{sheet.File}"] = CsvWriter.ToBytes(sheet);
        return files;
    }

    /// <summary>A plan's files, by their paths in the result.</summary>
    public static IEnumerable<Sheet> Sheets(Plan plan, string id, Network network, bool isWeekly) =>
        (
            plan.Timetable.Count == 0 && !isWeekly
                ? plan.Sheets
                : plan.Sheets.Prepend(TimetableFile.ToSheet(plan.Timetable, network, isWeekly))
        ).Select(sheet => sheet with { File = $"{PlansFolder}/{id}/{sheet.File}" });

    public static byte[] ToBytes(JsonNode json) => [.. JsonSerializer.SerializeToUtf8Bytes(json, Readable), (byte)'\n'];

    private static JsonObject Summary(Solution solution, RunFacts run) =>
        new()
        {
            ["format"] = Format,
            ["problem"] = run.Problem,
            ["name"] = run.Scenario.Name,
            ["method"] = solution.Method,
            ["exact"] = solution.Exact,
            ["stopped"] = run.Stopped,
            ["seed"] = run.Seed,
            ["evaluations"] = run.Evaluations,
            ["seconds"] = Math.Round(run.Seconds, 3),
            ["cpu_seconds"] = Math.Round(run.Work.CpuSeconds, 3),
            ["critical_path_seconds"] = Math.Round(run.Work.CriticalPathSeconds, 3),
            ["reused_units"] = run.ReusedUnits,
            ["objectives"] = new JsonArray(solution.First.Column, solution.Second.Column),
            ["recommended"] = solution.RecommendedId,
            ["keep_today"] = solution.KeepsToday,
            ["nearest"] = solution.RecommendedId is null ? Solution.PlanId(solution.Recommended) : null,
            ["answer"] = string.Join(' ', solution.Answer()),
            ["summary"] = solution.Answer().ToJson(),
            ["demand"] = run.Demand,
            ["what_ifs"] = run.Scenario.WhatIfNotes(run.Days).ToJson(),
            ["today_is"] = run.Scenario.TodayIs,
            ["cut_off_passengers"] = Math.Round(run.Scenario.CutOffPassengers(run.Days), 2),
            ["reply"] = solution.Reply?.ToJson(),
            ["crews"] = solution.Drivers?.ToJson(),
            ["currency"] = solution.Currency,
            ["in_words"] = InWords(solution),
            ["today"] = solution.Today is null ? null : ToJson(solution.Today, []),
            ["notes"] = solution.Notes.Concat(solution.ForAnyPlan).ToJson(),
            ["general_notes"] = solution.ForAnyPlan.ToJson(),
            ["demand_estimated_from"] = run.Scenario.DemandEstimatedFrom,
            ["changes"] = solution.Changes?.DeepClone(),
            ["board"] = solution.Board(run.Scenario.DemandNotes()),
            ["winners"] = solution.Winners?.DeepClone(),
            ["by_day"] = solution.ByDay?.DeepClone(),
            ["search"] = solution.Details.DeepClone(),
            ["settings"] = InForce(run),
            ["inputs"] = new JsonObject(
                run.InputHashes.Select(input => KeyValuePair.Create<string, JsonNode?>(input.Key, input.Value))
            ),
            ["plans"] = new JsonArray([.. solution.Plans.Select(PlanEntry)]),
            [PlanChecksum.Key] = new JsonObject(
                run.Checksums.Select(own => KeyValuePair.Create<string, JsonNode?>(own.Key, own.Value))
            ),
            ["work"] = run.Work.ToJson(),
        };

    private static JsonObject InWords(Solution solution)
    {
        var words = new JsonObject();
        var indexOf = Enumerable.Range(0, solution.Plans.Count).ToDictionary(Solution.PlanId);
        foreach (var (id, own) in solution.InWords)
            words[id] = own.ToJson(solution.SummaryOf(indexOf[id]));
        return words;
    }

    private static JsonObject PlanEntry(Plan plan, int index) =>
        ToJson(plan.Figures, new() { ["plan"] = Solution.PlanId(index) });

    private static JsonObject InForce(RunFacts run)
    {
        var tables = new JsonObject();
        foreach (
            var setting in ScenarioSettings
                .All.Concat(WhatIfSettings.All.Where(run.Scenario.Settings.Has))
                .Concat(run.PlannerSettings)
        )
        {
            if (
                setting.Key.Split('.') is not [var table, var key]
                || run.Scenario.Settings.InForce(setting) is not { } value
            )
            {
                continue;
            }
            tables[table] ??= new JsonObject();
            tables[table]![key] = value;
        }
        return tables;
    }

    private static JsonObject ToJson(Figures figures, JsonObject json)
    {
        foreach (var (column, cell) in figures.Where(pair => pair.Value is not null))
            json[column] = Figures.ToJson(cell);
        return json;
    }
}
