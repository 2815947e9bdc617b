using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What a plan changes against today: its figures, each line's service, and the last trains.</summary>
internal static class ChangesPage
{
    private const int LettersInARow = 130;
    private static readonly (string File, string Title)[] Tables =
    [
        ("line_changes.csv", "Lines"),
        ("overnight.csv", "Trainsets overnight"),
        ("span_changes.csv", "Later first trains, and earlier last journeys"),
    ];

    /// <summary>Columns whose cells are the user's own words, whatever they look like.</summary>
    private static readonly string[] OfStations = ["station", "from", "to"];

    public static Page Of(StoredPlan plan) =>
        new("Changes", [34, .. Enumerable.Repeat(22, 11)], plan.Parts().SelectMany(Rows));

    private static IEnumerable<PageRow> Rows(StoredPlan plan)
    {
        var json = plan.Summary.Json;
        yield return new PageRow([$"{plan.Name}: plan {plan.Id}, {Week.NameOf(plan.Days)}"], Look.Title);
        string[] sentences = [.. Sentences.In(json["what_ifs"]), .. OnThePlan(plan)];
        foreach (var line in sentences.SelectMany(Wrapped))
            yield return new PageRow([line]);
        if (json["demand"] is { } demand)
            yield return new PageRow([$"Demand: {demand}."]);
        if (json["demand_estimated_from"] is { } source)
            yield return new PageRow([$"The demand is estimated from {source}."]);
        if (json["today"] is null)
            yield return new PageRow(["The scenario has no timetable of today's to compare with."]);

        yield return new PageRow([]);
        foreach (var row in Figures(json, plan.Id))
            yield return row;
        foreach (var (file, title) in Tables)
        {
            if (
                plan.Own(new TableShape(file, [], ["line", "station", "what"]), row => row.ToTable())
                is not { Rows.Length: > 0 } table
            )
            {
                continue;
            }

            yield return new PageRow([]);
            yield return new PageRow([title], Look.Title);
            yield return new PageRow(table.Layout.Header.Select(Words), Look.Heading);
            foreach (var row in table.Rows)
            {
                yield return new PageRow(
                    table.Layout.Header.Zip(row.Cells, (column, cell) => Typed(column, cell, plan.Network))
                );
            }
        }
        yield return new PageRow([]);
    }

    private static IEnumerable<string> OnThePlan(StoredPlan plan)
    {
        var json = plan.Summary.Json;
        if (plan.Id == plan.Summary.Recommended)
        {
            return
            [
                $"{json["answer"]}",
                .. Sentences.In(json["winners"]?["summary"]),
                .. Sentences.In(json["changes"]?["summary"]),
            ];
        }
        var own = json["in_words"]?[plan.Id ?? ""];
        return [.. Sentences.In(own?["summary"]), .. Sentences.In(own?["notes"])];
    }

    private static IEnumerable<PageRow> Figures(JsonNode json, string? id)
    {
        static double? Number(JsonNode? value) => value?.GetValueKind() == JsonValueKind.Number ? (double)value : null;
        yield return new PageRow(["Figure", Words($"{json["today_is"] ?? "today"}"), "Plan", "Change"], Look.Heading);
        var own = json["plans"]?.AsArray().FirstOrDefault(plan => $"{plan?["plan"]}" == id)?.AsObject() ?? [];
        foreach (var (name, value) in own)
        {
            var today = Number(json["today"]?[name]);
            if (Number(value) is { } planned && !name.EndsWith("_change_pct", StringComparison.Ordinal))
            {
                yield return new PageRow([
                    Words(name),
                    today,
                    planned,
                    today > 0 ? new Share(planned / today.Value - 1) : null,
                ]);
            }
        }
    }

    private static string Words(string column)
    {
        var words = column
            .Split('_')
            .Select(
                (word, at) =>
                    (word, at) switch
                    {
                        ("min", > 0) => "minutes",
                        ("kwh", _) => "kWh",
                        ("s", _) => "(m:ss)",
                        _ => word,
                    }
            );
        var text = string.Join(' ', words);
        return char.ToUpperInvariant(text[0]) + text[1..];
    }

    private static object? Typed(string column, string cell, Network network)
    {
        cell = FormulaGuard.Remove(cell).ToString();
        if (OfStations.Contains(column) && network.TryFindStation(cell, out var station))
            return network.Stations[station].Name;
        if (column == "line" || cell == "")
            return cell == "" ? null : cell;
        if (int.TryParse(cell, out var number))
            return column.EndsWith("_s", StringComparison.Ordinal) && number >= 0 ? new Duration(number) : number;
        return cell.Contains(':') && Clock.TryParse(cell, out var time) ? new ClockTime(time) : cell;
    }

    /// <summary>A long sentence would run off the screen.</summary>
    private static IEnumerable<string> Wrapped(string sentence)
    {
        var line = "";
        foreach (var word in sentence.Split(' '))
        {
            if (line.Length + word.Length > LettersInARow)
            {
                yield return line;
                line = "";
            }
            line += line == "" ? word : $" {word}";
        }
        yield return line;
    }
}
