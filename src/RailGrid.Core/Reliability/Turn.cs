namespace RailGrid.Core;

/// <summary>A trainset ends one trip, and starts another from the same station.</summary>
/// <param name="From">An index into the trips, as is the other.</param>
/// <param name="Turnaround">The seconds that it cannot do without.</param>
internal readonly record struct Turn(int From, int To, int Turnaround)
{
    /// <summary>An empty run has time in hand, so no lateness passes over one.</summary>
    /// <param name="circulation">Null for the fewest trainsets, with no empty runs.</param>
    public static Turn[] Of(IReadOnlyList<Trip> trips, Circulation? circulation, Scenario scenario)
    {
        var fleets = scenario.Operating.Fleets;

        // A plan that is still being searched may have two trains at one time, and so of one name.
        var indexOf = trips
            .Index()
            .DistinctBy(trip => trip.Item.Name)
            .ToDictionary(trip => trip.Item.Name, trip => trip.Index);
        return
        [
            .. from duty in (circulation ?? Circulation.Fewest(trips, scenario.Network, fleets)).Duties
            from pair in duty.Zip(duty.Skip(1))
            where !pair.First.IsEmptyRun && !pair.Second.IsEmptyRun
            select new Turn(indexOf[pair.First.Name], indexOf[pair.Second.Name], fleets.Of(pair.First).Turnaround),
        ];
    }
}
