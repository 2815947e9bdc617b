using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// A station's first and last trains towards one end of a line, beside today's. Times are in seconds.
/// </summary>
internal sealed record FirstAndLast(
    string Station,
    string Line,
    string Towards,
    string Days,
    int First,
    int Last,
    string LastRunsTo,
    int? FirstToday,
    int? LastToday
)
{
    /// <summary>By the stations' names.</summary>
    public static List<FirstAndLast> Of(StoredPlan plan)
    {
        var today = (plan.PlannedOn?.Timetable ?? []).ToLookup(LineWay.Of);
        var rows = LineTable.Of(plan.Trips).SelectMany(table => Of(table, today, plan.Network));
        return [.. rows.OrderBy(row => row.Station, StringComparer.Ordinal)];
    }

    private static IEnumerable<FirstAndLast> Of(LineTable table, ILookup<LineWay, Trip> today, Network network)
    {
        var todays = Leaving(today[LineWay.Of(table.Trains[0].Trip)]);
        return from station in Leaving(table.Trains.Select(train => train.Trip))
            from days in Week.Each.GroupBy(day => (Plan: Ends(station, day), Today: Ends(todays[station.Key], day)))
            let plan = days.Key.Plan
            where plan is not null
            select new FirstAndLast(
                network.Stations[station.Key].Name,
                table.Line,
                network.Stations[table.Stations[^1]].Name,
                Week.NameOf(days.Combined()),
                plan.First,
                plan.Last,
                network.Stations[plan.LastRunsTo].Name,
                days.Key.Today?.First,
                days.Key.Today?.Last
            );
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
