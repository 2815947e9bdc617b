using System.Text.Json.Nodes;

namespace RailGrid.Formats;

/// <summary>What a sweep has shown: a sentence for each setting, on what it does to the recommended plan.</summary>
internal sealed class SweepAnswer(string[] keys, IReadOnlyList<PointOutcome> points, string[] objectives)
{
    /// <summary>A smaller share is within what another seed would change.</summary>
    private const double Noticeable = 0.005;

    private readonly List<(string[] Values, double[] Figures)> solved =
    [
        .. from point in points
        let figures = FiguresOf(point.Summary, objectives)
        where figures is not null
        select (point.Values, figures),
    ];

    public override string ToString() =>
        string.Join(
            ' ',
            keys.Select((_, key) => Of(key))
                .OfType<string>()
                .DefaultIfEmpty("Too few points have a plan to compare them.")
        );

    /// <summary>Of its recommended plan, or the sum over those of its days.</summary>
    private static double[]? FiguresOf(JsonNode? summary, string[] objectives)
    {
        if (summary is null)
            return null;
        List<JsonNode?> plans = summary["days"] is JsonArray days
            ? [.. days.Select(day => day!["recommended"])]
            :
            [
                summary["plans"]!
                    .AsArray()
                    .FirstOrDefault(plan => (string?)plan!["plan"] == (string?)summary["recommended"])
                    ?? summary["today"],
            ];
        return plans.TrueForAll(plan => objectives.All(column => plan?[column] is not null))
            ? Array.ConvertAll(objectives, column => plans.Sum(plan => (double)plan![column]!))
            : null;
    }

    private static bool AreAlike(double[] one, double[] other) =>
        one.Zip(other).All(both => Math.Abs(both.First - both.Second) <= Noticeable * Math.Abs(both.Second));

    private static string Trend(string column, double from, double to)
    {
        var name = column
            .Replace("passenger_min", "time lost")
            .Replace("_min", " time")
            .Replace("_kwh", "")
            .Replace('_', ' ');
        var size = from > 0 ? $"{Math.Abs(to / from - 1):0.0%}" : $"{Math.Abs(to - from):#,0.##}";
        return from == to ? $"{name} stays as it is" : $"{name} {(to < from ? "falls" : "rises")} by {size}";
    }

    /// <summary>
    /// With the other settings at their first values that have most plans. Null if that is fewer than two.
    /// </summary>
    private string? Of(int key)
    {
        string Others(string[] values) =>
            string.Join(" and ", keys.Zip(values, (name, value) => $"{name} = {value}").Where((_, at) => at != key));
        if (
            solved.GroupBy(point => Others(point.Values)).MaxBy(alike => alike.Count()) is not { } line
            || line.Count() < 2
        )
        {
            return null;
        }

        var ladder = line.OrderBy(point => double.TryParse(point.Values[key], out var number) ? number : 0).ToList();
        var first = ladder[0];
        var last = ladder[^1];
        var range =
            $"From {keys[key]} = {first.Values[key]} to "
            + $"{last.Values[key]}{(line.Key == "" ? "" : $", with {line.Key}")}";
        var settled = ladder.FindLastIndex(point => !AreAlike(point.Figures, last.Figures)) + 1;
        if (settled == 0)
            return $"{range}, the recommended plan hardly changes.";
        var trends = string.Join(
            " and its ",
            objectives.Select((column, at) => Trend(column, first.Figures[at], last.Figures[at]))
        );
        var beyond = settled < ladder.Count - 1 ? $"; beyond {ladder[settled].Values[key]} it hardly changes" : "";
        return $"{range}, the recommended plan's {trends}{beyond}.";
    }
}
