using System.Text.Json;
using System.Text.Json.Nodes;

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
        var recommended = (string)result["recommended"]!;
        string[] objectives = [.. result["objectives"]!.AsArray().Select(name => (string)name!)];
        string[] extras = [.. AlsoShown.Where(name => plans[0]![name] is not null)];
        string[] compared = [.. objectives.Where(objective => (double?)today?[objective] > 0)];
        string[] Row(string name, JsonNode plan) =>
            [
                name,
                .. Cells(plan, plan == today ? null : today, objectives, compared),
                .. extras.Select(extra => Cell(plan[extra])),
            ];

        var every = (plans.Count + MostRows - 1) / MostRows;
        var rows = plans
            .Where(
                (plan, index) => index % every == 0 || index == plans.Count - 1 || (string)plan!["plan"]! == recommended
            )
            .Select(plan =>
                Row((string)plan!["plan"]! == recommended ? recommended + " *" : (string)plan["plan"]!, plan)
            )
            .ToList();
        if (today is not null)
            rows.Add(Row("today", today));
        Terminal.Table(["plan", .. Header(objectives, compared), .. extras], rows);
        if (every > 1)
            Terminal.Result($"One plan in {every} is shown; front.csv has them all.");
        Terminal.Result((string)result["answer"]!);
        foreach (var note in result["notes"]!.AsArray())
            Terminal.Result((string)note!);
    }

    public static IEnumerable<string> Header(string[] objectives, string[] compared) =>
        objectives.SelectMany(IEnumerable<string> (name) => compared.Contains(name) ? [name, "vs today"] : [name]);

    public static IEnumerable<string> Cells(JsonNode? plan, JsonNode? today, string[] objectives, string[] compared) =>
        objectives.SelectMany(
            IEnumerable<string> (name) =>
                compared.Contains(name)
                    ? [Cell(plan?[name]), $"{(double?)plan?[name] / (double?)today?[name] - 1:+0.0%;-0.0%;0.0%}"]
                    : [Cell(plan?[name])]
        );

    private static string Cell(JsonNode? value) =>
        value?.GetValueKind() != JsonValueKind.Number
            ? $"{value}"
            : ((double)value).ToString(value.ToJsonString().Contains('.') ? "N2" : "N0");
}
