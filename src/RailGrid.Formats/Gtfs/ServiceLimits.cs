using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Limits for the planners that fit today's service, and under which a conflict-free timetable is known to exist.
/// </summary>
internal sealed class ServiceLimits
{
    public const int Step = Clock.Minute;
    public const int LongestSafetyHeadway = 120;

    /// <summary>
    /// Published times are rounded, so this share of today's trains may follow more closely than the safety headway.
    /// </summary>
    private const double Tolerated = 0.03;

    /// <summary>A line runs all day if its departures span this share of the longest-running line's.</summary>
    private const double MostOfTheDay = 0.8;

    /// <summary>Routings that a plan may have beyond those that it needs, for short turns.</summary>
    private const int SpareRoutings = 2;

    /// <summary>
    /// Where most headways are shorter than this, half a minute is too large a share of one to be the step.
    /// </summary>
    private const int FrequentHeadway = 4 * Clock.Minute;

    private const int FineStep = 10;
    private static readonly int[] SafetyHeadways = [LongestSafetyHeadway, 90, 60, 45, 30, 15, 0];
    private readonly ILookup<(string Line, int Direction), int> departures;

    /// <summary>The main lines that run most of the day, and any others that it takes to reach every station.</summary>
    private readonly List<FoundLine> backbone;
    private readonly TrackLayout layout;

    public ServiceLimits(List<FoundLine> lines, Network network, Trip[] timetable)
    {
        layout = network.Track;
        Day = BusiestDay(timetable);
        var today = Array.FindAll(timetable, trip => trip.Days.Includes(Day));
        departures = today.ToLookup(trip => (trip.Line, trip.Direction), trip => trip.Calls[0].Departure);

        var firstHour = timetable.Min(trip => trip.Calls[0].Departure) / Clock.Hour;
        var lastHour = timetable.Max(trip => trip.Calls[^1].Arrival) / Clock.Hour;
        Start = Math.Max(0, firstHour - 1) * Clock.Hour;
        End = Math.Min(Clock.Latest, (lastHour + 1) * Clock.Hour);

        backbone = Backbone(lines);
        var services = backbone.SelectMany(line => line.Patterns).Select(DeparturesOf).ToList();
        services.RemoveAll(times => times.Length == 0);
        if (services.Count == 0)
            services.Add([today[0].Calls[0].Departure]);
        FirstDeparture = RoundDown(services.Select(times => times[0]).Median());
        LastDeparture = Math.Max(FirstDeparture + Step, RoundDown(services.Select(times => times[^1]).Median()));

        var cover = Cover(lines);
        var needed = Math.Max(cover.Count, lines.Count(line => line.IsMain));
        MaxRoutings = Math.Min(lines.Count, needed + SpareRoutings);

        var following = FollowingTimes(network, today);
        var offPeak = OffPeakHeadway(services);
        var proved = FirstThatFits(cover, following, offPeak);
        IsProved = proved is not null;
        SafetyHeadway = proved?.Safety ?? 0;
        MaxHeadway = proved?.Headway ?? offPeak;
        var peak = Math.Min(PeakHeadway(services, following), MaxHeadway / 4);
        MinHeadway = Math.Clamp(RoundDown(peak), RoundUp(Math.Max(1, SafetyHeadway)), MaxHeadway);
        LeastMaxHeadway = MaxHeadway > offPeak ? MaxHeadway : 10 * Clock.Minute;
        DayStep = services.SelectMany(Gaps).Median() < FrequentHeadway ? FineStep : Step / 2;
    }

    /// <summary>The busiest day, whose service the limits fit.</summary>
    public Days Day { get; }

    public int Start { get; }

    public int End { get; }

    public int FirstDeparture { get; }

    public int LastDeparture { get; }

    public int MaxRoutings { get; }

    public int SafetyHeadway { get; }

    public int MinHeadway { get; }

    public int MaxHeadway { get; }

    /// <summary>
    /// No line's own longest headway is shorter, so that the conflict-free timetable stays within the limits.
    /// </summary>
    public int LeastMaxHeadway { get; }

    /// <summary>For <c>day.step_s</c>.</summary>
    public int DayStep { get; }

    /// <summary>A conflict-free timetable within the limits was found.</summary>
    public bool IsProved { get; }

    /// <summary>How closely all but a few of a day's trains follow each other on one track.</summary>
    public static int KeptHeadway(Network network, Trip[] day) => Kept(FollowingTimes(network, day));

    private static int Kept(List<int> following) => Math.Max(0, following.Quantile(Tolerated) ?? Clock.Hour);

