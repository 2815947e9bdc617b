using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// A row of <c>state_trains.csv</c>: the station that a train is running to, or stands at, when the period starts
/// (§3.3).
/// </summary>
/// <param name="Arrival">Null for a train that is ready at its first station.</param>
internal sealed record StatedTrain(string Name, Pattern? Pattern, int Station, int? Arrival, Location Where)
{
    public static List<StatedTrain> Read(Scenario scenario)
    {
        var trains = new OrderedDictionary<string, StatedTrain>();
        if (!scenario.Tables.TryGetValue(PlannerTables.StatedTrains.File, out var table))
            return [];
        using var row = table.Open();
        Column name = row.Column("train");
        Column line = row.Column("line");
        Column direction = row.Column("direction");
        Column station = row.Column("station");
        Column arrival = row.Column("arrival");
        row.ForEachRow(() =>
        {
            var train = new StatedTrain(
                row.Text(name),
                row.IsBlank(line) ? null : row.Pattern(line, direction, scenario.Network),
                row.Station(station, scenario.Network),
                row.IsBlank(arrival) ? null : row.Time(arrival),
                row.Where
            );
            if (train.Arrival >= scenario.End)
            {
                throw row.Invalid(
                    arrival,
                    $"is not before {ScenarioSettings.End.Named}",
                    $"Give the train's next arrival, as seen at {ScenarioSettings.Start.Named}"
                );
            }
            if (!trains.TryAdd(train.Name, train))
                throw row.Invalid(name, $"is already on line {trains[train.Name].Where.Line}", "Keep one row a train");
        });
        return [.. trains.Values];
    }

    /// <summary>
    /// Which call the train is at. A loop has its terminus twice, and a train that is still running is bound for the
    /// second.
    /// </summary>
    public int CallIn(Call[] calls, int start)
    {
        bool IsHere(Call call) => call.Station == Station;
        var at = Arrival > start ? Array.FindLastIndex(calls, IsHere) : Array.FindIndex(calls, IsHere);
        if (at < 0)
            throw Invalid("does not stop at this station", "Give the next station on its line");
        if (at > 0 && Arrival is null)
            throw Invalid("is under way, but has no arrival", "Give the time at which it arrives, or arrived");
        return at;
    }

    /// <summary>Without a timetable, only the row can say which line the train is on.</summary>
    public Pattern RequirePattern()
    {
        if (Pattern is null)
            throw Invalid("has no line", $"Fill in line and direction, or add {Scenario.TimetableFile}");
        return Pattern;
    }

    /// <summary>
    /// A trip's calls as they now stand: departures before call <paramref name="at"/> have happened, and the others
    /// have not.
    /// </summary>
    public Call[] Apply(Call[] calls, int at, int start)
    {
        var arrival = Arrival ?? start;
        var delayUntilStart = start - calls[at].Departure;
        if (at == 0)
        {
            // A train that is ready early still waits for its time.
            var delayUntilReady = Math.Max(0, arrival - calls[0].Departure);
            return Shifted(calls, Math.Max(delayUntilStart, delayUntilReady));
        }

        var delay = arrival - calls[at].Arrival;
        var mostDelayToHaveLeft = start - 1 - calls[at - 1].Departure;
        var past = Shifted(calls[..at], Math.Min(delay, mostDelayToHaveLeft));
        var ahead = Shifted(calls[at..], Math.Max(delayUntilStart, delay));
        ahead[0] = ahead[0] with { Arrival = arrival };
        return [.. past, .. ahead];
    }

    private static Call[] Shifted(Call[] calls, int seconds) => Array.ConvertAll(calls, call => call.Shifted(seconds));

    private InputException Invalid(Phrase cause, Phrase fix) => new(Where, $"train '{Name}' {cause}", fix);
}
