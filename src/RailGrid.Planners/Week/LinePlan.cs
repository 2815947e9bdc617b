using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A station on a train's way, and the dwells allowed there: none where it passes, starts or ends.</summary>
/// <param name="Run">Seconds from the station before, at full speed.</param>
/// <param name="Km">From the station before; null if <c>lines.csv</c> does not say.</param>
internal sealed record Waypoint(int Station, bool Stops, int Run, double? Km, int MinDwell, int MaxDwell);

/// <summary>A row of the line plan.</summary>
/// <param name="Period">In which it should leave; null for a periodic train, which leaves in each.</param>
/// <param name="Trips">The names of its runs on one day.</param>
internal sealed record PlannedTrain(
    string Name,
    Pattern Line,
    int? Period,
    Days Days,
    Waypoint[] Way,
    double Seats,
    bool Mandatory,
    string[] Trips
)
{
    public bool IsPeriodic => Period is null;

    public string Mode =>
        IsPeriodic ? "periodic"
        : Days == Days.All ? "daily"
        : "weekly";

    /// <summary>d: its runs in a week.</summary>
    public int TrainDays { get; } = Days.Split().Count() * Trips.Length;
}

/// <summary>The trains that should run, and the slots that mandatory ones must fill.</summary>
internal sealed record LinePlan(PlannedTrain[] Trains, Periods Periods, int[] Slots)
{
    public bool HasKm { get; } = Trains.All(train => train.Way.Skip(1).All(point => point.Km > 0));

    /// <summary>Kilometres, or running time unless every section has them.</summary>
    public double Distance(Waypoint point) => HasKm ? point.Km ?? 0 : point.Run;
}
