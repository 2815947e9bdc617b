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
                    "is not before period.end",
                    "Give the train's next arrival, as seen at period.start"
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
        var at =
            Arrival > start
                ? Array.FindLastIndex(calls, call => call.Station == Station)
                : Array.FindIndex(calls, call => call.Station == Station);
        return at < 0
                ? throw new InputException(
                    Where,
                    $"train '{Name}' does not stop at this station",
                    "Give the next station on its line"
                )
            : at > 0 && Arrival is null
                ? throw new InputException(
                    Where,
                    $"train '{Name}' is under way, but has no arrival",
                    "Give the time at which it arrives, or arrived"
                )
            : at;
    }

    /// <summary>
    /// A trip's calls as they now stand: departures before call <paramref name="at"/> have happened, and the others
    /// have not.
    /// </summary>
    public Call[] Apply(Call[] calls, int at, int start)
    {
        var arrival = Arrival ?? start;
        var after = Math.Max(
            start - calls[at].Departure,
            at == 0 ? Math.Max(0, arrival - calls[0].Departure) : arrival - calls[at].Arrival
        );
        var before = at == 0 ? 0 : Math.Min(arrival - calls[at].Arrival, start - 1 - calls[at - 1].Departure);
        return
        [
            .. calls.Select(
                (call, index) =>
                    index < at ? call.Shifted(before)
                    : index == at && at > 0 ? call.Shifted(after) with { Arrival = arrival }
                    : call.Shifted(after)
            ),
        ];
    }
}
