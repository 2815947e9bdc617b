namespace RailGrid.Core;

/// <summary>
/// How far a timetable is a clock face. A departure repeats if its line leaves that station the same way exactly an
/// hour later.
/// </summary>
/// <param name="Departures">From all stations.</param>
internal readonly record struct HourlyRepeats(int Repeating, int Departures)
{
    public const string CountColumn = "repeating_departures";
    public const string ShareColumn = "repeating_pct";

    /// <summary>Early morning, two peaks, the hours between them and the evening.</summary>
    private const int Bands = 5;

    /// <summary>However short the day, a band is to last this many hours on average.</summary>
    private const int HoursOfABand = 3;

    public double Share => Departures == 0 ? 0 : (double)Repeating / Departures;

    public static HourlyRepeats Of(IEnumerable<Trip> trips)
    {
        var departures = 0;
        var repeating = 0;
        foreach (var line in trips.GroupBy(LineWay.Of))
        {
            var all = line.SelectMany(trip => trip.Stops().SkipLast(1), (_, call) => (call.Station, call.Departure))
                .ToList();
            var known = all.ToHashSet();
            departures += all.Count;
            repeating += all.Count(own => known.Contains((own.Station, own.Departure + Clock.Hour)));
        }
        return new HourlyRepeats(repeating, departures);
    }

    /// <summary>
    /// Whether passengers know one day's timetable by its minutes. Where trains come every few minutes nobody does.
    /// Where they are rare, fewer need repeat, since a peak's two or three trains of a kind are then most of the day's.
    /// </summary>
    public static bool IsClockFace(IReadOnlyList<Trip> trips)
    {
        var gaps =
            from line in trips.GroupBy(trip => (LineWay.Of(trip), trip.Origin.Station))
            let times = line.Select(trip => trip.Origin.Departure).Order().ToList()
            from gap in times.Zip(times.Skip(1), (earlier, later) => later - earlier)
            orderby gap
            select gap;
        var sorted = gaps.ToList();
        return (sorted.ElementAtOrDefault(sorted.Count / 2) / Clock.Minute, Of(trips).Share)
            is
                (>= 10, >= 2.0 / 3)
                or
                (>= 20, >= 1.0 / 3);
    }

    /// <summary>
    /// The share that must repeat under <c>day.clock_face</c>: today's if that is one, and else what a few bands have,
    /// each of which ends with an hour that does not.
    /// </summary>
    public static double LeastShare(Scenario scenario)
    {
        var today = TodayInPeriod(scenario);
        if (IsClockFace(today))
            return Of(today).Share;

        var first = scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        var hours = (double)((scenario.Get(DaySettings.LastDeparture) ?? scenario.End) - first) / Clock.Hour;
        var bands = Math.Clamp(hours / HoursOfABand, 1.5, Bands);
        return Math.Max(Of(today).Share, hours > bands ? 1 - bands / hours : 0);
    }

    public static Trip[] TodayInPeriod(Scenario scenario) =>
        Array.FindAll(scenario.Today(), trip => scenario.Period.Contains(trip.Origin.Departure));
}
