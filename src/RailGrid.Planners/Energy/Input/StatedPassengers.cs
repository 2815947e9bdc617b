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
        var underWay = TrainsUnderWay(railway);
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
                    $"is not under way at {ScenarioSettings.Start.Named}",
                    $"Name a train of {PlannerTables.StatedTrains.File} or a trip of {Scenario.TimetableFile} "
                        + "that has left its first station"
                );
            }
            var platform = IsStillRunning(run, railway) ? run.Platform : run.Onward;
            if (count > 0 && !railway.Ways.Leads(platform, target))
                throw row.Invalid(destination, "cannot be reached from this train", "Correct it, or remove the row");
            stated.TryAdd(run.Working, new Riders(run.Working, new double[network.Stations.Length], Alighted: 0));
            var onBoard = stated[run.Working].ByDestination;
            onBoard[target] += count;
            if (onBoard.Sum() > capacity)
            {
                throw row.Invalid(
                    train,
                    $"now holds more than {ScenarioSettings.Capacity.Named} = {capacity}",
                    "Correct the passengers, or the capacity"
                );
            }
        });
        return [.. estimated.Riding.Where(riders => !stated.ContainsKey(riders.Working)), .. stated.Values];
    }

    /// <summary>By name, each with the last run that it has begun.</summary>
    private static Dictionary<string, SectionRun> TrainsUnderWay(Railway railway)
    {
        var begun = railway.Runs.Where(run => !run.IsPlanned);
        return Railway
            .ByTrip(begun)
            .Select(trip => trip[^1])
            .Where(run => run.Onward != SectionPlatform.None || IsStillRunning(run, railway))
            .ToDictionary(run => railway.WorkingOf(run).Train);
    }

    private static bool IsStillRunning(SectionRun run, Railway railway) =>
        railway.Initial[run.Arrival] >= railway.Start;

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
            if (named.Add(origin))
            {
                foreach (var cleared in railway.Ways.PlatformsAt[origin])
                    Array.Clear(waiting[cleared]);
            }
            if (count == 0)
                return;

            var platform = PlatformFor(origin, target, pattern, railway);
            if (platform == SectionPlatform.None || origin == target || !railway.Ways.Leads(platform, target))
            {
                var place = pattern is null ? "station" : "station on this line";
                throw row.Invalid(destination, $"cannot be reached from this {place}", "Correct the row, or remove it");
            }
            waiting[platform][target] += count;
        });
        return waiting;
    }

    /// <summary>That of the line, if one is named, or else that of the quickest way.</summary>
    private static int PlatformFor(int origin, int destination, Pattern? pattern, Railway railway)
    {
        if (pattern is null)
            return railway.Ways.Entering(origin).To[destination].FirstOrDefault(SectionPlatform.None);
        bool IsOnLine(int platform) => pattern.Sections().Contains(railway.Platforms[platform].Section);
        return railway.Ways.PlatformsAt[origin].FirstOrDefault(IsOnLine, SectionPlatform.None);
    }
}
