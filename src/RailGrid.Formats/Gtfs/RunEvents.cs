using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A plan's trip as a feed has it.</summary>
/// <param name="Stops">The id of each stop at which it calls.</param>
internal sealed record WrittenTrip(Trip Trip, string Id, string Service, string? Block, string[] Stops);

/// <summary>
/// Writes drivers' duties in the Transit Operational Data Standard, with the empty runs and depots that they name. Its
/// files supplement a feed, and stay out of the zip that is published.
/// </summary>
internal sealed class RunEvents(StoredPlan plan, IReadOnlyList<WrittenTrip> trips)
{
    /// <summary>Of the ids that no feed has.</summary>
    private const string Prefix = "tods-";
    private const string EmptyRoute = Prefix + "empty-runs";

    // Of start_mid_trip and end_mid_trip.
    private const int MidTrip = 1;
    private const int AtItsEnd = 2;

    private static readonly string[] Header =
    [
        "service_id",
        "run_id",
        "event_sequence",
        "piece_id",
        "block_id",
        "job_type",
        "event_type",
        "trip_id",
        "start_location",
        "start_time",
        "start_mid_trip",
        "end_location",
        "end_time",
        "end_mid_trip",
    ];

    private readonly SortedSet<int> newStops = [];

    /// <summary>By station: a stop of it that the feed has.</summary>
    private Dictionary<int, string> UsualStops =>
        field ??= trips
            .SelectMany(trip => trip.Trip.Stops().Zip(trip.Stops))
            .DistinctBy(call => call.First.Station)
            .ToDictionary(call => call.First.Station, call => call.Second);

    public static string FolderBeside(string feed) => $"{Path.ChangeExtension(feed, null)}-tods";

    /// <summary>Into a folder beside the feed. Returns a sentence on it, if the plan has duties.</summary>
    public IEnumerable<string> Write(string feed)
    {
        if (plan.DutyEvents is [] || trips is [])
            return [];

        var blocks = trips
            .Where(trip => plan.Duties.TrainsetOf(trip.Trip) is not null)
            .ToLookup(trip => plan.Duties.TrainsetOf(trip.Trip), trip => trip.Block);
        WrittenTrip Written(Trip run) =>
            new(
                run,
                Prefix + run.Name,
                trips[0].Service,
                blocks[plan.Duties.TrainsetOf(run)].FirstOrDefault(),
                Array.ConvertAll(run.Stops(), call => StopAt(call.Station))
            );

        List<WrittenTrip> emptyRuns = [.. plan.Duties.EmptyRuns.Select(Written)];
        Sheet[] sheets = [Events(trips.Concat(emptyRuns).ToLookup(run => run.Trip.Name)), .. Supplements(emptyRuns)];
        var folder = FolderBeside(feed);
        using var files = new StagedFiles(folder);
        foreach (var sheet in sheets)
            files.Add(sheet.File, stream => CsvWriter.Write(sheet, stream, guardFormulas: false));
        files.MoveIn();
        return [$"The drivers' duties are in {Path.Combine(folder, sheets[0].File)}, with their empty runs beside it."];
    }

    private string StopAt(int station)
    {
        if (UsualStops.TryGetValue(station, out var stop))
            return stop;
        newStops.Add(station);
        return Prefix + plan.Network.Stations[station].Id;
    }

    private Sheet Events(ILookup<string, WrittenTrip> runs)
    {
        object?[] Row(DutyEvent own, int place)
        {
            var run = runs[own.Trip ?? ""].FirstOrDefault();
            object?[] End(int station, int time, Func<Call, int> timeOf, Index end)
            {
                var call = run is null
                    ? -1
                    : Array.FindIndex(run.Trip.Stops(), call => call.Station == station && timeOf(call) == time);
                return call < 0
                    ? [StopAt(station), Clock.Format(time), null]
                    :
                    [
                        run!.Stops[call],
                        Clock.Format(time),
                        call == end.GetOffset(run.Stops.Length) ? AtItsEnd : MidTrip,
                    ];
            }

            return
            [
                trips[0].Service,
                own.Duty,
                place + 1,
                own.Piece,
                run?.Block,
                "Driver",
                own.Kind,
                run?.Id,
                .. End(own.From, own.Start, call => call.Departure, 0),
                .. End(own.To, own.End, call => call.Arrival, ^1),
            ];
        }

        return new Sheet(
            "run_events.txt",
            Header,
            [.. plan.DutyEvents.GroupBy(own => own.Duty).SelectMany(duty => duty.Select(Row))]
        );
    }

    private Sheet[] Supplements(List<WrittenTrip> emptyRuns)
    {
        var calls =
            from run in emptyRuns
            from call in run.Trip.Stops().Index()
            select new object?[]
            {
                run.Id,
                Clock.Format(call.Item.Arrival),
                Clock.Format(call.Item.Departure),
                run.Stops[call.Index],
                call.Index + 1,
            };
        var stops = newStops.Select(station => plan.Network.Stations[station]);
        return
        [
            new(
                "routes_supplement.txt",
                ["route_id", "agency_id", "route_long_name", "route_type"],
                [
                    [EmptyRoute, plan.RoutesOfLines().Values.First().Agency, "Empty runs", RouteTypes.Rail],
                ]
            ),
            new(
                "trips_supplement.txt",
                ["route_id", "service_id", "trip_id", "block_id", "TODS_trip_type"],
                emptyRuns.Select(object?[] (run) => [EmptyRoute, run.Service, run.Id, run.Block, "deadhead"])
            ),
            new(
                "stop_times_supplement.txt",
                ["trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"],
                calls
            ),
            new(
                "stops_supplement.txt",
                ["stop_id", "stop_name", "stop_lat", "stop_lon"],
                stops.Select(object?[] (stop) => [Prefix + stop.Id, .. ExportedStops.PlaceOf(stop)])
            ),
        ];
    }
}
