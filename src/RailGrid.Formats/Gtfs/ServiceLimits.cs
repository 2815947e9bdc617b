using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Limits for the planners that fit today's service, and under which a conflict-free timetable is known to exist.
/// </summary>
internal sealed class ServiceLimits
{
    public const int Step = 60;
    private const int Hour = 3600;

    /// <summary>
    /// Published times are rounded, so this share of today's trains may follow more closely than the safety headway.
    /// </summary>
    private const double Tolerated = 0.03;
    private static readonly int[] SafetyHeadways = [120, 90, 60, 45, 30, 15, 0];
    private readonly ILookup<(string, int), int> departures;

    public ServiceLimits(List<FoundLine> lines, Trip[] timetable)
    {
        // Monday and Friday often have extras, so a midweek day wins a tie.
        Day = new[] { Days.Tue, Days.Wed, Days.Thu }
            .Union(Week.Each)
            .MaxBy(day => timetable.Count(trip => trip.Days.Includes(day)) * (day is Days.Mon or Days.Fri ? 0.9 : 1));
        var today = Array.FindAll(timetable, trip => trip.Days.Includes(Day));
        departures = today.ToLookup(trip => (trip.Line, trip.Direction), trip => trip.Calls[0].Departure);
        Start = Math.Max(0, timetable.Min(trip => trip.Calls[0].Departure) / Hour - 1) * Hour;
        End = Math.Min(Clock.Latest, (timetable.Max(trip => trip.Calls[^1].Arrival) / Hour + 1) * Hour);

        int Spread(FoundLine line) =>
            line.Patterns.Min(pattern => DeparturesOf(pattern) is [var first, .., var last] ? last - first : 0);
        var longest = lines.Max(Spread);
        AllDay = lines.FindAll(line => line.IsMain && Spread(line) >= 0.8 * longest);
        LineFinder.Connect(AllDay, lines.Except(AllDay).OrderByDescending(line => line.Calls));
        var running = AllDay
            .SelectMany(line => line.Patterns)
            .Select(DeparturesOf)
            .Where(times => times.Length > 0)
            .DefaultIfEmpty([today[0].Calls[0].Departure])
            .ToList();
        FirstDeparture = running.Select(times => times[0]).Median() / Step * Step;
        LastDeparture = Math.Max(FirstDeparture + Step, running.Select(times => times[^1]).Median() / Step * Step);

        var cover = Cover(lines);
        MaxRoutings = Math.Min(lines.Count, Math.Max(cover.Count, lines.Count(line => line.IsMain)) + 2);
        var gaps = running.Select(times => Gaps(times).ToList()).Where(line => line.Count > 0).ToList();
        // Branches served a few times a day have gaps of hours, which must not become the rule for every line.
        var sparsest = AllDay
            .Where(line => line.IsMain)
            .SelectMany(line => line.Patterns)
            .Max(pattern => Gaps(DeparturesOf(pattern)).Quantile(0.75))
            ?? 0;
        MaxHeadway = Math.Clamp(
            RoundUp(Math.Max(sparsest, gaps.SelectMany(line => line).Quantile(0.98) ?? Hour)),
            10 * Step,
            2 * Hour
        );

        var sections = Hop.InOrder(today)
            .GroupBy(hop => (hop.Origin, hop.Target))
            .Select(hops => hops.ToList())
            .ToList();
        var following = sections
            .SelectMany(hops =>
                hops.Zip(hops.Skip(1), (a, b) => Math.Min(b.Departure - a.Departure, b.Arrival - a.Arrival))
            )
            .ToList();
        var closest = following.Quantile(Tolerated) ?? Hour;
        var safe = SafetyHeadways.Where(headway => headway <= Math.Max(0, closest)).ToList();
        bool Fit(int safety, int headway) => Fits(AllDay, safety, headway) && Fits(cover, safety, headway);
        // A longer headway costs less than a lower safety headway, up to a point.
        var choices =
            from stretch in new[] { 1.0, 2, 4 }
            from safety in safe
            from factor in new[] { 1, 1.5 }
            select (Safety: safety, Headway: RoundUp((int)(MaxHeadway * stretch * factor)));
        var fitting = choices.FirstOrDefault(choice => Fit(choice.Safety, choice.Headway));
        IsProved = fitting != default;
        (SafetyHeadway, MaxHeadway) = IsProved ? fitting : (0, MaxHeadway);

        var shortest = gaps.Select(line => line.Quantile(0.05) ?? Hour).Append(following.Quantile(0.1) ?? Hour).Min();
        MinHeadway = Math.Clamp(
            Math.Min(shortest, MaxHeadway / 4) / Step * Step,
            RoundUp(Math.Max(1, SafetyHeadway)),
            MaxHeadway
        );
    }

    /// <summary>The busiest day, whose service the limits fit.</summary>
    public Days Day { get; }

    public int Start { get; }

    public int End { get; }

    public List<FoundLine> AllDay { get; }

    public int FirstDeparture { get; }

    public int LastDeparture { get; }

    public int MaxRoutings { get; }

    public int SafetyHeadway { get; }

    public int MinHeadway { get; }

    public int MaxHeadway { get; }

    /// <summary>A conflict-free timetable within the limits was found.</summary>
    public bool IsProved { get; }

    private static int RoundUp(int seconds) => (seconds + Step - 1) / Step * Step;

    private static IEnumerable<int> Gaps(int[] times) => times.Zip(times.Skip(1), (earlier, later) => later - earlier);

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

    private static bool Fits(List<FoundLine> lines, int safety, int headway)
    {
        Pattern[] patterns = [.. lines.SelectMany(line => line.Patterns)];
        int[] offsets = [.. Departures.Until(Step, Step, headway).Times()];
        return Phasing.Find(new Separation(patterns, safety), headway, [.. patterns.Select(_ => offsets)]) is not null;
    }

    private int[] DeparturesOf(Pattern pattern) => [.. departures[(pattern.Line, pattern.Direction)].Order()];
}
