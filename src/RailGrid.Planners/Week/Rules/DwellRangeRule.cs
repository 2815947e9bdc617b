using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A stop lasts between the station's limits, and a train that passes does not stand at all.</summary>
internal sealed class DwellRangeRule(LinePlan plan) : IRule
{
    public string Name => "dwell";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var trip in PlannedTrip.Among(operation.Trips, plan))
        {
            foreach (var call in trip.OnwardCalls)
            {
                var point = trip.Train.Way[call];
                var dwell = trip.DwellAt(call);
                if (dwell >= point.MinDwell && dwell <= point.MaxDwell)
                    continue;
                var station = operation.Network.Stations[point.Station].Name;
                var fault = $"dwells {dwell} s at {station}, not {point.MinDwell} to {point.MaxDwell} s";
                yield return trip.ViolationAt(call, fault);
            }
        }
    }
}
