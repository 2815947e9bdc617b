using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>The closing table: the front beside today's timetable, from a <c>result.json</c>.</summary>
internal static class FrontTable
{
    private const int MostRows = 40;
    private static readonly string[] AlsoShown = ["trainsets", "services"];

    public static void Print(JsonNode result)
    {
        var plans = result["plans"]!.AsArray();
        var today = result["today"];
        var recommended = (string?)result["recommended"];
        var objectives = new ObjectiveColumns(result, [today], plans);
        var extras = Array.FindAll(AlsoShown, name =>
            plans[0]![name] is not null && !objectives.Header().Contains(name)
        );
        JsonNode? WordsOf(string? id) => id is null ? null : result["in_words"]?[id];
        string Extra(JsonNode plan, string column) =>
            ObjectiveColumns.Cell(column == "services" ? WordsOf((string?)plan["plan"])?["brief"] : plan[column]);
        string[] Row(string name, JsonNode plan, JsonNode? against) =>
            [name, .. objectives.Cells(plan, against), .. extras.Select(extra => Extra(plan, extra))];

        var every = (plans.Count + MostRows - 1) / MostRows;
        var rows = new List<string[]>();
        foreach (var (index, plan) in plans.Index())
        {
            var id = (string)plan!["plan"]!;
            if (id == recommended)
                rows.Add(Row($"{id} *", plan, today));
            else if (index % every == 0 || index == plans.Count - 1)
                rows.Add(Row(id, plan, today));
        }
        if (today is not null)
            rows.Add(Row($"{result["today_is"] ?? "today"}{(recommended is null ? " *" : "")}", today, against: null));
        Terminal.Table(["plan", .. objectives.Header(), .. extras], rows);
        if (every > 1)
            Terminal.Result($"One plan in {every} is shown; front.csv has them all.");
        GainsTable.Print(result);
        foreach (var sentence in Sentences.In(result["summary"]).DefaultIfEmpty((string)result["answer"]!))
            Terminal.Result(sentence);

        // Duties leave the trains as they were.
        var services = (string?)result["problem"] == "crews" ? null : WordsOf(recommended)?["services"];
        foreach (var service in services?.AsArray() ?? [])
            Terminal.Result($"  {service}");
        foreach (var note in result["notes"]!.AsArray())
            Terminal.Result((string)note!);
    }
}
