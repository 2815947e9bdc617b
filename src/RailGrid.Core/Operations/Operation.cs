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

    public Occupation Occupation => field ??= new Occupation(network, trips, recurrence, Day);

    /// <summary>When a line's trips in one direction leave their first station, in order.</summary>
    public int[] DeparturesOf(Pattern pattern)
    {
        var own = trips.Where(trip => trip.Line == pattern.Line && trip.Direction == pattern.Direction);
        return [.. own.Select(trip => trip.Calls[0].Departure).Order()];
    }
}
