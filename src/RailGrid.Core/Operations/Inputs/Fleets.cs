namespace RailGrid.Core;

/// <summary>The trainsets that some lines share.</summary>
/// <param name="Patterns">Those of its lines, whose sections its empty runs may use.</param>
internal sealed record Fleet(
    string Name,
    Pattern[] Patterns,
    double Capacity,
    int Turnaround,
    double PerTrainMinute,
    double PerTrainset
)
{
    /// <summary>How many there are, if that is limited.</summary>
    public int? Trainsets { get; init; }

    /// <summary>The share of its capacity that is seats.</summary>
    public double Seated { get; init; } = 1;

    public Accommodation Accommodation => new(Seated * Capacity, Capacity);

    public Location Where { get; init; } = new(Settings.File);

    /// <summary>With the scenario's own trains and prices.</summary>
    public static Fleet Usual(Scenario scenario, IReadOnlyCollection<string> lines) =>
        new(
            lines.First(),
            Array.FindAll(scenario.Network.Patterns, pattern => lines.Contains(pattern.Line)),
            scenario.Get(ScenarioSettings.Capacity),
            scenario.Get(ScenarioSettings.Turnaround),
            scenario.Get(ScenarioSettings.PerTrainMinute),
            scenario.Get(ScenarioSettings.PerTrainset)
        )
        {
            Seated = Math.Min(1, scenario.Get(ScenarioSettings.Seats) / scenario.Get(ScenarioSettings.Capacity) ?? 1),
        };
}

/// <summary>Which fleet works which line.</summary>
internal sealed class Fleets
{
    private readonly Dictionary<string, Fleet> byLine = [];
    private readonly Dictionary<Section, Fleet> bySection = [];

    public Fleets(Fleet[] all)
    {
        All = all;
        foreach (var fleet in all)
        {
            foreach (var pattern in fleet.Patterns)
            {
                byLine[pattern.Line] = fleet;
                foreach (var section in pattern.Sections())
                    bySection.TryAdd(section, fleet);
            }
        }
    }

    public Fleet[] All { get; }

    /// <summary>Without <c>fleets.csv</c>.</summary>
    /// <param name="bySharedTrack">Otherwise any trainset may work any trip from the station that it is at.</param>
    public static Fleets Unlisted(Scenario scenario, bool bySharedTrack)
    {
        var groups = bySharedTrack
            ? SharingTrack(scenario.Network.Patterns, scenario.Network.Through)
            : [scenario.Network.Lines()];
        return new Fleets([.. groups.Where(lines => lines.Length > 0).Select(lines => Fleet.Usual(scenario, lines))]);
    }

    /// <summary>
    /// Lines that share a section, either way, or a through train, or are joined by lines that do. In the order of the
    /// patterns.
    /// </summary>
    /// <param name="byTrackName">They must share the same track of it.</param>
    public static List<string[]> SharingTrack(
        IReadOnlyList<Pattern> patterns,
        ThroughRunning through,
        bool byTrackName = false
    )
    {
        IEnumerable<Track> TracksOf(Pattern pattern) =>
            pattern
                .Sections()
                .Select(
                    (section, call) =>
                        new Track(section.EitherWay(), byTrackName ? pattern.Tracks?[call + 1] ?? "" : "")
                );
        var groups = new List<(HashSet<string> Lines, HashSet<Track> Sections)>();
        foreach (var line in patterns.GroupBy(pattern => pattern.Line))
        {
            HashSet<string> lines = [line.Key];
            var sections = line.SelectMany(TracksOf).ToHashSet();
            var linked = through.LinesLinkedTo(line.Key).ToList();
            foreach (
                var met in groups.FindAll(group => group.Sections.Overlaps(sections) || group.Lines.Overlaps(linked))
            )
            {
                lines.UnionWith(met.Lines);
                sections.UnionWith(met.Sections);
                groups.Remove(met);
            }
            groups.Add((lines, sections));
        }
        var names = patterns.Select(pattern => pattern.Line).Distinct().ToList();
        return
        [
            .. groups
                .Select(group => names.Where(group.Lines.Contains).ToArray())
                .OrderBy(lines => names.IndexOf(lines[0])),
        ];
    }

    public static HashSet<Section> BothWays(IEnumerable<Pattern> patterns)
    {
        var sections = patterns.SelectMany(pattern => pattern.Sections());
        return [.. sections.SelectMany(section => new[] { section, new Section(section.To, section.From) })];
    }

    public Fleet Of(Pattern pattern) => Of(pattern.Line, pattern.Calls);

    public Fleet Of(Trip trip) => Of(trip.Line, trip.Calls);

    /// <summary>A line that <c>lines.csv</c> does not have goes with the first track that it shares.</summary>
    private Fleet Of(string line, Call[] calls)
    {
        if (All.Length == 1)
            return All[0];
        if (byLine.TryGetValue(line, out var fleet))
            return fleet;
        var sections = calls.Zip(calls.Skip(1), (from, to) => new Section(from.Station, to.Station));
        return sections.Select(section => bySection.GetValueOrDefault(section)).OfType<Fleet>().FirstOrDefault(All[0]);
    }
}
