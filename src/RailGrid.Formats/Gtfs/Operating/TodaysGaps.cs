using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>standards.csv</c> from today's timetable: for each line and time of day, a little more than its longest gap then.
/// </summary>
internal sealed class TodaysGaps(Network network, Trip[] timetable, TodaysLines todaysLines, ServiceLimits limits)
{
    public Sheet Sheet(List<FoundLine> lines)
    {
        var bands = new List<(Band Band, Days Day)>();
        foreach (var day in Week.Each)
        {
            var trips = Array.FindAll(timetable, trip => trip.Days.Includes(day));
            var span = new ServiceSpan(network, trips);
            foreach (var (line, starts) in HoursWithStandards(lines, day, trips))
                bands.AddRange(BandsOf(line, starts, day, span).Select(band => (band, day)));
        }
        var rows =
            from alike in bands.GroupBy(found => found.Band, found => found.Day)
            let days = alike.Combined()
            orderby lines.FindIndex(line => line.Name == alike.Key.Line), days.Split().First(), days, alike.Key.Start
            select new object?[]
            {
                alike.Key.Line,
                Clock.Short(alike.Key.Start),
                Clock.Short(alike.Key.End),
                Week.Format(days),
                alike.Key.MaxGap,
                null,
            };
        return new Sheet(Standard.Shape.File, ["line", "start", "end", "days", "max_gap_s", "max_load_pct"], rows);
    }

    /// <summary>
    /// Each line with the starts of those hours. A short turn or an express needs none, except in the hours in which it
    /// alone serves some station, as a night line does.
    /// </summary>
    private IEnumerable<(FoundLine Line, List<int> Starts)> HoursWithStandards(
        List<FoundLine> lines,
        Days day,
        Trip[] trips
    )
    {
        var served = new HashSet<(int Station, int Start)>();
        var leaving = trips.ToLookup(trip => trip.Line, trip => trip.Origin.Departure / Clock.Hour * Clock.Hour);
        foreach (var line in lines.OrderByDescending(line => (todaysLines.HoursOn(line, day) is not null, line.Calls)))
        {
            var stations = line.Patterns.SelectMany(pattern => pattern.Stations()).ToList();
            var runsAllDay = line.IsMain && todaysLines.HoursOn(line, day) is not null;
            bool IsNeeded(int start) => runsAllDay || stations.Exists(station => !served.Contains((station, start)));
            var starts = leaving[line.Name].Distinct().Where(IsNeeded).Order().ToList();
            served.UnionWith(starts.SelectMany(start => stations.Select(station => (station, start))));
            yield return (line, starts);
        }
    }

    /// <summary>Hour by hour while the line runs, joining hours that come out alike.</summary>
    private List<Band> BandsOf(FoundLine line, List<int> starts, Days day, ServiceSpan span)
    {
        var hours = todaysLines.HoursOn(line, day) ?? new TimeRange(limits.FirstDeparture, limits.LastDeparture);
        var sections = line.Patterns.SelectMany(pattern => pattern.Sections()).Distinct();
        var times = sections.ToDictionary(
            section => section,
            section => span.Over(section).Select(hop => hop.Departure).ToArray()
        );
        int LongestGap(int start, int end)
        {
            var standard = new Standard(line.Name, start, end, day, null, null, new Location(Standard.Shape.File));
            return line
                .Patterns.SelectMany(pattern => GapLimit.Of(standard, pattern, hours))
                .Max(limit => limit.LongestGap(times[limit.Section]).Seconds);
        }

        var bands = new List<Band>();
        foreach (var start in starts)
        {
            var end = start + Clock.Hour;
            var gap = LongestGap(start, end);
            if (gap == 0 || gap > TodaysLines.LongestPause)
                continue;

            // Before a section's first train and after its last, a longer band counts a longer wait.
            var maxGap = TodaysLines.Relaxed(gap);
            if (
                bands is [.., var last]
                && last.End == start
                && last.MaxGap == maxGap
                && LongestGap(last.Start, end) <= maxGap
            )
            {
                bands[^1] = last with { End = end };
            }
            else
            {
                bands.Add(new Band(line.Name, start, end, maxGap));
            }
        }
        return bands;
    }

    private readonly record struct Band(string Line, int Start, int End, int MaxGap);
}
