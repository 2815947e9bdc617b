using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>
/// The columns of a closing table that show the objectives, each with its change from today if there is one.
/// </summary>
internal sealed class ObjectiveColumns
{
    private readonly string[] objectives;
    private readonly string[] compared;
    private readonly string? currency;

    /// <param name="todays">Today's figures, for each front that the table shows.</param>
    /// <param name="recommended">Those of each front's recommended plan.</param>
    public ObjectiveColumns(JsonNode result, IEnumerable<JsonNode?> todays, IEnumerable<JsonNode?> recommended)
    {
        // A figure for disturbed days stands beside that for trains on time, whichever is the objective.
        string[] named = [.. result["objectives"]!.AsArray().Select(name => (string)name!)];
        var counterparts = named
            .Select(Objective.CounterpartOf)
            .Where(name => recommended.Any(plan => plan?[name] is not null));
        currency = (string?)result["currency"];
        objectives = [.. named, .. counterparts];
        compared = Array.FindAll(objectives, name => todays.Any(today => (double?)today?[name] > 0));
    }

    public static string Named(string column, string? currency) =>
        column == "cost" && currency is not null ? $"cost ({currency})" : column;

    public static string Cell(JsonNode? value)
    {
        if (value?.GetValueKind() != JsonValueKind.Number)
            return $"{value}";
        var hasDecimals = value.ToJsonString().Contains('.');
        return ((double)value).ToString(hasDecimals ? "N2" : "N0");
    }

    /// <summary>Blank with nothing to compare with.</summary>
    public static string Change(double? value, double? before) =>
        before > 0 ? $"{value / before - 1:+0.0%;-0.0%;0.0%}" : "";

    public IEnumerable<string> Header()
    {
        foreach (var name in objectives)
        {
            yield return Named(name, currency);
            if (compared.Contains(name))
                yield return "vs today";
        }
    }

    public IEnumerable<string> Cells(JsonNode? plan, JsonNode? today)
    {
        foreach (var name in objectives)
        {
            yield return Cell(plan?[name]);
            if (compared.Contains(name))
                yield return Change((double?)plan?[name], (double?)today?[name]);
        }
    }
}
