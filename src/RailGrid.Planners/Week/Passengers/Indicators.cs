using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The rest of the paper's Table 4. An average over nothing, or a speed without kilometres, is blank.
/// </summary>
internal static class Indicators
{
    private const double SecondsAnHour = 3600;

    public static void Add(Figures figures, LinePlan plan, Trip[] trips, DayLoads[] week)
    {
        // A run is one trip on one day, as its hops.
        var runs = week.SelectMany(day => day.Hops.GroupBy(hop => hop.Trip)).ToList();
        var mandatoryTrains = plan.Trains.Where(train => train.Mandatory).Select(train => train.Name).ToHashSet();
        bool FillsSlot(HopSeating first) =>
            mandatoryTrains.Contains(first.Train) && plan.Slots.Contains(first.Departure);
        var runsInSlots = runs.FindAll(run => FillsSlot(run.First()));

        var tripHours = trips.ToDictionary(trip => trip.Name, Hours);
        var sumOfSpeeds = runs.Sum(run => run.Sum(hop => hop.Distance) / tripHours[run.Key]);
        var passengerKm = runs.Sum(run => run.Sum(hop => hop.Distance * hop.Load));
        var passengerHours = week.Sum(day => day.Seconds) / SecondsAnHour;
        var seatKm = runs.Sum(run => run.Sum(hop => hop.Distance * hop.Seats));
        var carried = week.Sum(day => day.Carried);
        var demand = week.Sum(day => day.Demand);

        figures["train_days"] = runs.Count;
        figures["train_speed_kmh"] = plan.HasKm ? Ratio(sumOfSpeeds, runs.Count, 2) : null;
        figures["passenger_speed_kmh"] = plan.HasKm ? Ratio(passengerKm, passengerHours, 2) : null;
        figures["passenger_stops"] = Ratio(week.Sum(day => day.Stops), carried, 2);
        figures["load_factor"] = Ratio(runs.Sum(DayLoads.LoadFactor), runs.Count, 4);
        figures["mandatory_trains_a_day"] = Ratio(runsInSlots.Count, week.Length, 2);
        figures["mandatory_load_factor"] = Ratio(runsInSlots.Sum(DayLoads.LoadFactor), runsInSlots.Count, 4);
        figures["own_period_share"] = Ratio(week.Sum(day => day.InOwnPeriod), demand, 4);
        figures["own_or_adjacent_share"] = Ratio(week.Sum(day => day.InNearPeriod), demand, 4);
        figures["seat_km"] = plan.HasKm ? new Figure(seatKm, 0) : null;
        figures["transfers"] = new Figure(week.Sum(day => day.Changes));
        figures["unserved"] = new Figure(demand - carried);
    }

    private static double Hours(Trip trip) => (trip.Calls[^1].Arrival - trip.Calls[0].Departure) / SecondsAnHour;

    private static Figure? Ratio(double sum, double count, int decimals) =>
        count > 0 ? new Figure(sum / count, decimals) : null;
}
