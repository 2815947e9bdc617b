using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Every trip is a run of a planned train, with its line, stops and days. A train makes all its runs, or is cancelled.
/// </summary>
internal sealed class LinePlanRule(LinePlan plan) : IRule
{
    public string Name => "line plan";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var given = operation.Trips.Select(trip => trip.Name).ToHashSet();
        var asPlanned = PlannedTrip.Among(operation.Trips, plan).Select(planned => planned.Trip.Name).ToHashSet();
        var expected = plan.Trains.Where(train => train.Trips.Any(given.Contains)).SelectMany(train => train.Trips);
        foreach (var name in expected.Except(asPlanned))
        {
            var fault = given.Contains(name)
                ? "its line, stations, stops or days differ from the line plan"
                : "this run of a periodic train is missing";
            yield return new Violation($"{name}: {fault}", name);
        }

        foreach (var name in operation.Trips.Select(trip => trip.Name).Except(plan.TripNames))
            yield return new Violation($"{name}: not in the line plan", name);
    }
}
