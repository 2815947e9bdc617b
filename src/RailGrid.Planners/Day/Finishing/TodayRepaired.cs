using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Today's own trips, at their own times, but for those in conflict or in the way of a locked one.</summary>
internal static class TodayRepaired
{
    /// <summary>A trip that would have to move further than this is another trip.</summary>
    private const int MostShift = 10 * Clock.Minute;

    /// <summary>Null if today runs a line that is not to be planned.</summary>
    /// <param name="moves">
    /// A trip in conflict is moved to the nearest free time. Otherwise, or if there is none, it is dropped.
    /// </param>
    public static Trip[]? Of(Scenario scenario, DayRules rules, bool moves)
    {
        var today = scenario.Today().Where(trip => scenario.Period.Contains(trip.Origin.Departure)).ToList();
        if (today.Exists(trip => !rules.Services.Any(service => service.Pattern.Line == trip.Line)))
            return null;

        var trips = scenario.Operating.LockedTrips.ToList();
        var slots = new TrackSlots(scenario.Network.Track, Headways.Safety(scenario), Recurrence.Weekly);
        slots.Add(trips);
        void Keep(Trip trip)
        {
            trips.Add(trip);
            slots.Add(trip);
        }

        // Those that fit go first, so that a moved trip pushes no other aside.
        var locked = trips.Select(trip => trip.Name).ToHashSet();
        var inConflict = new List<Trip>();
        foreach (var trip in today.Where(trip => !locked.Contains(trip.Name)).OrderBy(trip => trip.Origin.Departure))
        {
            if (slots.Fits(trip))
                Keep(trip);
            else if (moves)
                inConflict.Add(trip);
        }
        foreach (var trip in inConflict)
        {
            var barred = slots.BarredShifts(trip, MostShift).Holding(0) ?? default;
            var shift =
                barred.To < -barred.From || trip.Calls[0].Arrival + barred.From <= scenario.Start
                    ? barred.To + 1
                    : barred.From - 1;
            if (Math.Abs(shift) <= MostShift)
                Keep(trip.Shifted(shift));
        }
        return [.. trips.Select(trip => trip with { Days = Days.All })];
    }
}
