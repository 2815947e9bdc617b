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

    private readonly Succession succession;
    private readonly Dictionary<Trip, Way> wayOf = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, FeedRow> tripRows;
    private readonly ILookup<(string Trip, double? Sequence), FeedRow> callRows;
    private readonly FreshIds tripIds;

    /// <summary>The way of each trip that has been added.</summary>
    private readonly List<Way> used = [];

    public NewTrips(
        FeedFiles feed,
        StoredPlan plan,
        OriginalService original,
        Succession succession,
        EditedTable trips,
        EditedTable calls
    )
    {
        this.succession = succession;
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
        foreach (var (same, way) in alike.Zip(ways))
        {
            var shaped = way with { Shape = new(() => Shapes.Of(way.Legs)) };
            foreach (var trip in same)
                wayOf[trip] = shaped;
        }

        var repeated = original.Trips.Where(trip => trip.Starts is not null);
        var models = ways.SelectMany(way => way.Legs.Select(leg => leg.Trip).Append(way.Signed))
            .Concat(repeated)
            .Concat(plan.Trips.Select(trip => succession.PredecessorOf(trip)?.Trip));
        var wanted = models.OfType<FeedTrip>().Select(trip => trip.Id).ToHashSet();
        tripRows = trips.Where("trip_id", wanted.Contains).ToDictionary(row => row.Cell("trip_id"));
        callRows = calls
            .Where("trip_id", wanted.Contains)
            .ToLookup(row => (row.Cell("trip_id"), CountCells.Roughly(row.Cell("stop_sequence"))));
        tripIds = new FreshIds(trips.All().Select(row => row.Cell("trip_id")));
    }

    public NewShapes Shapes { get; }

    /// <summary>Each trip that has been added, with the feed's trips that it took its texts from.</summary>
    public List<Lineage> Lineages { get; } = [];

    /// <summary>Those of the plan that no stop of the feed has the code of.</summary>
    public SortedSet<string> UnknownPlatforms { get; } = new(StringComparer.Ordinal);

    /// <summary>How many of the plan's trips have no shape, since the feed has none for their way.</summary>
    public int WithoutShape => used.Count(way => way.Shape!.Value is null);

    /// <summary>How many go straight between two stations as no train of the feed does.</summary>
    public int WithoutPrecedent => used.Count(way => way.Legs.Exists(leg => leg.Calls.Length == 1));

    /// <summary>By route: from the plan's first departure to its last.</summary>
    public Dictionary<string, TimeRange> Hours() =>
        wayOf
            .GroupBy(pair => pair.Value.Route, pair => pair.Key.Origin.Departure)
            .ToDictionary(route => route.Key, route => new TimeRange(route.Min(), route.Max()));

    public WrittenTrip Add(Trip trip, string service, string? block)
    {
        var way = wayOf[trip];
        used.Add(way);
        var predecessor = succession.PredecessorOf(trip)?.Trip;
        var model = predecessor ?? way.Legs.MaxBy(leg => leg.Calls.Length)!.Trip;
        var lineage = Copy(model, Prefix + trip.Name, service) with { Predecessor = predecessor };
        var row = lineage.Row;
        row["route_id"] = predecessor?.Route.Id ?? way.Route;
        row["shape_id"] = predecessor?.Shape ?? way.Shape!.Value;
        row["trip_headsign"] = Headsign(predecessor)
            ?? Headsign(way.Signed)
            ?? plan.Network.Stations[trip.Destination.Station].Name;
        row["block_id"] = block;
        if (plan.Problem == "energy" && predecessor is not null)
            row["trip_short_name"] = tripRows[predecessor.Id].Cell("trip_short_name");
        if (trips.Has(FeedService.LineColumn))
            row[FeedService.LineColumn] = trip.Line;
        if (way.Signed is { } signed)
            lineage.Models.Add(tripRows[signed.Id]);

        var stops = trip.Stops();
        foreach (var (stop, (source, call)) in stops.Zip(CallsLike(trip, way)))
        {
            var isFirst = lineage.Calls.Count == 0;
            var isLast = lineage.Calls.Count == stops.Length - 1;
            var cells =
                predecessor is not null || way.Legs is [{ StopsAlike: true }]
                    ? RowOf(source, source.Calls[call])
                    : StoppingRules.Of(RowOf(source, source.Calls[call]), source, call, isFirst, isLast);
            AddCall(
                cells,
                lineage,
                RowOf(source, source.Calls[call]),
                AssignedStop(trip, stop) ?? source.Calls[call].Stop,
                stop.Arrival,
                stop.Departure
            );
        }
        Lineages.Add(lineage);
        return new WrittenTrip(
            trip,
            row.Cell("trip_id"),
            service,
            block,
            [.. lineage.Calls.Select(call => call.Row.Cell("stop_id"))]
        );
    }

    /// <summary>One run of a trip of <c>frequencies.txt</c>, as a trip of its own. Returns its id.</summary>
    public string Add(OriginalRun run, string service)
    {
        var start = run.Departure - run.DaysLater * Clock.Day;
        var lineage = Copy(run.Trip, $"{run.Trip.Id}-{Clock.Format(start)}", service) with { Predecessor = run.Trip };
        var shift = start - run.Trip.Calls[0].Departure;
        foreach (var call in run.Trip.Calls)
        {
            AddCall(
                RowOf(run.Trip, call),
                lineage,
                RowOf(run.Trip, call),
                call.Stop,
                Math.Max(0, call.Arrival + shift),
                call.Departure + shift
            );
        }

        Lineages.Add(lineage);
        return lineage.Row.Cell("trip_id");
    }

    /// <summary>
    /// For each stop, the feed's call that it is written like. Where two legs meet, that of the one that leaves.
    /// </summary>
    private IEnumerable<(FeedTrip Trip, int Call)> CallsLike(Trip trip, Way way)
    {
        if (succession.PredecessorOf(trip) is { } run)
            return run.Places().Select(call => (run.Trip, call));
        return way.Legs.SelectMany(
            (leg, index) =>
                leg
                    .Calls.SkipLast(index < way.Legs.Count - 1 && leg.Calls.Length > 1 ? 1 : 0)
                    .Select(call => (leg.Trip, call))
        );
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

    private Lineage Copy(FeedTrip precedent, string id, string service)
    {
        var row = new FeedRow(tripRows[precedent.Id].Where(cell => !OwnColumns.Contains(cell.Key)))
        {
            ["trip_id"] = tripIds.Claim(id),
            ["service_id"] = service,
        };
        trips.Added.Add(row);
        return new Lineage(row, Models: [tripRows[precedent.Id]]);
    }

    private FeedRow RowOf(FeedTrip trip, FeedCall call) =>
        new(callRows[(trip.Id, call.Sequence)].FirstOrDefault() ?? []);

    private void AddCall(FeedRow cells, Lineage trip, FeedRow model, FeedStop platform, int arrival, int departure)
    {
        trip.Calls.Add((cells, model));
        cells["trip_id"] = trip.Row["trip_id"];
        cells["stop_id"] = platform.Id;
        cells["stop_sequence"] = $"{trip.Calls.Count}";
        cells["arrival_time"] = Clock.Format(arrival);
        cells["departure_time"] = Clock.Format(departure);
        if (calls.Has("timepoint"))
            cells["timepoint"] = "1";
        calls.Added.Add(cells);
    }

    /// <summary>How the planned trips with the same line and stops are written.</summary>
    /// <param name="Signed">The feed's trip whose headsign they show.</param>
    /// <param name="Shape">It is drawn only if a trip needs it.</param>
    private sealed record Way(string Route, List<Leg> Legs, FeedTrip? Signed, Lazy<string?>? Shape = null);
}
