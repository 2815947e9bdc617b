using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The working timetable of one line and direction: stations down, and trains across.</summary>
internal static class LinePages
{
    public const string Number = "No.";
    public const string Trip = "Trip";
    public const string Days = "Days";
    public const string Trainset = "Trainset";
    public const string GoesOnAs = "Goes on as";
    public const string RunsAs = "Runs as";
    public const string Empty = "empty";
    public const string Arrivals = "arr";
    public const string Departures = "dep";
    public const string Platforms = "plat";
    public const string PassingNote = "In italics: the train passes without stopping.";

    /// <summary>A sheet has 16,384 columns.</summary>
    private const int MostTrains = 16_000;

    public static IEnumerable<Page> Of(LineTable table, StoredPlan plan, TrainNumbers numbers)
    {
        var stations = table.Stations.ConvertAll(station => plan.Network.Stations[station].Name);
        var line = table.Line;
        var title = $"{line}: {stations[0]} to {stations[^1]}";
        var onward = plan.ThroughTrains().ToLookup(train => train.From, train => train.To.Name);
        foreach (var trains in table.Trains.Chunk(MostTrains))
        {
            PageRow Heading(string label, Func<Core.Trip, string?> cell) =>
                new([label, null, .. trains.Select(train => cell(train.Trip))], Look.Heading);
            PageRow[] headings =
            [
                new(
                    [new Looking(title, Look.Title), Number, .. trains.Select(train => numbers.Of(train.Trip))],
                    Look.Heading
                ),
                Heading(Trip, trip => trip.Name),
                Heading(Days, trip => Week.NameOf(trip.Days)),
                Heading(Trainset, plan.Duties.TrainsetOf),
                .. trains.Any(train => onward.Contains(train.Trip))
                    ? [Heading(GoesOnAs, trip => onward[trip].FirstOrDefault())]
                    : Array.Empty<PageRow>(),
            ];
            var width = Math.Max(10, trains.Max(train => train.Trip.Name.Length) + 2);
            int[] widths =
            [
                Math.Max(stations.Max(name => name.Length) + 3, title.Length * 5 / 4),
                5,
                .. trains.Select(_ => width),
            ];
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

    /// <summary>A station has a row of arrivals only if some train ends, stands or passes there.</summary>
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
                train.Calls[row] is { } call
                && row > firsts[column]
                && (call.Stops || (train.Trip.IsEmptyRun && call.Arrival < call.Departure))
                    ? new Looking(new ClockTime(call.Arrival), LookOf(train, call))
                    : null;
            object? Departure(LineTable.TrainColumn train, int column) =>
                train.Calls[row] is { } call && row < lasts[column]
                    ? new Looking(new ClockTime(call.Departure), LookOf(train, call))
                    : null;

            var hasArrivals =
                lasts.Contains(row)
                || (
                    row > 0
                    && trains.Any(train =>
                        train.Calls[row] is { } call && (call.Arrival < call.Departure || !call.Stops)
                    )
                );
            if (hasArrivals)
                yield return new PageRow([name, Arrivals, .. trains.Select(Arrival)]);
            if (row < stations.Count - 1)
                yield return new PageRow([hasArrivals ? null : name, Departures, .. trains.Select(Departure)]);

            var assigned = Array.ConvertAll(trains, train =>
                train.Calls[row] is { } call ? platforms.Of(train.Trip, call) : null
            );
            if (assigned.Any(platform => platform is not null))
                yield return new PageRow([null, Platforms, .. assigned]);
        }
        if (trains.Any(train => train.Trip.IsEmptyRun))
        {
            yield return new PageRow(
                [RunsAs, null, .. trains.Select(train => train.Trip.IsEmptyRun ? Empty : null)],
                Look.Heading
            );
        }

        if (trains.Any(train => train.Trip.Calls.Any(call => !call.Stops)))
            yield return new PageRow([PassingNote], Look.Aside);
    }

    private static Look LookOf(LineTable.TrainColumn train, Call call) =>
        call.Stops && !train.Trip.IsEmptyRun ? Look.Plain : Look.Aside;
}
