namespace RailGrid.Core;

/// <summary>Each locked trip runs just as it is written.</summary>
internal sealed class LockedTripRule(IReadOnlyList<Trip> locked) : IRule
{
    public string Name => "locked trip";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var named = operation.Trips.ToLookup(trip => trip.Name);
        foreach (var trip in locked)
        {
            // A week's timetable puts the day before each name.
            var namesakes = named[trip.Name].Concat(named[JoinedDays.TripName(operation.Day, trip.Name)]);
            if (!namesakes.Any(run => run.Line == trip.Line && run.Calls.SequenceEqual(trip.Calls)))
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
