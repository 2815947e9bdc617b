using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Each run of a periodic train leaves every station a whole number of periods after its first run.</summary>
internal sealed class PeriodicRepeatRule(LinePlan plan) : IRule
{
    public string Name => "repeat";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var named = operation.Trips.ToLookup(trip => trip.Name);
        foreach (var planned in PlannedTrip.Among(operation.Trips, plan).Where(planned => planned.Run > 0))
        {
            var firstName = planned.Train.Trips[0];
            var firstCalls = named[firstName].FirstOrDefault()?.Calls ?? [];
            var repeated = firstCalls.Select(call => call.Departure + planned.Run * plan.Periods.Length);
            if (!planned.Trip.Calls.Select(call => call.Departure).SequenceEqual(repeated))
                yield return planned.ViolationAt(0, $"not a repeat of {firstName}");
        }
    }
}
