using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Cuts the workings into runs, and numbers the platforms that they leave from.</summary>
internal sealed class RunTable
{
    private readonly Scenario scenario;
    private readonly bool isTimetabled;
    private readonly Alignment alignment;
    private readonly RunLimits limits;
    private readonly OrderedDictionary<Section, SectionPlatform> platforms = [];

    public RunTable(Scenario scenario, Working[] workings, Traction traction, bool isTimetabled)
    {
        this.scenario = scenario;
        this.isTimetabled = isTimetabled;
        alignment = new Alignment(scenario, traction);
        limits = new RunLimits(scenario, traction, isTimetabled);

        // The lines go first, so that a section's fault points at its row of lines.csv where it has one.
        var start = scenario.Start;
        var patterns = workings.Where(working => working.EndsAt >= start).Select(PatternOf).OfType<Pattern>();
        foreach (var pattern in patterns.Distinct())
            alignment.Examine(pattern);
        foreach (var (index, working) in workings.Index())
            AddRuns(index, working);
        alignment.RequireSound();
    }

    public List<SectionRun> Runs { get; } = [];

    /// <summary>Each run's departure and arrival, before any planning.</summary>
    public List<int> Times { get; } = [];

    public IEnumerable<SectionPlatform> Platforms => platforms.Values;

    private Pattern? PatternOf(Working working) =>
        scenario.Network.Find(working.Scheduled.Line, working.Scheduled.Direction);

    private void AddRuns(int index, Working working)
    {
        var start = scenario.Start;
        var end = scenario.End;
        var due = working.Scheduled.Calls;
        var pattern = PatternOf(working);
        Section[] sections = [.. due.Zip(due.Skip(1), (from, to) => new Section(from.Station, to.Station))];
        foreach (var section in sections)
            platforms.TryAdd(section, new SectionPlatform(section, working.Scheduled.Line));

        foreach (var (call, section) in sections.Index())
        {
            var from = working.Calls[call];
            var hasLeft = from.Departure < start;
            if (isTimetabled && !hasLeft && due[call].Departure >= end)
                break;

            var run = new SectionRun(
                Index: Runs.Count,
                Working: index,
                Platform: platforms.IndexOf(section),
                Onward: call + 1 < sections.Length ? platforms.IndexOf(sections[call + 1]) : SectionPlatform.None,
                IsFirst: call == 0,
                Due: due[call].Departure,
                ScheduledSeconds: due[call + 1].Arrival - due[call].Departure,
                ScheduledDwell: due[call].Departure - due[call].Arrival
            );
            if (!hasLeft)
            {
                var profile = alignment.Of(section, pattern, run.ScheduledSeconds, new(Scenario.TimetableFile));
                run = limits.Apply(run, scenario.Network.Stations[from.Station], stood: start - from.Arrival, profile);
            }
            Runs.Add(run);
            Times.AddRange(from.Departure, working.Calls[call + 1].Arrival);
        }
    }
}
