namespace RailGrid.Core;

/// <summary>How far a timetable is from another, trip by trip.</summary>
internal sealed class ChangedTrips(IReadOnlyList<Trip> before, IReadOnlyList<Trip> after)
{
    public const string Column = "changed_trips";

    /// <summary>Two trips are the same if they make the same calls, and leave each at the same time.</summary>
    public static readonly IEqualityComparer<Trip> AsPublished = EqualityComparer<Trip>.Create(AreSame, HashOf);

    public Trip[] Withdrawn { get; } = Lacking(before, after);

    public Trip[] Added { get; } = Lacking(after, before);

    /// <summary>A trip that is moved is both withdrawn and added, and counts once.</summary>
    public int Count => Math.Max(Withdrawn.Length, Added.Length);

    private static Trip[] Lacking(IReadOnlyList<Trip> trips, IReadOnlyList<Trip> others)
    {
        var unmatched = others.CountBy(trip => trip, AsPublished).ToDictionary(AsPublished);
        var lacking = new List<Trip>();
        foreach (var trip in trips)
        {
            if (unmatched.GetValueOrDefault(trip) > 0)
                unmatched[trip]--;
            else
                lacking.Add(trip);
        }

        return [.. lacking];
    }

    private static bool AreSame(Trip? one, Trip? other)
    {
        var calls = one!.Calls;
        if (calls.Length != other!.Calls.Length || calls[^1].Station != other.Calls[^1].Station)
            return false;
        for (var call = 0; call + 1 < calls.Length; call++)
        {
            if (
                calls[call].Station != other.Calls[call].Station
                || calls[call].Departure != other.Calls[call].Departure
            )
            {
                return false;
            }
        }

        return true;
    }

    private static int HashOf(Trip trip) =>
        HashCode.Combine(trip.Calls[0].Station, trip.Calls[0].Departure, trip.Calls.Length);
}
