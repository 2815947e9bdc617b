using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What the recommended plans of several days come to together. Every front end quotes these figures.
/// </summary>
/// <param name="entries">Each day's or group's, as <c>result.json</c> lists them.</param>
/// <param name="time">The column of time lost by which the plans were chosen.</param>
internal sealed class WeekTotals(IReadOnlyList<JsonObject> entries, string time, string? currency)
{
    private const string EmptyRunning = "empty_min";

    /// <summary>Those that add up over days.</summary>
    private static readonly string[] Columns =
    [
        "cost",
        "passenger_min",
        Expectation.Column,
        PassengerTime.JourneyColumn,
        "passengers",
        "trips",
        "unserved",
        EmptyRunning,
    ];

    private JsonObject Planned => field ??= Sum("recommended");

    private JsonObject Today => field ??= Sum("today");

    public JsonObject ToJson() =>
        new()
        {
            ["days"] = entries.Sum(DaysIn),
            ["recommended"] = Planned.DeepClone(),
            ["today"] = Today.Count > 0 ? Today.DeepClone() : null,
        };

    /// <param name="week">The figures of the days' shared trainsets, if they have stabling.</param>
    public IEnumerable<string> Sentences(JsonNode? week)
    {
        var expected = time == Expectation.Column ? "can expect to " : "";
        var cost = $"{(double?)Planned["cost"]:N0} {currency}".TrimEnd();
        yield return $"The recommended plans of {entries.Sum(DaysIn)} days make one timetable. "
            + $"Over those days it costs "
            + $"{cost}{Against("cost")}, and passengers {expected}lose {(double?)Planned[time]:N0} "
            + $"minutes{Against(time)}.";
        if ((double?)week?[EmptyRunning] - (double?)Planned[EmptyRunning] is >= 1 and var more)
            yield return $"Joining the days takes {more:N0} more minutes of empty running, which that cost leaves out.";
    }

    /// <summary>A group's figures are those of its average day.</summary>
    private static int DaysIn(JsonObject entry) =>
        Week.TryParse($"{entry["values"]!["day"]}", out var days) ? days.Split().Count() : 1;

    private string Against(string column)
    {
        var change = (double?)Planned[column] / (double?)Today[column] - 1;
        if (change is not { } known || !double.IsFinite(known))
            return "";
        return known == 0 ? " (as today)" : $" ({100 * Math.Abs(known):0.0}% {(known < 0 ? "below" : "above")} today)";
    }

    private JsonObject Sum(string of)
    {
        var sums = new JsonObject();
        foreach (var column in Columns.Where(column => entries.All(entry => entry[of]?[column] is not null)))
            sums[column] = Math.Round(entries.Sum(entry => DaysIn(entry) * (double)entry[of]![column]!), 4);
        return sums;
    }
}
