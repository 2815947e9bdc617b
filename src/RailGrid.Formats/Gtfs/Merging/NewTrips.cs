using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Writes a plan's trips as the feed writes its own, with their platforms, shapes and headsigns.</summary>
internal sealed class NewTrips
{
    /// <summary>Of the ids of a plan's trips and blocks.</summary>
    public const string Prefix = "plan-";

    /// <summary>What a trip has for itself, and must not take from another.</summary>
    private static readonly string[] OwnColumns = ["trip_short_name", "block_id", FeedService.LineColumn];
    private readonly EditedTable trips;
    private readonly EditedTable calls;
    private readonly StoredPlan plan;
    private readonly OriginalService original;

    private readonly Dictionary<Trip, WrittenTrip> written = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Trip, Way> wayOf = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, FeedRow> tripRows;
    private readonly ILookup<(string Trip, double? Sequence), FeedRow> callRows;
    private readonly FreshIds tripIds;
    private readonly FreshIds blockIds;
    private readonly Dictionary<string, string> blocks = [];

    public NewTrips(FeedFiles feed, StoredPlan plan, OriginalService original, EditedTable trips, EditedTable calls)
    {
        this.plan = plan;
        this.original = original;
        this.trips = trips;
        this.calls = calls;
        var precedents = new Precedents(original);
        var routeOf = plan.RoutesOfLines();
        var alike = plan
            .Trips.GroupBy(trip =>
                (trip.Line, trip.Direction, string.Join(',', trip.Stops().Select(call => call.Station)))
            )
            .ToList();
        var ways = alike.ConvertAll(same =>
        {
            var stops = same.First().Stops();
            var route = routeOf[(same.Key.Line, same.Key.Direction)].Id;
            var legs = precedents.For([.. stops.Select(call => call.Station)], route);
            var signed = legs[^1].EndsAlike ? legs[^1].Trip : precedents.EndingAt(stops[^1].Station, route);
            return new Way(legs is [{ StopsAlike: true } whole] ? whole.Trip.Route.Id : route, legs, signed);
        });
        Shapes = new NewShapes(feed, ways.SelectMany(way => way.Legs).Select(leg => leg.Trip));
        foreach (var (same, way) in alike.Zip(ways, (same, way) => (same, way with { Shape = Shapes.Of(way.Legs) })))
        {
            foreach (var trip in same)
                wayOf[trip] = way;
        }

        var repeated = original.Trips.Where(trip => trip.Starts is not null);
        var used = ways.SelectMany(way => way.Legs.Select(leg => leg.Trip).Append(way.Signed)).Concat(repeated);
        var wanted = used.OfType<FeedTrip>().Select(trip => trip.Id).ToHashSet();
        tripRows = trips.Where("trip_id", wanted.Contains).ToDictionary(row => row.Cell("trip_id"));
        callRows = calls
            .Where("trip_id", wanted.Contains)
            .ToLookup(row => (row.Cell("trip_id"), CountCells.Roughly(row.Cell("stop_sequence"))));
        var taken = trips.All().Select(row => (Trip: row.Cell("trip_id"), Block: row.Cell("block_id"))).ToList();
        tripIds = new FreshIds(taken.Select(ids => ids.Trip));
        blockIds = new FreshIds(taken.Select(ids => ids.Block));
    }

    public NewShapes Shapes { get; }

    /// <summary>The plan's, once they have been added.</summary>
    public IEnumerable<WrittenTrip> Written => written.Values;

    /// <summary>Those of the plan that no stop of the feed has the code of.</summary>
    public SortedSet<string> UnknownPlatforms { get; } = new(StringComparer.Ordinal);

    /// <summary>How many of the plan's trips have no shape, since the feed has none for their way.</summary>
    public int WithoutShape => wayOf.Values.Count(way => way.Shape is null);

    /// <summary>How many go straight between two stations as no train of the feed does.</summary>
    public int WithoutPrecedent => wayOf.Values.Count(way => way.Legs.Exists(leg => leg.Calls.Length == 1));

    /// <summary>By route: from the plan's first departure to its last.</summary>
    public Dictionary<string, TimeRange> Hours() =>
        wayOf
            .GroupBy(pair => pair.Value.Route, pair => pair.Key.Origin.Departure)
            .ToDictionary(route => route.Key, route => new TimeRange(route.Min(), route.Max()));

