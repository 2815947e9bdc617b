using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The working timetable of one line and direction: stations down, and trains across.</summary>
internal static class LinePages
{
    /// <summary>A sheet has 16,384 columns.</summary>
    private const int MostTrains = 16_000;

    public static IEnumerable<Page> Of(LineTable table, StoredPlan plan)
    {
        var stations = table.Stations.ConvertAll(station => plan.Network.Stations[station].Name);
        var line = table.Trains[0].Trip.Line;
        var onward = plan.ThroughTrains().ToLookup(train => train.From, train => train.To.Name);
        foreach (var trains in table.Trains.Chunk(MostTrains))
        {
            PageRow Heading(string label, Func<Trip, string?> cell) =>
                new([label, null, .. trains.Select(train => cell(train.Trip))], Look.Heading);
            PageRow[] headings =
            [
                new([$"{line}: {stations[0]} to {stations[^1]}"], Look.Title),
                Heading("Trip", trip => trip.Name),
                Heading("Days", trip => Week.NameOf(trip.Days)),
                Heading("Trainset", trip => plan.Trainsets.GetValueOrDefault(trip.Name)),
                .. trains.Any(train => onward.Contains(train.Trip))
                    ? [Heading("Goes on as", trip => onward[trip].FirstOrDefault())]
                    : Array.Empty<PageRow>(),
            ];
            var width = Math.Max(10, trains.Max(train => train.Trip.Name.Length) + 2);
            int[] widths = [stations.Max(name => name.Length) + 3, 5, .. trains.Select(_ => width)];
            yield return new Page(
                $"{line} to {stations[^1]}",
                widths,
                headings.Concat(Times(trains, stations, plan.Platforms))
            )
            {
                FrozenRows = headings.Length,
                FrozenColumns = 2,
            };
        }
    }

    /// <summary>A station has a row of arrivals only if some train ends or stands there.</summary>
    private static IEnumerable<PageRow> Times(
        LineTable.TrainColumn[] trains,
        List<string> stations,
        PlannedPlatforms platforms
    )
    {
        var firsts = Array.ConvertAll(trains, train => Array.FindIndex(train.Calls, call => call is not null));
        var lasts = Array.ConvertAll(trains, train => Array.FindLastIndex(train.Calls, call => call is not null));
        foreach (var (row, name) in stations.Index())
        {
            object? Arrival(LineTable.TrainColumn train, int column) =>
                train.Calls[row] is { Stops: true } call && row > firsts[column] ? new ClockTime(call.Arrival) : null;
            object? Departure(LineTable.TrainColumn train, int column) =>
                train.Calls[row] is { } call && row < lasts[column]
                    ? new Looking(new ClockTime(call.Departure), call.Stops ? Look.Plain : Look.Aside)
                    : null;

            var hasArrivals =
                lasts.Contains(row)
                || (row > 0 && trains.Any(train => train.Calls[row] is { } call && call.Arrival < call.Departure));
            if (hasArrivals)
                yield return new PageRow([name, "arr", .. trains.Select(Arrival)]);
            if (row < stations.Count - 1)
                yield return new PageRow([hasArrivals ? null : name, "dep", .. trains.Select(Departure)]);

            var assigned = Array.ConvertAll(trains, train =>
                train.Calls[row] is { } call ? platforms.Of(train.Trip, call) : null
            );
            if (assigned.Any(platform => platform is not null))
                yield return new PageRow([null, "plat", .. assigned]);
        }
        if (trains.Any(train => train.Trip.Calls.Any(call => !call.Stops)))
            yield return new PageRow(["In italics: the train passes without stopping."], Look.Aside);
    }
}
