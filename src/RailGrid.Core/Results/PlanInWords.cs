using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>A plan as a passenger would be told of it.</summary>
/// <param name="Services">One for each line and direction: "Line 4 northbound every 9 min from 08:04".</param>
/// <param name="Brief">Each line's headways alone, to fit a table's cell.</param>
internal sealed record PlanInWords(string[] Services, string Brief)
{
    /// <inheritdoc cref="Plan.Notes"/>
    public string[] Notes { get; init; } = [];

    /// <param name="from">Trips that leave before this are only there to fill the line.</param>
    public static PlanInWords Of(IEnumerable<Trip> trips, Network network, int from)
    {
        var services = trips
            .Where(trip => trip.Origin.Departure >= from)
            .GroupBy(
                trip => (trip.Line, trip.Direction),
                (_, own) => new Service([.. own.OrderBy(trip => trip.Origin.Departure)])
            )
            .OrderBy(service => Array.FindIndex(network.Patterns, pattern => pattern.Line == service.Line))
            .ThenBy(service => service.Line, StringComparer.Ordinal)
            .ThenBy(service => service.Trips[0].Direction)
            .ToList();
        var lines = services.GroupBy(
            service => service.Line,
            (line, own) => $"{line} {Every([.. own.SelectMany(service => service.Gaps)])}"
        );
        return new([.. services.Select(service => Describe(service, network))], string.Join(", ", lines));
    }

    /// <param name="summary">What it gains, in sentences.</param>
    public JsonObject ToJson(IEnumerable<string> summary) =>
        new()
        {
            ["services"] = Services.ToJson(),
            ["brief"] = Brief,
            ["summary"] = summary.ToJson(),
            ["notes"] = Notes.ToJson(),
        };

    private static string Describe(Service service, Network network)
    {
        var line = service.Line.StartsWith("line", StringComparison.OrdinalIgnoreCase)
            ? service.Line
            : $"Line {service.Line}";
        var name = $"{line} {Bound(service.Usual, network)}";
        var first = Clock.Short(service.Trips[0].Origin.Departure);
        var span = $"from {first} until {Clock.Short(service.Trips[^1].Origin.Departure)}";
        if (service.Trips.Any(trip => trip.Days != service.Trips[0].Days))
            return $"{name} {service.Trips.Sum(trip => trip.Days.Split().Count()):N0} times a week, {span}";
        if (service.Trips.Length == 1)
            return $"{name} once, at {first}";
        if (service.Gaps.Length == 0)
            return $"{name} {service.Trips.Length} times, {span}";
        var isEven = service.Gaps.Distinct().Count() == 1 && !service.Pauses;
        var hours = isEven ? $"from {first}" : $"{span}, {service.Trips.Length:N0} trains";
        return $"{name} {Every(service.Gaps)} {hours}";
    }

    /// <summary>By the compass where the ends have coordinates, and otherwise by where it goes.</summary>
    private static string Bound(Trip trip, Network network)
    {
        var from = network.Stations[trip.Origin.Station];
        var to = network.Stations[trip.Destination.Station];
        if (from == to)
            return $"round by {network.Stations[trip.Stops()[1].Station].Name}";
        var north = to.Latitude - from.Latitude ?? 0;
        var east = (to.Longitude - from.Longitude ?? 0) * Math.Cos(double.DegreesToRadians(from.Latitude ?? 0));
        if (north == 0 && east == 0)
            return $"to {to.Name}";
        if (Math.Abs(north) >= Math.Abs(east))
            return north > 0 ? "northbound" : "southbound";
        return east > 0 ? "eastbound" : "westbound";
    }

    private static string Every(int[] gaps)
    {
        static string Minutes(int seconds) => $"{seconds / 60.0:0.#}";
        if (gaps.Length == 0)
            return "once";
        return gaps.Min() == gaps.Max()
            ? $"every {Minutes(gaps[0])} min"
            : $"every {Minutes(gaps.Min())} to {Minutes(gaps.Max())} min";
    }

    /// <param name="Trips">In order of departure.</param>
    private sealed record Service(Trip[] Trips)
    {
        public string Line => Trips[0].Line;

        public Trip Usual => Trips.MaxBy(trip => trip.Calls.Length)!;

        /// <summary>Where most trains leave from, since some may start part of the way.</summary>
        private int[] AllGaps { get; } = GapsOf(Trips);

        /// <summary>A line that runs only in the peaks has a pause between them, which is no headway.</summary>
        public int[] Gaps => field ??= Array.FindAll(AllGaps, gap => gap <= 2 * Clock.Hour || gap == AllGaps.Min());

        public bool Pauses => Gaps.Length < AllGaps.Length;

        private static int[] GapsOf(Trip[] trips)
        {
            // A loop passes its first station twice, but leaves it once.
            var leaving = trips.SelectMany(trip => trip.Stops().SkipLast(1));
            var busiest = leaving.CountBy(call => call.Station).MaxBy(station => station.Value).Key;
            var times = leaving
                .Where(call => call.Station == busiest)
                .Select(call => call.Departure)
                .Distinct()
                .Order()
                .ToList();
            return [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        }
    }
}