    public void Add(Trip trip, string service)
    {
        var way = wayOf[trip];
        var row = Copy(way.Legs.MaxBy(leg => leg.Calls.Length)!.Trip, Prefix + trip.Name, service);
        row["route_id"] = way.Route;
        row["shape_id"] = way.Shape;
        row["trip_headsign"] = Headsign(way.Signed) ?? plan.Network.Stations[trip.Destination.Station].Name;
        if (trips.Has(FeedService.LineColumn))
            row[FeedService.LineColumn] = trip.Line;
        if (plan.Trainsets.GetValueOrDefault(trip.Name) is { } trainset)
        {
            blocks[trainset] = blocks.GetValueOrDefault(trainset) ?? blockIds.Claim(Prefix + trainset);
            row["block_id"] = blocks[trainset];
        }

        // The stop at which two legs meet takes the platform of the one that leaves.
        var precedents = way.Legs.SelectMany(
            (leg, index) =>
                leg
                    .Calls.SkipLast(index < way.Legs.Count - 1 && leg.Calls.Length > 1 ? 1 : 0)
                    .Select(call => (leg.Trip, Call: leg.Trip.Calls[call]))
        );
        var platforms = new List<FeedStop>();
        foreach (var (index, (stop, precedent)) in trip.Stops().Zip(precedents).Index())
        {
            var cells = way.Legs is [{ StopsAlike: true }] ? RowOf(precedent.Trip, precedent.Call) : [];
            platforms.Add(AssignedStop(trip, stop) ?? precedent.Call.Stop);
            AddCall(cells, row, index, platforms[^1], stop.Arrival, stop.Departure);
        }
        written[trip] = new WrittenTrip(
            trip,
            row.Cell("trip_id"),
            service,
            row.GetValueOrDefault("block_id"),
            [.. platforms.Select(stop => stop.Id)]
        );
    }

    /// <summary>For <c>transfers.txt</c>, once the trips have been added: those whose passengers stay seated.</summary>
    public IEnumerable<FeedRow> SeatedTransfers() =>
        from train in plan.ThroughTrains()
        where written.ContainsKey(train.From) && written.ContainsKey(train.To)
        select new FeedRow
        {
            ["from_stop_id"] = written[train.From].Stops[^1],
            ["to_stop_id"] = written[train.To].Stops[0],
            ["from_trip_id"] = written[train.From].Id,
            ["to_trip_id"] = written[train.To].Id,
            ["transfer_type"] = $"{FeedTransfers.InSeat}",
        };

    /// <summary>One run of a trip of <c>frequencies.txt</c>, as a trip of its own.</summary>
    public void Add(OriginalRun run, string service)
    {
        var start = run.Departure - run.DaysLater * Clock.Day;
        var row = Copy(run.Trip, $"{run.Trip.Id}-{Clock.Format(start)}", service);
        var shift = start - run.Trip.Calls[0].Departure;
        foreach (var (index, call) in run.Trip.Calls.Index())
        {
            AddCall(
                RowOf(run.Trip, call),
                row,
                index,
                call.Stop,
                Math.Max(0, call.Arrival + shift),
                call.Departure + shift
            );
        }
    }

    private FeedStop? AssignedStop(Trip trip, Call call)
    {
        if (plan.Platforms.Of(trip, call) is not { } platform)
            return null;
        var stop = original.StopOf(call.Station, platform);
        if (stop is null)
            UnknownPlatforms.Add($"{plan.Network.Stations[call.Station].Id} {platform}");
        return stop;
    }

    private string? Headsign(FeedTrip? signed) =>
        signed is not null && tripRows[signed.Id].Cell("trip_headsign") is [_, ..] headsign ? headsign : null;

    private FeedRow Copy(FeedTrip precedent, string id, string service)
    {
        var row = new FeedRow(tripRows[precedent.Id].Where(cell => !OwnColumns.Contains(cell.Key)))
        {
            ["trip_id"] = tripIds.Claim(id),
            ["service_id"] = service,
        };
        trips.Added.Add(row);
        return row;
    }

    private FeedRow RowOf(FeedTrip trip, FeedCall call) =>
        new(callRows[(trip.Id, call.Sequence)].FirstOrDefault() ?? []);

    private void AddCall(FeedRow cells, FeedRow trip, int index, FeedStop platform, int arrival, int departure)
    {
        cells["trip_id"] = trip["trip_id"];
        cells["stop_id"] = platform.Id;
        cells["stop_sequence"] = $"{index + 1}";
        cells["arrival_time"] = Clock.Format(arrival);
        cells["departure_time"] = Clock.Format(departure);
        if (calls.Has("timepoint"))
            cells["timepoint"] = "1";
        calls.Added.Add(cells);
    }

    /// <summary>How the planned trips with the same line and stops are written.</summary>
    /// <param name="Signed">The feed's trip whose headsign they show.</param>
    private sealed record Way(string Route, List<Leg> Legs, FeedTrip? Signed, string? Shape = null);
}
