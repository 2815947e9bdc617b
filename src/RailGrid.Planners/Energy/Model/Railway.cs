using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// All that no decision changes: runs, platforms, rules and demand. A plan for it is a list of whole numbers: each
/// run's departure and arrival, then the splitting rates in thousandths.
/// </summary>
internal sealed class Railway
{
    /// <summary>Nobody waits longer than this after the period for a train that runs only now and then.</summary>
    private const int LongestWait = 1800;
    private readonly OrderedDictionary<Section, Platform> platforms = [];

    public Railway(Scenario scenario)
    {
        scenario.Settings.RequireOrder(EnergySettings.MinDwell, EnergySettings.MaxDwell);
        Scenario = scenario;
        Start = scenario.Start;
        End = scenario.End;
        Traction = new Traction(scenario.Settings);
        IsTimetabled = scenario.Timetable.Length > 0;
        Since = IsTimetabled ? Start - scenario.Get(EnergySettings.WarmUp) : Start;
        Workings = IsTimetabled ? Energy.Workings.FromTimetable(scenario, Since) : Energy.Workings.FromLines(scenario);
        var times = new List<int>();
        Runs = ListRuns(times);
        if (!Array.Exists(Runs, run => run.Stretch is not null))
        {
            throw new InputException(
                new(Settings.File),
                $"no train leaves between {Clock.Short(Start)} and {Clock.Short(End)}",
                "Check period.start, period.end and period.day"
            );
        }

        Platforms = [.. platforms.Values];
        Ways = new Ways(
            scenario,
            Platforms,
            Workings.Where(working => working.Calls[^1].Arrival >= Start).Select(working => working.Scheduled.Calls)
        );
        Splits = new Splits(this, times);
        Initial = [.. times, .. new int[Splits.Count]];
        Ahead = new Run?[Runs.Length];
        foreach (
            var queue in Runs.OrderBy(run => run.Stretch is null ? (0, Initial[run.Departure]) : (1, run.Due))
                .ThenBy(run => Workings[run.Working].Scheduled.Name, StringComparer.Ordinal)
                .GroupBy(run => run.Platform)
        )
        {
            foreach (var (leader, follower) in queue.Zip(queue.Skip(1)))
                Ahead[follower.Index] = leader;
        }
        Gaps = [.. Rules.Of(this)];
        Inflows = new Inflows(this);
        var later = scenario
            .Today()
            .Select(trip => trip.Stops())
            .SelectMany(calls => calls.Zip(calls.Skip(1)))
            .Where(run => run.First.Departure >= End)
            .ToLookup(run => new Section(run.First.Station, run.Second.Station), run => run.First.Departure);
        Resumes = Array.ConvertAll(Platforms, platform =>
            Math.Min(End + LongestWait, later[platform.Section].DefaultIfEmpty(End).Min())
        );
    }

    public Scenario Scenario { get; }

    /// <summary>When the trains and passengers that make up the starting state begin.</summary>
    public int Since { get; }

    public int Start { get; }

    public int End { get; }

    /// <summary>The trips are today's, and go on after the period. Otherwise they all end within it (45).</summary>
    public bool IsTimetabled { get; }

    public Traction Traction { get; }

    public Working[] Workings { get; }

    /// <summary>Trip by trip, in order.</summary>
    public Run[] Runs { get; }

    /// <summary>For each run, the one before it at its platform. Trains keep their order (A.2).</summary>
    public Run?[] Ahead { get; }

    public Platform[] Platforms { get; }

    /// <summary>Each platform's first departure after the period, or the period's end if it has none.</summary>
    public int[] Resumes { get; }

    public Ways Ways { get; }

    public Splits Splits { get; }

    public Gap[] Gaps { get; }

    public Inflows Inflows { get; }

    /// <summary>The schedule as a plan, with everyone on their quickest way. It may break rules.</summary>
    public int[] Initial { get; }

    public Section SectionOf(Run run) => Platforms[run.Platform].Section;

    public string Describe(Run run) =>
        $"{Workings[run.Working].Scheduled.Name} from {Scenario.Network.Describe(SectionOf(run))}";

    private Run[] ListRuns(List<int> times)
    {
        var runs = new List<Run>();
        var alignment = new Alignment(Scenario, Traction);
        var network = Scenario.Network;
        var limits = new RunLimits(Scenario, Traction, IsTimetabled);
        foreach (
            var pattern in Workings
                .Where(working => working.Calls[^1].Arrival >= Start)
                .Select(working => network.Find(working.Scheduled.Line, working.Scheduled.Direction))
                .OfType<Pattern>()
                .Distinct()
        )
        {
            alignment.Examine(pattern);
        }
        foreach (var (index, (trip, calls, _, _, _)) in Workings.Index())
        {
            var due = trip.Calls;
            var pattern = network.Find(trip.Line, trip.Direction);
            Section[] sections = [.. due.Zip(due.Skip(1), (from, to) => new Section(from.Station, to.Station))];
            foreach (var section in sections)
                platforms.TryAdd(section, new Platform(section, trip.Line));
            for (
                var call = 0;
                call < sections.Length && (!IsTimetabled || due[call].Departure < End || calls[call].Departure < Start);
                call++
            )
            {
                var run = new Run(
                    runs.Count,
                    index,
                    platforms.IndexOf(sections[call]),
                    call + 1 < sections.Length ? platforms.IndexOf(sections[call + 1]) : -1,
                    call == 0,
                    due[call].Departure,
                    due[call + 1].Arrival - due[call].Departure,
                    due[call].Departure - due[call].Arrival
                );
                runs.Add(
                    calls[call].Departure < Start
                        ? run
                        : limits.Apply(
                            run,
                            network.Stations[calls[call].Station],
                            Start - calls[call].Arrival,
                            alignment.Of(sections[call], pattern, run.ScheduledSeconds, new(Scenario.TimetableFile))
                        )
                );
                times.AddRange(calls[call].Departure, calls[call + 1].Arrival);
            }
        }
        alignment.RequireSound();
        return [.. runs];
    }
}
