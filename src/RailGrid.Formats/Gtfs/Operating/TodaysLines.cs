using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Each line's own hours, headways and days, from today's timetable: <c>line_limits.csv</c>, and which lines run all
/// day.
/// </summary>
internal sealed class TodaysLines
{
    /// <summary>
    /// A line runs all day if it has no longer pause than this, for half as long as the longest-running line.
    /// </summary>
    public const int LongestPause = 2 * Clock.Hour;

    private readonly ServiceLimits limits;
    private readonly List<FoundLine> lines;
    private readonly Dictionary<(string Line, Days Day), LineDay> days = [];

    public TodaysLines(List<FoundLine> lines, Trip[] timetable, ServiceLimits limits)
    {
        this.lines = lines;
        this.limits = limits;
        var tripsOf = timetable.ToLookup(trip => trip.Line);
        foreach (var day in Week.Each)
        {
            var running = lines
                .Select(line => (Line: line, Trips: tripsOf[line.Name].Where(trip => trip.Days.Includes(day)).ToList()))
                .Where(line => line.Trips.Count > 0);
            var departures = running.ToDictionary(
                line => line.Line.Name,
                line => Array.ConvertAll(line.Line.Patterns, pattern => WholeTrips(pattern, line.Trips))
            );
            var longest = departures.Values.Max(ways => (int?)HoursOf(ways).Seconds) ?? 0;
            foreach (var (line, ways) in departures)
                days[(line, day)] = new LineDay(ways, HoursOf(ways), IsAllDay(ways, longest));
        }

        // A line that is all-day on some of its days only is an extra line, with limits that make it run on those.
        bool AlwaysRuns(FoundLine line) =>
            On(line, limits.Day) is not null && Week.Each.All(day => On(line, day)?.IsAllDay != false);
        Main = lines.FindAll(AlwaysRuns);
        if (Main.Count == 0)
            Main = [lines.MaxBy(line => On(line, limits.Day)?.Hours.Seconds ?? int.MinValue)!];
    }

    /// <summary>For <c>day.lines</c>.</summary>
    public List<FoundLine> Main { get; }

    /// <summary>
    /// A gap that a plan may have where today's is of some seconds: half as long again, by five minutes at most.
    /// </summary>
    public static int Relaxed(int seconds)
    {
        const int Leeway = 5 * Clock.Minute;
        var longer = Math.Max(Leeway, seconds + Math.Min(Leeway, seconds / 2));
        return (longer + Clock.Minute - 1) / Clock.Minute * Clock.Minute;
    }

    /// <summary>
    /// From when all its directions have begun until the first has ended. Null if it is not held to hours on that day.
    /// </summary>
    public TimeRange? HoursOn(FoundLine line, Days day)
    {
        if (On(line, day) is not { Hours.IsEmpty: false } own || !(own.IsAllDay || Main.Contains(line)))
            return null;
        var first = (own.Hours.From + limits.DayStep - 1) / limits.DayStep * limits.DayStep;
        return new TimeRange(first, Math.Max(first, own.Hours.To / limits.DayStep * limits.DayStep));
    }

    /// <summary>
    /// A row for each set of days on which a line runs alike, and none for those on which it does not run.
    /// </summary>
    public Sheet Sheet()
    {
        var rows =
            from line in lines
            from alike in Week.Each.Where(day => On(line, day) is not null).GroupBy(day => LimitsOn(line, day))
            let hours = alike.Key.Hours
            select new object?[]
            {
                line.Name,
                Time(hours?.From),
                Time(hours?.To),
                alike.Key.MinHeadway,
                alike.Key.MaxHeadway,
                Week.Format(alike.Combined()),
            };
        return new Sheet(LineLimits.Shape.File, LineLimits.Shape.Header, rows);
    }

    private static string? Time(int? time) => time is { } known ? Clock.Short(known) : null;

    private static int[] WholeTrips(Pattern pattern, List<Trip> trips) =>
        [
            .. trips
                .Where(trip => trip.Direction == pattern.Direction && pattern.IsRunBy(trip))
                .Select(trip => trip.Origin.Departure)
                .Order(),
        ];

    private static IEnumerable<int> Gaps(int[][] ways) =>
        ways.SelectMany(times => times.Zip(times.Skip(1), (earlier, later) => later - earlier));

    private static TimeRange HoursOf(int[][] ways) =>
        ways.Any(times => times.Length == 0)
            ? new TimeRange(0, -1)
            : new TimeRange(ways.Max(times => times[0]), ways.Min(times => times[^1]));

    private static bool IsAllDay(int[][] ways, int longestHours) =>
        HoursOf(ways).Seconds > 0
        && 2 * HoursOf(ways).Seconds >= longestHours
        && Gaps(ways).All(gap => gap <= LongestPause);

    private LineDay? On(FoundLine line, Days day) => days.GetValueOrDefault((line.Name, day));

    private (TimeRange? Hours, int? MinHeadway, int? MaxHeadway) LimitsOn(FoundLine line, Days day)
    {
        var gaps = Gaps(On(line, day)?.Ways ?? []).DefaultIfEmpty(limits.MaxHeadway).ToList();
        var hours = HoursOn(line, day);
        var longest = Math.Clamp(Relaxed(gaps.Max()), limits.LeastMaxHeadway, Clock.Day);
        // A gap below the safety headway is a conflict, and no headway to keep.
        var shortest = gaps.Where(gap => gap >= Math.Max(1, limits.SafetyHeadway)).Min(gap => (int?)gap);
        return (hours, shortest < limits.MinHeadway ? shortest : null, hours is null ? null : longest);
    }

    /// <param name="Ways">By direction: the departures of the trips that run all of it.</param>
    private sealed record LineDay(int[][] Ways, TimeRange Hours, bool IsAllDay);
}
