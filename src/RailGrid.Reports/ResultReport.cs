using System.Net;
using RailGrid.Planners;

namespace RailGrid.Reports;

/// <summary>A result as one self-contained page: the answer, the front, and a table of its plans.</summary>
internal static class ResultReport
{
    public const string File = "report.html";

    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
        svg { width: 100%; max-width: 46rem; font-size: 13px; }
        .scroll { overflow-x: auto; }
        table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; white-space: nowrap; }
        th, td { padding: .2rem .6rem; border-bottom: 1px solid #d8dce1; text-align: right; }
        .text { text-align: left; }
        .recommended { background: #e3f0f9; font-weight: 600; }
        .today { background: #fcecdf; }
        """;

    public static string Render(string name, Solution solution)
    {
        var columns = solution.Plans[0].Figures.OrderBy(cell => cell.Value is string).ToList();
        string Row(string id, Figures figures, string style) => $"<tr class=\"{style}\"><th class=\"text\">{id}</th>"
            + string.Concat(columns.Select(column => $"<td{Align(column.Value)}>{Cell(figures.GetValueOrDefault(column.Key))}</td>")) + "</tr>\n";
        var rows = solution.Plans.Select((plan, index) => Row(Solution.PlanId(index), plan.Figures, index == solution.Recommended ? "recommended" : ""));
        return $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Text(name)}</title>
            <style>{Style}</style>
            <h1>{Text(name)}</h1>
            {string.Concat(solution.Notes.Prepend(solution.Answer()).Select(words => $"<p>{Text(words)}</p>"))}
            {FrontChart.Render(solution)}
            <div class="scroll"><table>
            <tr><th class="text">plan</th>{string.Concat(columns.Select(column => $"<th{Align(column.Value)}>{Text(column.Key)}</th>"))}</tr>
            {(solution.Today is null ? "" : Row("today", solution.Today, "today"))}{string.Concat(rows)}</table></div>
            </html>

            """;
    }

    internal static string Text(string words) => WebUtility.HtmlEncode(words);

    private static string Align(object? cell) => cell is string ? " class=\"text\"" : "";

    private static string Cell(object? cell) => cell is Figure figure ? figure.Value.ToString("N" + figure.Decimals) : Text($"{cell}");
}
