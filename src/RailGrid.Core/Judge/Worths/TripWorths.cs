namespace RailGrid.Core;

/// <summary>
/// Which trains earn their keep: each trip's passengers, its cost, and the time that would be lost without it.
/// </summary>
internal static class TripWorths
{
    public const string File = "trip_worths.csv";

    public static Sheet Of(Scenario scenario, PassengerModel model, Judgement judged)
    {
        var trips = judged.Trips;
        var loading = judged.Loading;
        var choices = new JourneyChoices(model.Network, trips, loading.Hops, destinations: [], model.Rules.ChangeCost);
        var detours = new DetourPass(model, choices, loading.Hops, trips.Count).Seconds(scenario.Flows());
        var spills = new Spill(trips, loading, model.Rules.CrowdingWeight).Seconds();
        var loads = loading.Hops.Zip(loading.Loads).ToLookup(hop => hop.First.Trip, hop => hop.Second);
        object?[] Row(Trip trip, int index) =>
            [
                trip.Name,
                new Figure(loads[index].Sum(load => load.Boarded)),
                new Figure(loads[index].Max(load => load.Riding)),
                new Figure(judged.Bill.CostOf(trip)),
                new Figure((detours[index] + spills[index]) / 60),
            ];
        return new Sheet(File, ["trip", "boardings", "peak_load", "cost", "worth_min"], [.. trips.Select(Row)]);
    }
}
