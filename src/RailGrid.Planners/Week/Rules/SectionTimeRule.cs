using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// A section takes its time at full speed, plus the time to accelerate after a stop and to brake before one.
/// </summary>
internal sealed class SectionTimeRule(Scenario scenario, LinePlan plan) : IRule
{
    private readonly int accelerate = scenario.Get(WeekSettings.Accelerate);
    private readonly int brake = scenario.Get(WeekSettings.Brake);

    public string Name => "running time";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var planned in PlannedTrip.Among(operation.Trips, plan))
        {
            var calls = planned.Trip.Calls;
            var way = planned.Train.Way;
            foreach (var call in planned.OnwardCalls)
            {
                var taken = calls[call + 1].Arrival - calls[call].Departure;
                var needed = Needed(way[call], way[call + 1]);
                if (taken == needed)
                    continue;
                var station = operation.Network.Stations[calls[call + 1].Station].Id;
                yield return planned.ViolationAt(call, $"takes {taken} s to {station}, not {needed} s");
            }
        }
    }

    private int Needed(Waypoint from, Waypoint to) => to.Run + (from.Stops ? accelerate : 0) + (to.Stops ? brake : 0);
}
