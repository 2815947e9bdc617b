using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// All that no decision changes: runs, platforms, constraints and demand. A plan for it is a list of whole numbers:
/// each run's departure and arrival, then the splitting rates in thousandths. A number's index is its <i>place</i>.
/// </summary>
internal sealed class Railway
{
    /// <summary>Nobody waits longer than this after the period for a train that runs only now and then.</summary>
    private const int LongestWait = 1800;

    /// <param name="rejoins">Plans must fit into the rest of today's timetable, if there is one.</param>
    public Railway(Scenario scenario, bool rejoins = true, Excuses? excuses = null)
    {
        scenario.Settings.RequireOrder(EnergySettings.MinDwell, EnergySettings.MaxDwell);
        Scenario = scenario;
        Start = scenario.Start;
        End = scenario.End;
        Traction = new Traction(scenario.Settings);
        IsTimetabled = scenario.Timetable.Length > 0;
        Since = IsTimetabled ? Start - scenario.Get(EnergySettings.WarmUp) : Start;
        Workings = IsTimetabled ? TimetabledWorkings.Of(scenario, Since) : EvenWorkings.Of(scenario);

        var table = new RunTable(scenario, Workings, Traction, IsTimetabled);
        Excuses = excuses;
        Runs = [.. table.Runs.Select(run => excuses?.Eased(run) ?? run)];
        Platforms = [.. table.Platforms];
        RequireTrains();

        var tripsOfPeriod = Workings.Where(working => working.EndsAt >= Start).Select(working => working.Scheduled);
        Ways = new Ways(scenario, Platforms, tripsOfPeriod);
        Splits = new Splits(this, table.Times);
        Initial = [.. table.Times, .. new int[Splits.Count]];
        Order = new TrainOrder(this);
        Rejoining = IsTimetabled && rejoins ? new Rejoining(this) : null;
        var constraints = TimeConstraints.Of(this).Concat(Rejoining?.Constraints ?? []);
        Constraints = [.. constraints.Select(constraint => excuses?.Eased(constraint) ?? constraint)];
        Inflows = new Inflows(this);
        Resumes = FindResumptions();
    }

    public Scenario Scenario { get; }

    /// <summary>When the trains and passengers that make up the starting state begin.</summary>
    public int Since { get; }

    public int Start { get; }

    public int End { get; }

    /// <summary>The trips are today's, and go on after the period. Otherwise they all end within it (45).</summary>
    public bool IsTimetabled { get; }

    public Traction Traction { get; }

    /// <summary>Each trainset's are in the order in which it works them.</summary>
    public Working[] Workings { get; }

    /// <summary>Trip by trip, in order.</summary>
    public SectionRun[] Runs { get; }

    public IEnumerable<SectionRun> PlannedRuns => Runs.Where(run => run.IsPlanned);

    public TrainOrder Order { get; }

    public SectionRun?[] Ahead => Order.Ahead;

    /// <summary>Null if plans need not fit into a timetable.</summary>
    public Rejoining? Rejoining { get; }

    /// <summary>Null if plans keep every rule.</summary>
    public Excuses? Excuses { get; }

    public SectionPlatform[] Platforms { get; }

    /// <summary>Each platform's first departure after the period, or the period's end if it has none.</summary>
    public int[] Resumes { get; }

    public Ways Ways { get; }

    public Splits Splits { get; }

    public TimeConstraint[] Constraints { get; }

    public Inflows Inflows { get; }

    /// <summary>The schedule as a plan, with everyone on their quickest way. It may break rules.</summary>
    public int[] Initial { get; }

    public static SectionRun[][] ByTrip(IEnumerable<SectionRun> runs) =>
        [.. runs.GroupBy(run => run.Working).Select(trip => trip.ToArray())];

    /// <summary>The run whose departure or arrival a plan holds at a place.</summary>
    public SectionRun RunAt(int place) => Runs[place / SectionRun.TimesEach];

    public Working WorkingOf(SectionRun run) => Workings[run.Working];

    public Section SectionOf(SectionRun run) => Platforms[run.Platform].Section;

    public string Describe(SectionRun run) =>
        $"{WorkingOf(run).Scheduled.Name} from {Scenario.Network.Describe(SectionOf(run))}";

    /// <summary>Some successive runs of one working, at a plan's times.</summary>
    public Trip TripOf(SectionRun[] runs, int[] plan)
    {
        var calls = runs.Select(run => new Call(SectionOf(run).From, plan[run.DrawsUp], plan[run.Departure]));
        var arrival = plan[runs[^1].Arrival];
        var lastCall = new Call(SectionOf(runs[^1]).To, arrival, arrival);
        return WorkingOf(runs[0]).Scheduled with { Calls = [.. calls, lastCall] };
    }

    private void RequireTrains()
    {
        if (PlannedRuns.Any())
            return;
        throw new InputException(
            new(Settings.File),
            $"no train leaves between {Clock.Short(Start)} and {Clock.Short(End)}",
            $"Check {ScenarioSettings.Start.Named}, {ScenarioSettings.End.Named} and {ScenarioSettings.Day.Named}"
        );
    }

    private int[] FindResumptions()
    {
        var todaysStops = Scenario.Today().Select(trip => trip.Stops());
        var laterDepartures = todaysStops
            .SelectMany(calls => calls.Zip(calls.Skip(1), (from, to) => (From: from, To: to)))
            .Where(run => run.From.Departure >= End)
            .ToLookup(run => new Section(run.From.Station, run.To.Station), run => run.From.Departure);
        return Array.ConvertAll(Platforms, platform =>
        {
            var next = laterDepartures[platform.Section].DefaultIfEmpty(End).Min();
            return Math.Min(End + LongestWait, next);
        });
    }
}
