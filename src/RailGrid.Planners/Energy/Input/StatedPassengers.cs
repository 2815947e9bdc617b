using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Reads who is on board and who is waiting when the period starts. A train or station that is named loses whatever was
/// estimated for it.
/// </summary>
internal static class StatedPassengers
{
    public static Crowd Over(Crowd estimated, Railway railway) =>
        new(ReadWaiting(estimated, railway), ReadOnBoard(estimated, railway), estimated.Walking);

    private static Riders[] ReadOnBoard(Crowd estimated, Railway railway)
    {
        if (!railway.Scenario.Tables.TryGetValue(PlannerTables.StatedOnBoard.File, out var table))
            return estimated.Riding;
        using var row = table.Open();
        Column train = row.Column("train");
        Column destination = row.Column("destination");
        Column passengers = row.Column("passengers");
        var underWay = railway
            .Runs.Where(run => railway.Initial[run.Departure] < railway.Start)
            .GroupBy(run => run.Working)
            .Select(runs => runs.Last())
            .Where(run => run.Onward >= 0 || railway.Initial[run.Arrival] >= railway.Start)
            .ToDictionary(run => railway.Workings[run.Working].Train);
        var stated = new OrderedDictionary<int, Riders>();
        var network = railway.Scenario.Network;
        var capacity = railway.Scenario.Get(ScenarioSettings.Capacity);
        row.ForEachRow(() =>
        {
            var target = row.Station(destination, network);
            var count = row.Number(passengers);
            if (!underWay.TryGetValue(row.Text(train), out var run))
            {
                throw row.Invalid(
                    train,
                    "is not under way at period.start",
                    $"Name a train of {PlannerTables.StatedTrains.File} or a trip of {Scenario.TimetableFile} that has left its first station"
                );
            }
            var arrives = railway.Initial[run.Arrival] >= railway.Start;
            if (count > 0 && !railway.Ways.Leads(arrives ? run.Platform : run.Onward, target))
                throw row.Invalid(destination, "cannot be reached from this train", "Correct it, or remove the row");
            stated.TryAdd(run.Working, new Riders(run.Working, new double[network.Stations.Length], 0));
            stated[run.Working].ByDestination[target] += count;
            if (stated[run.Working].ByDestination.Sum() > capacity)
            {
                throw row.Invalid(
                    train,
                    $"now holds more than trains.capacity = {capacity}",
                    "Correct the passengers, or the capacity"
                );
            }
        });
        return [.. estimated.Riding.Where(riders => !stated.ContainsKey(riders.Working)), .. stated.Values];
    }

    private static double[][] ReadWaiting(Crowd estimated, Railway railway)
    {
        if (!railway.Scenario.Tables.TryGetValue(PlannerTables.StatedWaiting.File, out var table))
            return estimated.Waiting;
        using var row = table.Open();
        Column station = row.Column("station");
        Column destination = row.Column("destination");
        Column passengers = row.Column("passengers");
        Column line = row.Column("line");
        Column direction = row.Column("direction");
        var waiting = Array.ConvertAll(estimated.Waiting, queue => queue.ToArray());
        var named = new HashSet<int>();
        var network = railway.Scenario.Network;
        row.ForEachRow(() =>
        {
            var origin = row.Station(station, network);
            var target = row.Station(destination, network);
            var count = row.Number(passengers);
            var pattern = row.IsBlank(line) ? null : row.Pattern(line, direction, network);
            foreach (var cleared in named.Add(origin) ? railway.Ways.PlatformsAt[origin] : [])
                Array.Clear(waiting[cleared]);
            if (count == 0)
                return;
            var platform = (
                pattern is null
                    ? railway.Ways.Entering(origin).To[target]
                    : railway
                        .Ways.PlatformsAt[origin]
                        .Where(at => pattern.Sections().Contains(railway.Platforms[at].Section))
            ).FirstOrDefault(-1);
            if (platform < 0 || origin == target || !railway.Ways.Leads(platform, target))
            {
                throw row.Invalid(
                    destination,
                    $"cannot be reached from this {(pattern is null ? "station" : "station on this line")}",
                    "Correct the row, or remove it"
                );
            }
            waiting[platform][target] += count;
        });
        return waiting;
    }
}
