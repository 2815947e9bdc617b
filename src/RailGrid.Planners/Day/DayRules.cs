using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A difference of departure times, ours less that of a train of another pattern, that is not allowed.
/// </summary>
internal readonly record struct Rival(int Other, TimeRange Forbidden);

/// <summary>The patterns that may run, the grid that their departures lie on, and the limits on them.</summary>
internal sealed class DayRules
{
    public DayRules(Scenario scenario)
    {
        var extra = Named(scenario, DaySettings.ExtraLines) ?? [];
        var main = Named(scenario, DaySettings.Lines) ?? [.. scenario.Network.Lines().Except(extra)];
        var patternsOf = scenario.Network.Patterns.ToLookup(pattern => pattern.Line);
        Patterns = [.. main.Concat(extra).SelectMany(line => patternsOf[line])];
        Mains = Patterns.Count(pattern => main.Contains(pattern.Line));

        Step = scenario.Get(DaySettings.Step);
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        MinGap = (Math.Max(scenario.Get(DaySettings.MinHeadway), safety) + Step - 1) / Step * Step;
        MaxGap = scenario.Get(DaySettings.MaxHeadway) / Step * Step;
        First = scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        Earliest = Ceiling(scenario.Start);
        Latest = Floor(scenario.End);
        Last = Ceiling(DayLimits.LastDeparture(scenario));
        DayLimits.RefuseContradictions(scenario, this, main, extra);

        Separation = new Separation(Patterns, safety);
        Rivals = [.. Patterns.Select((_, pattern) => RivalsOf(pattern).ToArray())];
        Opposite = [.. Patterns.Select(OppositeOf)];
        Turnaround = scenario.Get(ScenarioSettings.Turnaround);

        var heads = Enumerable.Range(0, Patterns.Length).Select(FindHead).ToList();
        Heads = [.. heads.Select(found => found.Head)];
        Offsets = [.. heads.Select(found => found.Offset)];
        Families = [.. Heads.Select(FamilyOf)];
        Constraints = [new AllDayService(this)];
    }

    /// <summary>Those of <c>day.lines</c> first.</summary>
    public Pattern[] Patterns { get; }

    /// <summary>How many patterns must run all day.</summary>
    public int Mains { get; }

    public int Step { get; }

    /// <summary>
    /// Each main pattern has a train at or before <see cref="First"/>, and one at or after <see cref="Last"/>.
    /// </summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>No train leaves outside the period.</summary>
    public int Earliest { get; }

    public int Latest { get; }

    public int MinGap { get; }

    public int MaxGap { get; }

    public int Turnaround { get; }

    public Separation Separation { get; }

    /// <summary>By pattern: all that its trains must keep clear of, its own least headway included.</summary>
    public Rival[][] Rivals { get; }

    /// <summary>What a draft must keep beside those separations. The cheapest to test come first.</summary>
    public IDraftConstraint[] Constraints { get; }

    /// <summary>The same line the other way, or -1.</summary>
    public int[] Opposite { get; }

    /// <summary>By pattern: the main pattern that it is a short turn of, or itself.</summary>
    public int[] Heads { get; }

    /// <summary>By pattern: a train that leaves at t is on the path of its head's train of t − offset.</summary>
    public int[] Offsets { get; }

    /// <summary>By pattern: all with the same head, the head first.</summary>
    public int[][] Families { get; }

    public int Floor(int time) => First + (int)Math.Floor((double)(time - First) / Step) * Step;

    public int Ceiling(int time) => Floor(time + Step - 1);

    public int Nearest(int time) => Floor(time + Step / 2);

    public Trip[] Trips(int[] genes) => [.. Departures(genes).Select(trip => Patterns[trip.Pattern].TripAt(trip.Time))];

    /// <summary>In the order of the trips' names.</summary>
    public Departure[] Departures(int[] genes)
    {
        var departures = new List<Departure>();
        foreach (var pattern in Enumerable.Range(0, Patterns.Length).OrderBy(pattern => Separation.NameRank[pattern]))
        {
            foreach (var time in Chromosome.Times(genes, pattern))
                departures.Add(new Departure(pattern, time));
        }
        return [.. departures];
    }

    private static string[]? Named(Scenario scenario, Setting<string[]?> setting)
    {
        var names = scenario.Get(setting)?.Distinct().ToArray();
        var known = scenario.Network.Lines();
        if (names?.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                scenario.Settings.Where(setting),
                $"{setting.Key} has '{unknown}', which is not in lines.csv",
                Spelling.Suggest(unknown, known)
            );
        }
        return names;
    }

    private IEnumerable<Rival> RivalsOf(int pattern)
    {
        var length = Latest - Earliest;
        for (var other = 0; other < Patterns.Length; other++)
        {
            foreach (var range in Separation.Forbidden(pattern, other))
            {
                // A plan is run day after day, so in a long period its last trains can meet its first.
                var repeats = Separation
                    .OnOtherDays(range)
                    .Where(repeat => repeat.From <= length && repeat.To >= -length);
                foreach (var forbidden in repeats.Prepend(range))
                    yield return new Rival(other, forbidden);
            }
            if (other == pattern)
                yield return new Rival(other, new TimeRange(1 - MinGap, MinGap - 1));
        }
    }

    private int OppositeOf(Pattern pattern) =>
        Array.FindIndex(Patterns, other => other.Line == pattern.Line && other != pattern);

    private int[] FamilyOf(int head) =>
        [.. Enumerable.Range(0, Patterns.Length).Where(member => Heads[member] == head)];

    private (int Head, int Offset) FindHead(int pattern)
    {
        if (pattern < Mains)
            return (pattern, 0);
        for (var head = 0; head < Mains; head++)
        {
            var at = Patterns[head].IndexOf(Patterns[pattern].Stations());
            if (at >= 0)
                return (head, Patterns[head].Calls[at].Departure);
        }
        return (pattern, 0);
    }
}
