using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// Holds a timetable to each fleet's own number of trainsets, their sum to <c>routes.max_trainsets</c>, and the
/// trainsets at a station to its platforms, allocating nothing. One a thread.
/// </summary>
internal sealed class TrainsetCaps
{
    private readonly Fleet[] fleetOf;
    private readonly int? mostInAll;
    private readonly PlatformCounter platforms;

    /// <summary>Only the fleets whose size some cap depends on.</summary>
    private readonly (Fleet Fleet, FleetCounter Counter)[] counted;
    private Departure[] ownTrips = [];

    public TrainsetCaps(Scenario scenario, ServiceRules rules)
    {
        fleetOf = rules.FleetOf;
        platforms = new PlatformCounter(scenario, rules.Patterns);
        mostInAll = scenario.Get(RoutesSettings.MaxTrainsets);
        var capped = fleetOf.Distinct().Where(fleet => (mostInAll ?? fleet.Trainsets) is not null);
        counted = [.. capped.Select(fleet => (fleet, new FleetCounter(rules.Patterns, fleet.Turnaround)))];
    }

    public bool Any => counted.Length > 0 || platforms.Any;

    /// <summary>Trainsets beyond the caps, summed over them.</summary>
    public int Excess(ReadOnlySpan<Departure> trips)
    {
        var excess = platforms.Excess(trips);
        var inAll = 0;
        foreach (var (fleet, counter) in counted)
        {
            var needed = counter.Count(TripsOf(fleet, trips));
            excess += Beyond(fleet.Trainsets, needed);
            inAll += needed;
        }
        return excess + Beyond(mostInAll, inAll);
    }

    private static int Beyond(int? cap, int needed) => cap is { } most ? Math.Max(0, needed - most) : 0;

    /// <summary>Good until the next call.</summary>
    private ReadOnlySpan<Departure> TripsOf(Fleet fleet, ReadOnlySpan<Departure> trips)
    {
        if (ownTrips.Length < trips.Length)
            ownTrips = new Departure[2 * trips.Length];
        var count = 0;
        foreach (var trip in trips)
        {
            if (!ReferenceEquals(fleetOf[trip.Pattern], fleet))
                continue;
            ownTrips[count] = trip;
            count++;
        }
        return ownTrips.AsSpan(0, count);
    }
}
