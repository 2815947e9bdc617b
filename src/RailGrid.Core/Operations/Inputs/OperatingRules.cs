using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// What a scenario says of trainsets and service. Each part is off until its file or setting is there.
/// </summary>
internal sealed class OperatingRules
{
    public static readonly TableShape LockedTripsShape = TimetableReader.Shape("locked_trips.csv");
    public static readonly TableShape[] Tables =
    [
        Stabling.Shape,
        FleetReader.Shape,
        Standard.Shape,
        LineLimits.Shape,
        LockedTripsShape,
        RunningTimes.Shape,
    ];

    /// <summary>
    /// Beside the scenario and not in it, since a copy of a scenario with other settings has other rules.
    /// </summary>
    private static readonly ConditionalWeakTable<Scenario, OperatingRules> Known = [];
    private readonly Scenario scenario;
    private readonly Standard[] standards;
    private readonly Trip[] locked;

    private OperatingRules(Scenario scenario)
    {
        this.scenario = scenario;
        Stabling = Read(Stabling.Shape, row => new Stabling(row, scenario));
        Fleets = Read(FleetReader.Shape, row => new FleetReader(row, scenario).Read())
            ?? Fleets.Unlisted(scenario, bySharedTrack: Stabling is not null);
        LineLimits = Read(LineLimits.Shape, row => new LineLimits(scenario, row)) ?? new LineLimits(scenario);
        RunningTimes = Read(RunningTimes.Shape, row => new RunningTimes(scenario, row)) ?? new RunningTimes(scenario);
        standards = Read(Standard.Shape, row => Standard.ReadAll(row, scenario.Network)) ?? [];
        locked = Read(LockedTripsShape, row => new TimetableReader(row, scenario.Network).Read()) ?? [];
    }

    /// <summary>Null if trainsets may stand anywhere, and never run empty.</summary>
    public Stabling? Stabling { get; }

    public Fleets Fleets { get; }

    public LineLimits LineLimits { get; }

    public RunningTimes RunningTimes { get; }

    /// <summary>Those of the scenario's day.</summary>
    public Standard[] Standards
    {
        get
        {
            scenario.RequireDay(standards.Any(standard => standard.Days != Days.All), Standard.Shape.File);
            return Array.FindAll(standards, standard => standard.Days.Includes(scenario.Day));
        }
    }

    public Trip[] LockedTrips => scenario.Running(locked, LockedTripsShape.File);

    /// <summary>Null unless <c>standards.keep_span_s</c> is set.</summary>
    public SpanToKeep? Span => field ??= SpanToKeep.Of(scenario);

    /// <summary>Some rows hold for certain days only.</summary>
    public bool IsDated =>
        LineLimits.IsDated
        || RunningTimes.IsDated
        || standards.Any(standard => standard.Days != Days.All)
        || locked.Any(trip => trip.Days != Days.All);

    public static OperatingRules Of(Scenario scenario) => Known.GetValue(scenario, own => new OperatingRules(own));

    private T? Read<T>(TableShape shape, Func<TableCursor, T> read)
        where T : class
    {
        if (!scenario.Tables.TryGetValue(shape.File, out var table))
            return null;
        using var row = table.Open();
        return read(row);
    }
}
