namespace RailGrid.Core;

/// <summary>Each locked trip runs just as it is written.</summary>
internal sealed class LockedTripRule(IReadOnlyList<Trip> locked) : IRule
{
    public const string RuleName = "locked trip";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var running = operation.Trips.ToLookup(trip => trip, ChangedTrips.AsPublished);
        foreach (var trip in locked)
        {
            // Its name is left out of it, since a week's timetable and an exported feed give it another.
            if (
                !running[trip]
                    .Any(run =>
                        run.Line == trip.Line
                        && run.Calls.AsSpan(1..^1).SequenceEqual(trip.Calls.AsSpan(1..^1))
                        && run.Destination.Arrival == trip.Destination.Arrival
                    )
            )
            {
                yield return new Violation($"the locked trip {trip.Name} is missing or changed", trip.Name)
                {
                    Time = trip.Origin.Departure,
                    Where = new(OperatingRules.LockedTripsShape.File),
                };
            }
        }
    }
}
