namespace RailGrid.Core;

/// <summary>A plan's <c>hourly_trains.csv</c>: each line's trains an hour, beside today's.</summary>
internal static class HourlyTrains
{
    public static readonly TableShape Shape = new(
        "hourly_trains.csv",
        ["line", "direction", "station", "hour", "trains", "today_trains"],
        []
    );

    /// <summary>At the station that most of a line's trips leave from, so that short workings count too.</summary>
    public static Sheet Of(Network network, IEnumerable<Trip> today, IEnumerable<Trip> plan)
    {
        static IEnumerable<(LineWay Way, Call Call, bool IsPlanned)> Leaving(IEnumerable<Trip> trips, bool isPlanned) =>
            trips.SelectMany(trip => trip.Stops().SkipLast(1), (trip, call) => (LineWay.Of(trip), call, isPlanned));
        var rows =
            from line in Leaving(plan, isPlanned: true).Concat(Leaving(today, isPlanned: false)).GroupBy(own => own.Way)
            let station = line.GroupBy(own => own.Call.Station).MaxBy(calls => calls.Count())
            from hour in station.GroupBy(own => own.Call.Departure / Clock.Hour)
            select new object?[]
            {
                line.Key.Line,
                line.Key.Direction,
                network.Stations[station.Key].Id,
                hour.Key,
                hour.Count(own => own.IsPlanned),
                hour.Count(own => !own.IsPlanned),
            };
        var inOrder = rows.OrderBy(row => (string?)row[0], StringComparer.Ordinal)
            .ThenBy(row => row[1])
            .ThenBy(row => row[3]);
        return new Sheet(Shape.File, Shape.Header, inOrder);
    }
}