    private static int RoundDown(int seconds) => seconds / Step * Step;

    private static int RoundUp(int seconds) => RoundDown(seconds + Step - 1);

    private static IEnumerable<int> Gaps(int[] times) => times.Zip(times.Skip(1), (earlier, later) => later - earlier);

    /// <summary>Monday and Friday often have extras, so they count for less, and a midweek day wins a tie.</summary>
    public static Days BusiestDay(Trip[] timetable)
    {
        double Weight(Days day) => day is Days.Mon or Days.Fri ? 0.9 : 1;
        Days[] midweekFirst = [Days.Tue, Days.Wed, Days.Thu, Days.Mon, Days.Fri, Days.Sat, Days.Sun];
        return midweekFirst.MaxBy(day => timetable.Count(trip => trip.Days.Includes(day)) * Weight(day));
    }

    /// <summary>How closely each train follows the one before it on the same track.</summary>
    private static List<int> FollowingTimes(Network network, Trip[] trips)
    {
        var occupation = new Occupation(network, trips, Recurrence.Once, Days.None);
        return [.. occupation.Successive().Select(pair => Math.Min(pair.EntryGap, pair.ExitGap))];
    }

    /// <summary>Quantiles, so that a few trains that run unusually close do not set it.</summary>
    private static int PeakHeadway(List<int[]> services, List<int> following)
    {
        var onTrack = following.Quantile(0.1) ?? Clock.Hour;
        var onLines = services.Min(times => Gaps(times).Quantile(0.05));
        return Math.Min(onTrack, onLines ?? onTrack);
    }

    /// <summary>A few lines that serve every section, greedily.</summary>
    private static List<FoundLine> Cover(List<FoundLine> lines)
    {
        var cover = new List<FoundLine>();
        var open = lines.SelectMany(line => line.Sections).ToHashSet();
        while (open.Count > 0)
        {
            cover.Add(lines.MaxBy(line => line.Sections.Count(open.Contains))!);
            open.ExceptWith(cover[^1].Sections);
        }
        return cover;
    }

    private bool Fits(List<FoundLine> lines, int safety, int headway)
    {
        Pattern[] patterns = [.. lines.SelectMany(line => line.Patterns)];
        int[] offsets = [.. Departures.Until(Step, Step, headway).Times()];
        return Phasing.Find(new Separation(patterns, safety, layout), headway, [.. patterns.Select(_ => offsets)])
            is not null;
    }

    private List<FoundLine> Backbone(List<FoundLine> lines)
    {
        int Spread(FoundLine line) =>
            line.Patterns.Min(pattern => DeparturesOf(pattern) is [var first, .., var last] ? last - first : 0);
        var longest = lines.Max(Spread);
        var allDay = lines.FindAll(line => line.IsMain && Spread(line) >= MostOfTheDay * longest);
        LineFinder.Connect(allDay, lines.Except(allDay).OrderByDescending(line => line.Calls));
        return allDay;
    }

    private int OffPeakHeadway(List<int[]> services)
    {
        // Branches served a few times a day have gaps of hours, which must not become the rule for every line.
        var mainPatterns = backbone.Where(line => line.IsMain).SelectMany(line => line.Patterns);
        var onSparsestMain = mainPatterns.Max(pattern => Gaps(DeparturesOf(pattern)).Quantile(0.75)) ?? 0;
        var overall = services.SelectMany(Gaps).Quantile(0.98) ?? Clock.Hour;
        return Math.Clamp(RoundUp(Math.Max(onSparsestMain, overall)), 10 * Clock.Minute, 2 * Clock.Hour);
    }

    /// <summary>
    /// The headways nearest to today's at which both the backbone and the cover run without conflicts.
    /// </summary>
    private (int Safety, int Headway)? FirstThatFits(List<FoundLine> cover, List<int> following, int offPeak)
    {
        var keptToday = Kept(following);

        // A longer headway costs less than a lower safety headway, up to a point: half as long again is tried before
        // each lower safety headway, and twice as long only after them all.
        var choices =
            from stretch in new[] { 1.0, 2, 4 }
            from safety in SafetyHeadways
            where safety <= keptToday
            from factor in new[] { 1, 1.5 }
            select (Safety: safety, Headway: RoundUp((int)(offPeak * stretch * factor)));
        foreach (var (safety, headway) in choices)
        {
            if (Fits(backbone, safety, headway) && Fits(cover, safety, headway))
                return (safety, headway);
        }
        return null;
    }

    private int[] DeparturesOf(Pattern pattern) => [.. departures[(pattern.Line, pattern.Direction)].Order()];
}
