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
        ThroughReader.Shape,
        Portions.Shape,
        PassingPlaces.Shape,
        SingleTrack.Shape,
        Platforms.Shape,
        UsualPlatforms.Shape,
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
        RequireSeatsForCrowding();
        LineLimits = Read(LineLimits.Shape, row => new LineLimits(scenario, row)) ?? new LineLimits(scenario);
        RunningTimes = Read(RunningTimes.Shape, row => new RunningTimes(scenario, row)) ?? new RunningTimes(scenario);
        standards = Read(Standard.Shape, row => Standard.ReadAll(row, scenario.Network)) ?? [];
        locked = Read(LockedTripsShape, row => new TimetableReader(row, scenario.Network).Read()) ?? [];

        var network = scenario.Network;
        var usual = Read(UsualPlatforms.Shape, row => new UsualPlatforms(row, network)) ?? new UsualPlatforms(network);
        PassingPlaces = Read(PassingPlaces.Shape, row => new PassingPlaces(row, network)) ?? new PassingPlaces(network);
        Platforms = Read(Platforms.Shape, row => new Platforms(row, network, usual, SidingsAt)) ?? new Platforms(usual);
        Works.TakePlatformOut(scenario, Platforms);
        var single = Read(SingleTrack.Shape, row => SingleTrack.Read(row, network, LetsTrainsMeet)) ?? [];
        SingleSections = [.. single, .. Works.SingleSections(scenario)];
    }

    public PassingPlaces PassingPlaces { get; }

    public Platforms Platforms { get; }

    public SingleSection[] SingleSections { get; }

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

    /// <summary>On any day.</summary>
    public Trip[] EverLocked => locked;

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
        where T : class => scenario.Tables.Read(shape, read);

    private void RequireSeatsForCrowding()
    {
        var hasSeats = scenario.Settings.Has(ScenarioSettings.Seats) || Fleets.All.Any(fleet => fleet.Seated < 1);
        if (!hasSeats && scenario.Get(ScenarioSettings.CrowdingWeight) > 0)
        {
            throw new InputException(
                scenario.Settings.Where(ScenarioSettings.CrowdingWeight),
                "crowding has a weight, but the trains have no number of seats, so it would count for nothing",
                $"Set {ScenarioSettings.Seats.Named}"
            );
        }
    }

    /// <summary>With neither file to say otherwise, any station has a loop.</summary>
    private bool LetsTrainsMeet(int station) =>
        PassingPlaces.HasLoop(station) || (Platforms.At(station) is { } own ? own.Count > 1 : !PassingPlaces.AreListed);

    /// <summary>
    /// The rest of a stabling place's room. An import only guesses that room, so it is not believed where today's
    /// trainsets all spend the night at the platforms.
    /// </summary>
    private int SidingsAt(int station, int platforms)
    {
        if (Stabling is null || !Stabling.IsPlace(station))
            return 0;

        bool NeedsSidings(Days day)
        {
            var trips = Array.FindAll(scenario.Timetable, trip => trip.Days.Includes(day));
            var duties = Circulation.Fewest(trips, scenario.Network, Fleets).Duties;
            return duties.Count(duty => duty[0].Origin.Station == station) > platforms
                || duties.Count(duty => duty[^1].Destination.Station == station) > platforms;
        }
        return scenario.Timetable.Length == 0 || Week.Each.Any(NeedsSidings)
            ? Math.Max(0, Stabling.RoomAt(station) - platforms)
            : 0;
    }
}
