using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>No trip is held for longer in all than <c>day.max_hold_s</c>.</summary>
internal sealed class HoldRule(Scenario scenario, Cycle cycle) : IRule
{
    public string Name => "hold";

    public IEnumerable<Violation> Check(Operation operation) =>
        from service in cycle.Services
        from trip in operation.TripsOf(service.Pattern)
        let held = trip.Destination.Arrival - trip.Origin.Departure - service.Pattern.Duration()
        where held > scenario.Get(DaySettings.MaxHold)
        select new Violation($"{trip.Name} is held for {held} s", trip.Name)
        {
            Where = scenario.Settings.Where(DaySettings.MaxHold),
        };
}
