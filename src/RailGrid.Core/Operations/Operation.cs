namespace RailGrid.Core;

/// <summary>How often a timetable is run.</summary>
internal enum Recurrence
{
    /// <summary>It covers one day or a part of one, and nothing is known of the days around it.</summary>
    Once,

    /// <summary>
    /// Each trip runs on its days, week after week, so a late train can meet the next day's early one.
    /// </summary>
    Weekly,
}

/// <summary>What a railway is asked to run: all that a <see cref="IRule"/> may look at.</summary>
internal sealed class Operation(Network network, IReadOnlyList<Trip> trips, Recurrence recurrence)
{
    public Network Network => network;

    /// <summary>Those that carry passengers.</summary>
    public IReadOnlyList<Trip> Trips => trips;

    /// <summary>
    /// Null for a timetable that has not been given trainsets. Rules about trainsets then find nothing.
    /// </summary>
    public Circulation? Circulation { get; init; }

    /// <summary>Only what concerns this day's trains is reported. None for the whole week.</summary>
    public Days Day { get; init; }

    /// <summary>
    /// Those that must keep clear of other trains. Today's are excused, and appear only in its circulation.
    /// </summary>
    public IReadOnlyList<Trip> EmptyRuns { get; init; } = [];

    /// <summary>
    /// Null for a timetable whose passengers have not been judged. Rules about loads then find nothing.
    /// </summary>
    public Loading? Loading { get; init; }

    /// <summary>Against today. Null if they have not been compared; the limit on losses then finds nothing.</summary>
    public JourneyChanges? Journeys { get; init; }

    public Occupation Occupation => field ??= new Occupation(network, [.. trips, .. EmptyRuns], recurrence, Day);

    /// <summary>Of one day's trips.</summary>
    public ServiceSpan Span => field ??= new ServiceSpan(network, trips);

    /// <summary>The trips of a line that run all of it in one direction, in order.</summary>
    public Trip[] TripsOf(Pattern pattern)
    {
        var own = trips.Where(trip =>
            trip.Line == pattern.Line && trip.Direction == pattern.Direction && pattern.IsRunBy(trip)
        );
        return [.. own.OrderBy(trip => trip.Origin.Departure)];
    }
}
