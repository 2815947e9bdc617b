using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each station's first and last trains, towards each end of each line, beside today's.</summary>
internal static class FirstAndLastPage
{
    public static Page Of(StoredPlan plan, List<LineTable> lines)
    {
        string[] header =
        [
            "Station",
            "Line",
            "Towards",
            "Days",
            "First train",
            "Last train",
            "Last train runs to",
            "First today",
            "Last today",
        ];
        var today = (plan.PlannedOn?.Timetable ?? []).ToLookup(LineWay.Of);
        var rows = lines
            .SelectMany(table => Rows(table, today, plan.Network))
            .OrderBy(own => own.Station, StringComparer.Ordinal)
            .Select(own => own.Row);
        return new Page(
            "First and last trains",
            [30, 18, 30, 10, 12, 12, 30, 12, 12],
            rows.Prepend(new PageRow(header, Look.Heading))
        )
        {
            FrozenRows = 1,
        };
    }

    private static IEnumerable<(string Station, PageRow Row)> Rows(
        LineTable table,
        ILookup<LineWay, Trip> today,
        Network network
    )
    {
        var planned = Leaving(table.Trains.Select(train => train.Trip));
        var todays = Leaving(today[LineWay.Of(table.Trains[0].Trip)]);
        static ClockTime? Time(int? time) => time is { } known ? new ClockTime(known) : null;
        foreach (var station in planned)
        {
            var name = network.Stations[station.Key].Name;
            foreach (
                var days in Week
                    .Each.GroupBy(day => (Plan: Ends(station, day), Today: Ends(todays[station.Key], day)))
                    .Where(days => days.Key.Plan is not null)
            )
            {
                var (plan, now) = days.Key;
                object?[] cells =
                [
                    name,
                    table.Line,
                    network.Stations[table.Stations[^1]].Name,
                    Week.NameOf(days.Combined()),
                    Time(plan!.First),
                    Time(plan.Last),
                    network.Stations[plan.LastRunsTo].Name,
                    Time(now?.First),
                    Time(now?.Last),
                ];
                yield return (name, new PageRow(cells));
            }
        }
    }

    private static ILookup<int, (Trip Trip, int Time)> Leaving(IEnumerable<Trip> trips) =>
        trips
            .SelectMany(trip => trip.Stops().SkipLast(1), (trip, call) => (trip, call))
            .ToLookup(own => own.call.Station, own => (own.trip, own.call.Departure));

    private static Service? Ends(IEnumerable<(Trip Trip, int Time)> leaving, Days day) =>
        leaving.Where(own => own.Trip.Days.Includes(day)).OrderBy(own => own.Time).ToList() is [var first, ..] all
            ? new Service(first.Time, all[^1].Time, all[^1].Trip.Destination.Station)
            : null;

    private sealed record Service(int First, int Last, int LastRunsTo);
}
