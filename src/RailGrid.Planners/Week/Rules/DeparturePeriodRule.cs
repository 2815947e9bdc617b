using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A trip leaves in its own period. Unless it is periodic, an adjacent one within the day will do.</summary>
internal sealed class DeparturePeriodRule(LinePlan plan) : IRule
{
    public string Name => "period";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var trip in PlannedTrip.Among(operation.Trips, plan).Where(trip => !IsAllowed(trip)))
        {
            var allowed = trip.Train.IsPeriodic ? "its own period" : "its own and the adjacent periods";
            yield return trip.ViolationAt(0, $"leaves at {Clock.Format(trip.Departure)}, outside {allowed}");
        }
    }

    private bool IsAllowed(PlannedTrip trip)
    {
        var periods = plan.Periods;
        var shift = trip.PeriodsShifted(periods);
        var isWithinDay = trip.Departure >= periods.Start && trip.Departure < periods.End;
        return shift == 0 || (shift == 1 && isWithinDay && !trip.Train.IsPeriodic);
    }
}
