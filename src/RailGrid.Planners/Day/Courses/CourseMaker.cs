using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Makes the courses of a day, and numbers them.</summary>
internal sealed class CourseMaker(Scenario scenario, Rings rings)
{
    /// <summary>An empty run that stands about for longer than this, and than it runs, is not worth having.</summary>
    private const int LongestEmptyWait = 15 * Clock.Minute;

    /// <summary>Empty runs keep within this long of the period, so that they are not the next day's business.</summary>
    private const int NightHours = 3 * Clock.Hour;

    public static readonly TimeRange Never = new(0, -1);

    private readonly Network network = scenario.Network;
    private readonly Dictionary<(string Line, Section Section, int Run, int Dwell), SectionTimes[]> known = [];

    public List<Course> Courses { get; } = [];

    public Course Add(Course course)
    {
        Courses.Add(course with { Id = Courses.Count });
        return Courses[^1];
    }

    /// <summary>It has no number until it is added.</summary>
    public Course OfTrips(Pattern pattern, TimeRange hours, int longGap)
    {
        var trip = pattern.TripAt(0);
        var (passages, stops) = WayOf(trip);
        var times = Array.ConvertAll(passages, passage => new SectionTimes(
            passage.Leaves - passage.Enters,
            passage.DrawsOut - passage.Leaves,
            []
        ));
        var calls = Enumerable.Range(0, stops.Length).Where(call => stops[call]).ToList();
        foreach (var (from, to) in calls.Zip(calls.Skip(1)))
            BetweenStops(pattern, passages[from..to]).CopyTo(times, from);

        var way = LineWay.Of(pattern);
        return new Course(
            -1,
            pattern,
            scenario.Operating.Fleets.Of(pattern),
            stops,
            Array.ConvertAll(passages, passage => passage.Track),
            times
        )
        {
            Origin = rings.Leaving(way, passages[0].Section.From),
            Destination = rings.Reaching(way, passages[^1].Section.To),
            Hours = hours,
            MostHold = scenario.Get(DaySettings.MaxHold),
            LongGap = longGap,
        };
    }

    /// <summary>Between every two ends of a fleet's trips, and the stations where its sets are stabled.</summary>
    /// <param name="running">The courses that a day may have trains on.</param>
    public void AddEmptyRuns(Stabling stabling, IEnumerable<Course> running)
    {
        foreach (var own in running.GroupBy(course => course.Fleet).ToList())
        {
            var track = new FleetTrack(own.Key);
            var ofTrips = own.SelectMany(course => new[] { course.Origin, course.Destination });
            End[] ends =
            [
                .. ofTrips
                    .Union(stabling.Places.Select(place => new End(place)))
                    .Where(end => track.Serves(end.Station))
                    .OrderBy(end => (end.Station, end.Ring)),
            ];
            foreach (var (start, end) in ends.SelectMany(_ => ends, (start, end) => (start, end)))
            {
                if (track.Way(start.Station, end.Station) is [_, ..] hops)
                {
                    Add(
                        OfEmptyRuns(own.Key, hops) with
                        {
                            Origin = start,
                            Destination = end,
                            LongGap = own.Min(course => course.LongGap),
                        }
                    );
                }
            }
        }
    }

    /// <summary>The sections that a trip passes over, and by call whether it stops.</summary>
    public (Passage[] Passages, bool[] Stops) WayOf(Trip trip)
    {
        Passage[] passages = [.. network.Track.PassagesOf(trip)];
        var stops = new bool[passages.Length + 1];
        stops[0] = trip.Calls[0].Stops;
        var next = 1;
        foreach (var (call, passage) in passages.Index())
        {
            if (passage.Section.To != trip.Calls[next].Station)
                continue;
            stops[call + 1] = trip.Calls[next].Stops;
            next++;
        }
        return (passages, stops);
    }

    private Course OfEmptyRuns(Fleet fleet, EmptyHop[] hops)
    {
        List<Call> calls = [new(hops[0].Track.Section.From, 0, 0)];
        foreach (var (track, seconds) in hops)
            calls.Add(new Call(track.Section.To, calls[^1].Arrival + seconds, calls[^1].Arrival + seconds));
        var pattern = new Pattern(fleet.Patterns[0].Line, 0, [.. calls])
        {
            Tracks = ["", .. hops.Select(hop => hop.Track.Name)],
        };
        var (passages, stops) = WayOf(pattern.TripAt(0));
        var times = Array.ConvertAll(passages, passage => new SectionTimes(passage.Leaves - passage.Enters, 0, []));
        var mostHold = Math.Max(LongestEmptyWait, pattern.Duration());
        var latest = Math.Min(Clock.Latest - pattern.Duration() - mostHold, scenario.End + NightHours);
        return new Course(-1, pattern, fleet, stops, Array.ConvertAll(passages, passage => passage.Track), times)
        {
            IsEmpty = true,
            Hours = new TimeRange(Math.Max(0, scenario.Start - NightHours), latest),
            MostHold = mostHold,
        };
    }

    /// <summary>
    /// For the sections from one stop to the next. A rare stop pattern may have run only at night, so it takes a line's
    /// times wherever a line has them.
    /// </summary>
    private SectionTimes[] BetweenStops(Pattern pattern, Passage[] passages)
    {
        var section = new Section(passages[0].Section.From, passages[^1].Section.To);
        var run = passages[^1].Leaves - passages[0].Enters;
        var dwell = passages[^1].DrawsOut - passages[^1].Leaves;
        var lines = network.Patterns.OrderBy(line => line.Line != pattern.Line);
        if (pattern.Variant > 0 && lines.FirstOrDefault(line => line.Sections().Contains(section)) is { } whole)
        {
            var call = whole.IndexOf([section.From, section.To]);
            var next = whole.Calls[call + 1];
            run = whole.RunningTimeFrom(call);
            dwell = call + 2 < whole.Calls.Length ? next.Departure - next.Arrival : dwell;
        }

        var key = (pattern.Line, section, run, dwell);
        if (known.GetValueOrDefault(key)?.Length != passages.Length)
            known[key] = SharedOut(passages, run, dwell, scenario.Operating.RunningTimes.Over(pattern.Line, section));
        return known[key];
    }

    /// <summary>Each hour's running time is shared among the sections as the checker shares it.</summary>
    private SectionTimes[] SharedOut(Passage[] passages, int run, int dwell, TimesInHours[] hours)
    {
        if (passages.Length == 1)
            return [new SectionTimes(run, dwell, hours)];

        int Share(int seconds, int section)
        {
            Call[] ends = [new(passages[0].Section.From, 0, 0), new(passages[^1].Section.To, seconds, seconds)];
            var own = network.Track.PassagesOf(passages[0].Trip with { Calls = ends, Tracks = null });
            var passage = own.Count == passages.Length ? own[section] : passages[section];
            return passage.Leaves - passage.Enters;
        }
        SectionTimes TimesOf(int section)
        {
            var isLast = section == passages.Length - 1;
            TimesInHours Part(TimesInHours own) =>
                own with
                {
                    Run = Share(own.Run ?? run, section),
                    Dwell = isLast ? own.Dwell : 0,
                };
            return new SectionTimes(Share(run, section), isLast ? dwell : 0, Array.ConvertAll(hours, Part));
        }
        return [.. Enumerable.Range(0, passages.Length).Select(TimesOf)];
    }
}
