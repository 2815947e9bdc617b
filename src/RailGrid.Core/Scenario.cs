using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>Everything a planner is given. Immutable, so that solver threads can share it.</summary>
/// <param name="Timetable">Today's trips on all days; empty if the scenario has none.</param>
/// <param name="Tables">The planners' own tables, by file name.</param>
internal sealed record Scenario(
    Settings Settings,
    Network Network,
    Demand Demand,
    Trip[] Timetable,
    IReadOnlyDictionary<string, Table> Tables
)
{
    public const string TimetableFile = "timetable.csv";

    public string Name => Get(ScenarioSettings.Name) ?? "Unnamed scenario";

    public int Start => Required(ScenarioSettings.Start);

    public int End => Required(ScenarioSettings.End);

    /// <summary>None if the scenario is the same on every day.</summary>
    public Days Day => Get(ScenarioSettings.Day);

    /// <summary>What its fleets, stabling and standards allow.</summary>
    public OperatingRules Operating => OperatingRules.Of(this);

    public TimeRange Period => new(Start, End);

    public T Get<T>(Setting<T> setting) => Settings.Get(setting);

    /// <summary>
    /// The timetables that its settings name, by what they call them, and any that a sweep offers it.
    /// </summary>
    public IReadOnlyDictionary<string, WorkingTimetable> Named { get; init; } =
        new Dictionary<string, WorkingTimetable>();

    /// <summary>Those of <see cref="Named"/> that are plans of a sweep's other points.</summary>
    public string[] Offered { get; init; } = [];

    /// <summary>What it was before its what-ifs; null if it has none.</summary>
    public Scenario? Original { get; init; }

    /// <summary>What <c>[what_if]</c> has changed, in words.</summary>
    public string[] WhatIfs { get; init; } = [];

    /// <summary>The journeys that a closure leaves with no way by rail. They are not in the demand.</summary>
    public Demand? CutOff { get; init; }

    /// <summary>What stands for today's timetable, as a table or a chart would call it.</summary>
    public string TodayIs => CutOff is null ? "today" : "today, turned short";

    /// <summary>As its files and settings have it. This is what a farm stores.</summary>
    public Scenario AsGiven() => Original ?? this;

    /// <summary>The given inputs under some settings, with the changes that those ask for.</summary>
    public Scenario Under(Settings settings) => WhatIf.Apply(AsGiven().With(settings));

    /// <summary>The same inputs under other settings, which must give a period.</summary>
    public Scenario With(Settings settings)
    {
        var walk = settings.Get(ScenarioSettings.Walk);
        var stations = Array.ConvertAll(Network.Stations, station =>
            station.WalkIsDefault ? station with { Walk = walk } : station
        );
        var scenario = this with
        {
            Settings = settings,
            Network = new Network(stations, Network.Patterns, Network.Transfers).Under(Tables, settings),
        };
        if (scenario.Start >= scenario.End)
        {
            throw new InputException(
                settings.Where(ScenarioSettings.End),
                $"{ScenarioSettings.End.Named} ({Clock.Short(scenario.End)}) is not after "
                    + $"{ScenarioSettings.Start.Named} ({Clock.Short(scenario.Start)})",
                "Correct one; a time after midnight is written 24:30"
            );
        }
        return scenario;
    }

    public Scenario OnDay(Days day) => this with { Settings = Settings.With(ScenarioSettings.Day, day.ToString()) };

    /// <summary>
    /// The part of the day's demand that falls inside the period, without journeys from a station to itself.
    /// </summary>
    public Flow[] Flows() => WithinPeriod(sameStation: false);

    /// <summary>What the journeys were estimated from, in words. Null if they were counted.</summary>
    public string? DemandEstimatedFrom
    {
        get
        {
            if (!Tables.TryGetValue(Demand.Estimate.File, out var table))
                return null;
            return table.Rows is [{ Cells: [var source, ..] }, ..] ? source : "gate counts";
        }
    }

    /// <summary>
    /// What whoever reads a figure should know of the demand and the what-ifs: on some days, or else on the scenario's
    /// own.
    /// </summary>
    public IEnumerable<string> DemandNotes(params IReadOnlyList<Days> days)
    {
        var count = days.Count > 1 ? days.Sum(day => OnDay(day).SameStationPassengers()) : SameStationPassengers();
        foreach (var change in WhatIfNotes(days))
            yield return change;
        var aWeek = days.Count == Week.Each.Length ? " a week" : "";
        if (count > 0)
            yield return $"{count:#,0.##} passengers{aWeek} who enter and leave at the same station are left out.";
        if (DemandEstimatedFrom is { } source)
            yield return $"The demand is estimated from {source}, so loads and journey times are estimates too.";
    }

    /// <summary>What the what-ifs change, and whom that leaves out of the figures.</summary>
    public IEnumerable<string> WhatIfNotes(IReadOnlyList<Days> days)
    {
        foreach (var change in WhatIfs)
            yield return change;
        if (CutOffPassengers(days) is > 0 and var count)
        {
            var when =
                days is [not Days.None and var day] ? $" on {day}"
                : days.Count > 1 ? " a day"
                : "";
            yield return $"{count:#,0.#} passengers{when} then have no way by rail. They need other transport, "
                + "and are in no figure of time or cost.";
        }
    }

    /// <summary>On the average of some days, or else on the scenario's own.</summary>
    public double CutOffPassengers(IReadOnlyList<Days> days)
    {
        if (CutOff is null)
            return 0;
        var theirs = this with { Demand = CutOff };
        var each = days.Count > 1 ? days.Select(theirs.OnDay) : [theirs];
        return each.Average(day => day.Flows().Sum(flow => flow.Passengers));
    }

    /// <summary>The passengers that <see cref="Flows"/> leaves out because they go nowhere.</summary>
    private double SameStationPassengers() => WithinPeriod(sameStation: true).Sum(flow => flow.Passengers);

    /// <summary>A plan for nobody is almost surely a mistake in the period or the day.</summary>
    public void RequirePassengers()
    {
        if (Array.Exists(Flows(), flow => flow.Passengers > 0))
            return;
        var onDay = Day == Days.None ? "" : $" on {Day}";
        throw new InputException(
            new(Demand.File),
            $"nobody travels between {Clock.Short(Start)} and {Clock.Short(End)}{onDay}",
            $"Check {ScenarioSettings.Start.Named}, "
                + $"{ScenarioSettings.End.Named} and {ScenarioSettings.Day.Named} against the demand"
        );
    }

    /// <summary>Today's timetable on the scenario's day.</summary>
    public Trip[] Today() => Running(Timetable, TimetableFile);

    /// <summary>What a plan starts from and counts its changes against, on the scenario's day.</summary>
    public WorkingTimetable Baseline() =>
        Get(DaySettings.StartFrom) is { } name
            ? Named[name].On(this)
            : new(Array.ConvertAll(Today(), trip => trip with { Days = Days.All }), []);

    public Trip[] Running(Trip[] trips, string file)
    {
        var day = Day;
        RequireDay(trips.Any(trip => trip.Days != Days.All), file);
        return Array.FindAll(trips, trip => trip.Days.Includes(day));
    }

    /// <summary>A large day has a million flows. If all of them count as they are, they are not copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Flow[] WithinPeriod(bool sameStation)
    {
        RequireDay(Demand.IsDated, Demand.File);
        var start = Start;
        var end = End;
        var all = Demand.On(Day);
        var whole = 0;
        while (
            whole < all.Length
            && all[whole].Start >= start
            && all[whole].End <= end
            && all[whole].Start < all[whole].End
            && (all[whole].Origin == all[whole].Destination) == sameStation
        )
        {
            whole++;
        }
        if (whole == all.Length)
            return all;

        var flows = new List<Flow>(all.AsSpan(0, whole).ToArray());
        foreach (var flow in all.AsSpan(whole))
        {
            var from = flow.Start == Flow.Open ? start : flow.Start;
            var until = flow.End == Flow.Open ? end : flow.End;
            var first = Math.Max(from, start);
            var last = Math.Min(until, end);
            if (first < last && (flow.Origin == flow.Destination) == sameStation)
            {
                flows.Add(
                    flow with
                    {
                        Start = first,
                        End = last,
                        Passengers = flow.Passengers * (last - first) / (until - from),
                    }
                );
            }
        }

        return [.. flows];
    }

    public void RequireDay(bool dated, string file)
    {
        if (dated && Day == Days.None)
        {
            throw new InputException(
                new(Settings.File),
                $"{file} differs by day, but {ScenarioSettings.Day.Named} is not set",
                $"Choose one, as in {ScenarioSettings.Day.Given("Tue")}"
            );
        }
    }

    private int Required(Setting<int?> time) =>
        Get(time)
        ?? throw new InputException(
            new(Settings.File),
            $"{time.Named} is missing",
            "Add start = \"08:00\" and end = \"09:00\" under [period]"
        );
}
