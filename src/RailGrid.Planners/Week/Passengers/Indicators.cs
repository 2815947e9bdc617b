using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The rest of the paper's Table 4. An average over nothing, or a speed without kilometres, is blank.
/// </summary>
internal static class Indicators
{
    public static void Add(Figures figures, LinePlan plan, Trip[] trips, DayLoads[] week)
    {
        var named = trips.ToDictionary(trip => trip.Name);
        var carried = week.Sum(day => day.Carried);
        var demand = week.Sum(day => day.Demand);
        HashSet<string> eligible = [.. plan.Trains.Where(train => train.Mandatory).Select(train => train.Name)];
        var runs = week.SelectMany(day => day.Hops.GroupBy(hop => hop.Trip)).ToList();
        var mandatory = runs.FindAll(run =>
            eligible.Contains(run.First().Train) && plan.Slots.Contains(run.First().Departure)
        );
        static Figure? Ratio(double sum, double count, int decimals) =>
            count > 0 ? new Figure(sum / count, decimals) : null;
        double Hours(Trip trip) => (trip.Calls[^1].Arrival - trip.Calls[0].Departure) / 3600.0;

        figures["train_days"] = runs.Count;
        figures["train_speed_kmh"] = plan.HasKm
            ? Ratio(runs.Sum(run => run.Sum(hop => hop.Distance) / Hours(named[run.Key])), runs.Count, 2)
            : null;
        figures["passenger_speed_kmh"] = plan.HasKm
            ? Ratio(runs.Sum(run => run.Sum(hop => hop.Distance * hop.Load)), week.Sum(day => day.Seconds) / 3600, 2)
            : null;
        figures["passenger_stops"] = Ratio(week.Sum(day => day.Stops), carried, 2);
        figures["load_factor"] = Ratio(runs.Sum(DayLoads.LoadFactor), runs.Count, 4);
        figures["mandatory_trains_a_day"] = Ratio(mandatory.Count, week.Length, 2);
        figures["mandatory_load_factor"] = Ratio(mandatory.Sum(DayLoads.LoadFactor), mandatory.Count, 4);
        figures["own_period_share"] = Ratio(week.Sum(day => day.InOwnPeriod), demand, 4);
        figures["own_or_adjacent_share"] = Ratio(week.Sum(day => day.InNearPeriod), demand, 4);
        figures["seat_km"] = plan.HasKm
            ? new Figure(runs.Sum(run => run.Sum(hop => hop.Distance * hop.Seats)), 0)
            : null;
        figures["transfers"] = new Figure(week.Sum(day => day.Changes));
        figures["unserved"] = new Figure(demand - carried);
    }
}
