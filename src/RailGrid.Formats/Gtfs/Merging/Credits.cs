using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>attributions.txt</c>, with the credits of single trips passed on to those that take their place.
/// </summary>
internal sealed class Credits
{
    private const string Id = "attribution_id";
    private const string Trip = "trip_id";
    private readonly EditedTable table;
    private readonly HashSet<string> deletedTrips;

    /// <param name="originals">The trips of the planned routes.</param>
    public Credits(FeedFiles feed, List<FeedTrip> originals, List<Lineage> added, HashSet<string> deletedTrips)
    {
        this.deletedTrips = deletedTrips;
        table = new EditedTable(feed, "attributions.txt");
        var all = table.All().ToList();
        var ofTrip = all.ToLookup(row => row.Cell(Trip));
        var ids = new FreshIds(all.Select(row => row.Cell(Id)));
        Gone = all.FindAll(row => deletedTrips.Contains(row.Cell(Trip)));

        // A new train has no predecessor, but has any credit that all its route's trains have.
        static string Organisation(FeedRow row) => row.Cell("organization_name");
        IEnumerable<FeedRow> Common(IEnumerable<FeedTrip> trips) =>
            ofTrip[trips.First().Id]
                .Where(row => trips.All(trip => ofTrip[trip.Id].Select(Organisation).Contains(Organisation(row))));
        var ofRoute = originals
            .GroupBy(trip => trip.Route.Id)
            .ToDictionary(route => route.Key, route => Common(route).ToList());
        foreach (var trip in added)
        {
            var own = trip.Predecessor is { } earlier
                ? ofTrip[earlier.Id]
                : ofRoute.GetValueOrDefault(trip.Row.Cell("route_id"), []);
            foreach (var credit in own)
            {
                var copy = new FeedRow(credit) { [Trip] = trip.Row.Cell(Trip) };
                if (credit.Cell(Id) != "")
                    copy[Id] = ids.Claim($"{credit.Cell(Id)}-{trip.Row.Cell(Trip)}");
                table.Added.Add(copy);
                Copies.Add((copy, credit));
            }
        }
    }

    public List<FeedRow> Gone { get; }

    public List<(FeedRow Row, FeedRow Model)> Copies { get; } = [];

    /// <summary>Null if the file stays as it is.</summary>
    public Sheet? ToSheet() =>
        Gone.Count + Copies.Count == 0 ? null : table.ToSheet([Trip], cells => !deletedTrips.Contains(cells[0]));
}
