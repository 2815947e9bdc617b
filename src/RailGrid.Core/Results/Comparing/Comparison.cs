using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>What would change if timetable B were run in place of A, on the same demand.</summary>
/// <param name="days">The scenario on each day that is compared.</param>
internal sealed class Comparison(Scenario[] days, Contender a, Contender b)
{
    private const int Format = 1;

    /// <summary>The figures that are also given day by day.</summary>
    public static readonly string[] Headline = [Expectation.Column, "passenger_min", "cost"];

    /// <summary>By day.</summary>
    private readonly ServiceChanges[] changes =
    [
        .. days.Select(
            (day, index) => new ServiceChanges(day, InPeriod(day, a.Days[index]), InPeriod(day, b.Days[index]))
        ),
    ];

    public Scenario[] Days => days;

    public Contender A => a;

    public Contender B => b;

    /// <summary>On the first day. Null until they have been found.</summary>
    public Description? Drivers { get; set; }

    /// <summary>Line by line, on the first day. A stands where today would.</summary>
    public ServiceChanges FirstDaysChanges => changes[0];

    public string Answer()
    {
        var when = days[0].Day == Core.Days.None ? "" : $"on {Week.NameOf(days.Select(day => day.Day).Combined())}, ";
        var before = a.Expected.Samples;
        var better = before.Zip(b.Expected.Samples).Count(sample => sample.Second < sample.First);
        var samples =
            before.Length > 1 ? $" Passengers gain in {better} of {before.Length} samples of late running." : "";
        var year = Year.Of(days[0].Settings, days.Select(day => day.Day).Combined());
        var headline = new Headline(b.OfADay, a.OfADay, year, days[0].Get(ScenarioSettings.Currency));
        return $"{string.Join(' ', headline.Sentences($"Against {a.Name}, {b.Name}"))} "
            + $"With {b.Name} in place of {a.Name}, {when}expected time lost {Trend(Expectation.Column)} "
            + $"and cost {Trend("cost")}. With every train on time, time lost {Trend("passenger_min")}.{samples}"
            + string.Concat(Drivers?.Sentences.Select(sentence => $" {sentence}") ?? []);
    }

    public IEnumerable<string> Notes()
    {
        foreach (var sentence in new WinnersAndLosers(days[0].Network, a.Days[0], b.Days[0]).Describe().Sentences)
            yield return days.Length > 1 ? $"{days[0].Day}: {sentence}" : sentence;

        var later = changes.Max(day => day.LaterFirstTrains.Length);
        var earlier = changes.Max(day => day.EarlierLastJourneys.Length);
        if (later + earlier > 0)
        {
            yield return $"With {b.Name}, sections that open later: {later:N0}; "
                + $"pairs of stations whose last journey leaves earlier: {earlier:N0}.";
        }

        foreach (var contender in new[] { a, b })
        {
            foreach (var broken in contender.Faults.GroupBy(fault => fault.Rule))
            {
                var others = broken.Count() > 1 ? $" (and {broken.Count() - 1:N0} more)" : "";
                yield return $"{contender.Name} breaks the {broken.Key} rule: {broken.First().Description}{others}.";
            }
        }

        foreach (var note in days[0].DemandNotes([.. days.Select(day => day.Day)]))
            yield return note;
    }

    public JsonObject ToJson()
    {
        JsonObject FiguresOf(Func<string, double?> figure) =>
            new(a.Columns.Select(column => KeyValuePair.Create<string, JsonNode?>(column, figure(column))));

        JsonObject Side(Contender contender) =>
            new()
            {
                ["name"] = contender.Name,
                ["figures"] = FiguresOf(column => contender.Total(column)),
                ["faults"] = contender.Faults.Count,
                ["samples"] = new JsonArray([
                    .. contender.Expected.Samples.Select(minutes => JsonValue.Create(minutes)),
                ]),
            };

        JsonNode Day(Scenario day, int index) =>
            new JsonObject
            {
                ["day"] = day.Day == Core.Days.None ? null : $"{day.Day}",
                ["a"] = FiguresOf(column => a.On(index, column)),
                ["b"] = FiguresOf(column => b.On(index, column)),
            };

        return new JsonObject
        {
            ["format"] = Format,
            ["answer"] = Answer(),
            ["notes"] = new JsonArray([.. Notes().Select(note => JsonValue.Create(note))]),
            ["a"] = Side(a),
            ["b"] = Side(b),
            ["crews"] = Drivers?.ToJson(),
            ["difference"] = FiguresOf(column => b.Total(column) - a.Total(column)),
            ["change_pct"] = FiguresOf(column => Figures.Change(b.Total(column), a.Total(column))?.Value),
            ["days"] = new JsonArray([.. days.Select(Day)]),
        };
    }

    private static Operation InPeriod(Scenario day, Judgement judged) =>
        ServiceChanges.TodayInPeriod(day, judged.Trips, judged.Circulation);

    private string Trend(string column)
    {
        var before = a.Total(column);
        var difference = b.Total(column) - before;
        if (Math.Abs(difference) < 0.005)
            return "stays as it is";
        var share = before > 0 ? $"{100 * Math.Abs(difference) / before:0.0}% " : "";
        return $"{(difference < 0 ? "falls" : "rises")} by {share}({Math.Abs(difference):#,0.##})";
    }
}
