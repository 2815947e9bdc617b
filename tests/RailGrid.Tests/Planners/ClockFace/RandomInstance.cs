using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>
/// A synthetic instance in TimPassLib's files: lines that all call at stop 1, each in both directions.
/// </summary>
internal sealed class RandomInstance : IDisposable
{
    private readonly List<(bool IsDeparture, int Stop, int Line, char Way, int Train)> events = [];
    private readonly List<string> activities = [];
    private readonly TempFolder folder = new();

    /// <param name="isTiny">One train a line and one way only, so that every timetable can be tried.</param>
    public RandomInstance(int seed, int lines, int period, bool isTiny = false)
    {
        var random = new RandomStream(seed);
        var stops = isTiny ? 5 : 6 + 8 * lines;
        for (var line = 1; line <= lines; line++)
        {
            var others = random.Shuffled(Enumerable.Range(2, stops - 1))[..(isTiny ? 2 : random.Between(6, 12))];
            int[] way = [others[0], 1, .. others[1..]];
            var trains = isTiny ? 1 : random.Between(1, 2);
            AddLine(way, line, '>', trains, period, isTiny ? 0 : 1, random);
            if (!isTiny)
                AddLine([.. way.Reverse()], line, '<', trains, period, 1, random);
        }

        var pairs =
            from one in events.Index()
            from other in events.Index()
            where one.Item.Stop == other.Item.Stop && one.Item.Line != other.Item.Line
            select (one, other);
        foreach (var (one, other) in pairs)
        {
            if (!one.Item.IsDeparture && other.Item.IsDeparture)
                Add("change", one.Index + 1, other.Index + 1, 2, period + 1);
            if (
                one.Item is { IsDeparture: true, Stop: 1, Way: '>' }
                && other.Item is { IsDeparture: true, Way: '>' }
                && one.Index < other.Index
            )
            {
                Add("headway", one.Index + 1, other.Index + 1, 1, period - 1);
            }
        }

        // In a tiny one, only from where lines start to where they end, since they run one way.
        var origins = events.Where((own, at) => !isTiny || at % 4 == 0).Select(own => own.Stop).Distinct();
        var destinations = events.Where((own, at) => !isTiny || at % 4 == 3).Select(own => own.Stop).Distinct();
        var demand =
            from origin in origins
            from destination in destinations
            where origin != destination
            select $"{origin}; {destination}; {random.Between(1, 40)}";
        Write(
            "Config.csv",
            "config_key; value",
            ["ptn_name; \"Synthetic\"", $"period_length; {period}", $"ean_change_penalty; {random.Below(4)}"]
        );
        Write("OD.csv", "origin; destination; customers", demand);
        Write(
            "Events.csv",
            string.Join("; ", PeriodicInstance.EventsShape.Header),
            events.Select(
                (own, at) =>
                    $"{at + 1}; \"{(own.IsDeparture ? "departure" : "arrival")}\"; {own.Stop}; {own.Line}; "
                    + $"{own.Way}; {own.Train}"
            )
        );
        Write("Activities.csv", string.Join("; ", PeriodicInstance.ActivitiesShape.Header), activities);
    }

    public TempFolder Files => folder;

    public string Imported => folder["scenario"];

    public Outcome Import() => InProcess.RailGrid("import", "timpasslib", folder.Root, "--out", Imported);

    public Scenario Read(params string[] settings)
    {
        Import().Succeeded();
        return Scenarios.Read(Imported, settings);
    }

    /// <summary>Returns its number.</summary>
    public int Append(string type, int from, int to, int lower, int upper)
    {
        Add(type, from, to, lower, upper);
        File.AppendAllLines(folder["Activities.csv"], [activities[^1]]);
        return activities.Count;
    }

    public void Dispose() => folder.Dispose();

    private void AddLine(int[] stops, int line, char way, int trains, int period, int supplement, RandomStream random)
    {
        var runs = Array.ConvertAll(stops, _ => random.Between(2, period));
        var first = events.Count;
        for (var train = 1; train <= trains; train++)
        {
            for (var call = 0; call + 1 < stops.Length; call++)
            {
                events.Add((true, stops[call], line, way, train));
                var departure = events.Count;
                events.Add((false, stops[call + 1], line, way, train));
                Add("drive", departure, departure + 1, runs[call], runs[call] + supplement);
                if (call > 0)
                    Add("wait", departure - 1, departure, 1, 3);
                if (train > 1)
                    Add("sync", first + 2 * call + 1, departure, period / 2, period / 2);
            }
        }
    }

    private void Add(string type, int from, int to, int lower, int upper) =>
        activities.Add($"{activities.Count + 1}; \"{type}\"; {from}; {to}; {lower}; {upper}");

    private void Write(string name, string header, IEnumerable<string> rows) =>
        File.WriteAllLines(folder[name], [$"# {header}", .. rows]);
}
