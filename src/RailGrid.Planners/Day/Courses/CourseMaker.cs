using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Makes the courses of a day, and numbers them.</summary>
internal sealed class CourseMaker(Scenario scenario)
{
    /// <summary>An empty run that stands about for longer than this, and than it runs, is not worth having.</summary>
    private const int LongestEmptyWait = 15 * Clock.Minute;

    /// <summary>Empty runs keep within this long of the period, so that they are not the next day's business.</summary>
    private const int NightHours = 3 * Clock.Hour;

    private readonly Network network = scenario.Network;
    private readonly Dictionary<(string Line, Section Section, int Run, int Dwell), SectionTimes> known = [];

    public List<Course> Courses { get; } = [];

    public void AddTrips(Pattern pattern, TimeRange hours, int longGap)
    {
        var (passages, stops) = WayOf(pattern.TripAt(0));
        SectionTimes TimesOf(Passage passage, int call)
        {
            var run = passage.Leaves - passage.Enters;
            var isLast = call + 1 == passages.Length;
            var dwell = (isLast ? pattern.Calls[^1].Departure : passages[call + 1].Enters) - passage.Leaves;
            return stops[call] && stops[call + 1]
                ? BetweenStops(pattern, passage.Section, run, dwell)
                : new SectionTimes(run, dwell, []);
        }
        var fleet = scenario.Operating.Fleets.Of(pattern);
        var tracks = Array.ConvertAll(passages, passage => passage.Track);
        Courses.Add(
            new Course(Courses.Count, pattern, fleet, stops, tracks, [.. passages.Select(TimesOf)])
            {
                Hours = hours,
                MostHold = scenario.Get(DaySettings.MaxHold),
                LongGap = longGap,
            }
        );
    }

    /// <summary>Between every two stations where a fleet's trips begin or end, or its sets are stabled.</summary>
    public void AddEmptyRuns(Stabling stabling)
    {
        foreach (var own in Courses.GroupBy(course => course.Fleet).ToList())
        {
            var track = new FleetTrack(own.Key);
            var ends = own.SelectMany(course => new[] { course.From, course.To });
            int[] stations = [.. ends.Union(stabling.Places).Where(track.Serves).Order()];
            var ways = from start in stations from end in stations where start != end select track.Way(start, end);
            foreach (var hops in ways.OfType<EmptyHop[]>())
                AddEmptyRun(own.Key, hops, own.Min(course => course.LongGap));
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

    private void AddEmptyRun(Fleet fleet, EmptyHop[] hops, int longGap)
    {
        List<Call> calls = [new(hops[0].Track.Section.From, 0, 0)];
        foreach (var (track, seconds) in hops)
            calls.Add(new Call(track.Section.To, calls[^1].Arrival + seconds, calls[^1].Arrival + seconds));
        var pattern = new Pattern(fleet.Patterns[0].Line, 0, [.. calls]);
        var tracks = Array.ConvertAll(hops, hop => hop.Track);
        var times = Array.ConvertAll(hops, hop => new SectionTimes(hop.Seconds, 0, []));
        var mostHold = Math.Max(LongestEmptyWait, pattern.Duration());
        var latest = Math.Min(Clock.Latest - pattern.Duration() - mostHold, scenario.End + NightHours);
        Courses.Add(
            new Course(Courses.Count, pattern, fleet, [.. calls.Select(_ => true)], tracks, times)
            {
                IsEmpty = true,
                Hours = new TimeRange(Math.Max(0, scenario.Start - NightHours), latest),
                MostHold = mostHold,
                LongGap = longGap,
            }
        );
    }

    /// <summary>
    /// A rare stop pattern may have run only at night, so it takes a line's times wherever a line has them.
    /// </summary>
    private SectionTimes BetweenStops(Pattern pattern, Section section, int run, int dwell)
    {
        var lines = network.Patterns.OrderBy(line => line.Line != pattern.Line);
        if (pattern.Variant > 0 && lines.FirstOrDefault(line => line.Sections().Contains(section)) is { } whole)
        {
            var call = whole.IndexOf([section.From, section.To]);
            var next = whole.Calls[call + 1];
            run = whole.RunningTimeFrom(call);
            dwell = call + 2 < whole.Calls.Length ? next.Departure - next.Arrival : dwell;
        }
        var key = (pattern.Line, section, run, dwell);
        if (!known.ContainsKey(key))
            known[key] = new SectionTimes(run, dwell, scenario.Operating.RunningTimes.Over(pattern.Line, section));
        return known[key];
    }
}
