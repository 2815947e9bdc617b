using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>running_times.csv</c> from today's trips: their mean times, hour by hour. A median or a least time would drop
/// the time that today's trains lose at junctions, and every plan would gain by it.
/// </summary>
internal sealed class TodaysRunningTimes(Network network, Trip[] timetable)
{
    public Sheet Sheet()
    {
        var found = new List<(Row Row, Days Day)>();
        var alikeDays = Week.Each.GroupBy(day => string.Join(' ', TripsOn(day).Select(trip => trip.Name)));
        foreach (var days in alikeDays)
        {
            var hops = TripsOn(days.First()).SelectMany(HopsOf).ToLookup(hop => hop.Section);
            var rows = network.Patterns.SelectMany(
                (pattern, index) => pattern.Sections().SelectMany((section, call) => RowsOf(index, call, hops[section]))
            );
            var together = days.Combined();
            found.AddRange(rows.Select(row => (row, together)));
        }

        // A scenario of one date has no other days to tell apart.
        var running = timetable.Select(trip => trip.Days).Combined();
        var cells =
            from alike in found.GroupBy(own => own.Row, own => own.Day)
            let row = alike.Key
            let pattern = network.Patterns[row.Pattern]
            orderby row.Pattern, row.Call, row.Times.Start
            select new object?[]
            {
                pattern.Line,
                pattern.Direction,
                network.Stations[pattern.Calls[row.Call + 1].Station].Id,
                Clock.Short(row.Times.Start),
                Clock.Short(row.Times.End),
                row.Times.Run,
                row.Times.Dwell,
                alike.Combined() == running ? null : Week.Format(alike.Combined()),
            };
        return new Sheet(RunningTimes.Shape.File, RunningTimes.Shape.Header, [.. cells]);
    }

    private static IEnumerable<TimedHop> HopsOf(Trip trip)
    {
        var stops = trip.Stops();
        for (var call = 1; call < stops.Length; call++)
        {
            var (station, arrival, departure, _) = stops[call];
            var enters = stops[call - 1].Departure;
            int? dwell = call + 1 < stops.Length ? departure - arrival : null;
            yield return new TimedHop(
                trip.Line,
                new(stops[call - 1].Station, station),
                enters,
                arrival - enters,
                dwell
            );
        }
    }

    private static int? Mean(IEnumerable<int?> seconds) => seconds.Average() is { } mean ? (int)Math.Round(mean) : null;

    private IEnumerable<Trip> TripsOn(Days day) => timetable.Where(trip => trip.Days.Includes(day));

    /// <summary>The hours that differ from <c>lines.csv</c>, joined where they come out alike.</summary>
    private List<Row> RowsOf(int index, int call, IEnumerable<TimedHop> hops)
    {
        var pattern = network.Patterns[index];
        var next = pattern.Calls[call + 1];
        var usualDwell = next.Departure - next.Arrival;
        var rows = new List<Row>();

        // A row names a station, so a line that comes to one twice keeps the times of lines.csv there.
        if (pattern.Sections().Count(section => section.To == next.Station) > 1)
            return rows;

        // The hours travel along the line with its trains, so that a trip keeps one hour's times from end to end.
        var lag = pattern.Calls[call].Departure / Clock.Minute * Clock.Minute;
        foreach (
            var hour in hops.GroupBy(hop => Math.Floor((double)(hop.Enters - lag) / Clock.Hour))
                .OrderBy(hour => hour.Key)
        )
        {
            // A line that does not run in some hour would be no quicker than the trains that do.
            List<TimedHop> own = hour.Any(hop => hop.Line == pattern.Line)
                ? [.. hour.Where(hop => hop.Line == pattern.Line)]
                : [.. hour];
            var start = (int)hour.Key * Clock.Hour + lag;
            var run = Math.Max(1, Mean(own.Select(hop => (int?)hop.Run)) ?? 0);
            var dwell = call + 2 < pattern.Calls.Length ? Mean(own.Select(hop => hop.Dwell)) : null;
            var times = new TimesInHours(Math.Max(0, start), Math.Min(Clock.Latest, start + Clock.Hour), run, dwell);
            if (run == pattern.RunningTimeFrom(call) && (dwell ?? usualDwell) == usualDwell)
                continue;
            if (rows is [.., { Times: var last }] && last.End == start && (last.Run, last.Dwell) == (run, dwell))
                rows[^1] = new Row(index, call, last with { End = times.End });
            else
                rows.Add(new Row(index, call, times));
        }
        return rows;
    }

    /// <param name="Dwell">Null where the trip ends.</param>
    private readonly record struct TimedHop(string Line, Section Section, int Enters, int Run, int? Dwell);

    private readonly record struct Row(int Pattern, int Call, TimesInHours Times);
}
