using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>How many trains each line runs each way in a period: as many as are asked for, or else as today.</summary>
internal sealed class Frequencies
{
    private readonly Scenario scenario;
    private readonly Location where;

    public Frequencies(Scenario scenario)
    {
        this.scenario = scenario;
        where = scenario.Settings.Where(ClockFaceSettings.Trains);
        var asked = Asked();
        var today = scenario.Today().ToLookup(trip => trip.Line);
        if (asked.Count == 0 && today.Count == 0)
        {
            throw new InputException(
                where,
                "the scenario has no timetable of today's to take each line's trains an hour from",
                $"Set {ClockFaceSettings.Trains.Named} = 4, or [\"{scenario.Network.Patterns[0].Line}=4\"] for one line"
            );
        }

        foreach (var line in scenario.Network.Lines())
        {
            ByLine[line] =
                asked.TryGetValue(line, out var count) || asked.TryGetValue("", out count)
                    ? count
                    : Todays(line, today[line]);
        }

        if (ByLine.Values.All(trains => trains == 0))
        {
            throw new InputException(
                where,
                $"no line has a train between {Clock.Short(scenario.Start)} and {Clock.Short(scenario.End)}",
                $"Choose other hours, or set {ClockFaceSettings.Trains.Named}"
            );
        }
    }

    public OrderedDictionary<string, int> ByLine { get; } = [];

    private double Hours => scenario.Get(ClockFaceSettings.Period) / 60.0;

    public string InWords()
    {
        var running = ByLine.Where(line => line.Value > 0).Select(line => $"{line.Key} {line.Value / Hours:0.##}");
        var idle = ByLine.Where(line => line.Value == 0).Select(line => line.Key).ToList();
        return $"Trains an hour, each way: {string.Join(", ", running)}."
            + (idle.Count > 0 ? $" None on {Names.Some(idle)}." : "");
    }

    /// <summary>By line, with a blank name for all others.</summary>
    private Dictionary<string, int> Asked()
    {
        var asked = new Dictionary<string, int>();
        foreach (var entry in scenario.Get(ClockFaceSettings.Trains) ?? [])
        {
            InputException Refusal(Phrase cause, Phrase fix) =>
                new(where, $"{ClockFaceSettings.Trains.Named} has '{entry}', {cause}", fix);

            var sign = entry.LastIndexOf('=');
            var line = entry[..Math.Max(0, sign)].Trim();
            if (line != "" && !scenario.Network.Lines().Contains(line))
                throw Refusal("which names no line", Spelling.Suggest(line, scenario.Network.Lines()));
            if (
                !Numbers.TryParse(entry.AsSpan(sign + 1).Trim(), DecimalMark.Point, out var hourly)
                || hourly is < 0 or > 60
            )
            {
                throw Refusal("which is no number of trains from 0 to 60", "Write 4 for all lines, or Red=4 for one");
            }

            if (Math.Abs(hourly * Hours - Math.Round(hourly * Hours)) > 0.01)
            {
                throw Refusal(
                    "which is no whole number in a period",
                    $"Change it, or {ClockFaceSettings.Period.Named}"
                );
            }
            if (!asked.TryAdd(line, (int)Math.Round(hourly * Hours)))
                throw Refusal("but an earlier entry is for the same trains", "Keep one of the two");
        }
        return asked;
    }

    /// <summary>
    /// By its departures from all stations, so a short turn counts for its share. A line that runs all day keeps a
    /// train, however seldom it has one.
    /// </summary>
    private int Todays(string line, IEnumerable<Trip> trips)
    {
        var departures = trips
            .SelectMany(trip => trip.Stops().SkipLast(1))
            .Count(call => call.Departure >= scenario.Start && call.Departure < scenario.End);
        var ofARound = scenario
            .Network.Patterns.Where(pattern => pattern.Line == line)
            .Sum(pattern => pattern.Calls.Length - 1);
        var periods = scenario.Period.Seconds / (Hours * Clock.Hour);
        var isMain = scenario.Get(DaySettings.ExtraLines)?.Contains(line) != true;
        return Math.Max(isMain && departures > 0 ? 1 : 0, (int)Math.Round(departures / periods / ofARound));
    }
}
