using System.IO.Compression;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the user says of an exported feed, in place of what the source feed said.</summary>
internal sealed record FeedFacts(
    string? AgencyName = null,
    string? AgencyUrl = null,
    string? TimeZone = null,
    DateOnly? From = null,
    DateOnly? To = null,
    int? RouteType = null
);

/// <summary>Writes a plan as a GTFS feed. A plan does not assign platforms, so each station is one stop.</summary>
internal sealed class FeedExport(StoredPlan plan, FeedFacts facts, DateOnly today, Action<string> warn)
{
    private const int Metro = 1;
    private const int Rail = 2;

    /// <summary>The same plan gives the same bytes.</summary>
    private static readonly DateTimeOffset Stamp = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public void Write(string path)
    {
        if (Directory.Exists(path) || Path.GetFileName(path) == "")
            throw new InputException(new(path), "this is a folder", "Give --out a file name, such as feed.zip");
        var agencies = Agencies();
        var routes = Routes();
        var ids = TripIds();
        var agencyIds = agencies.ConvertAll(agency => agency[1]);
        Station[] served =
        [
            .. plan
                .Trips.SelectMany(trip => trip.Stops())
                .Select(call => call.Station)
                .Distinct()
                .Order()
                .Select(station => plan.Network.Stations[station]),
        ];
        if (
            served
                .Where(station => station.Latitude is null || station.Longitude is null)
                .Select(station => station.Id)
                .ToList()
            is [_, ..] unplaced
        )
        {
            warn(
                $"The feed is not valid GTFS yet: coordinates are missing for {Names.Some(unplaced)}. "
                    + $"Add lat and lon to {NetworkFiles.Folder}/stations.csv in the result, and export again."
            );
        }

        Sheet[] sheets =
        [
            new("agency.txt", FeedSource.Header(FeedSource.Agencies), agencies),
            new(
                "stops.txt",
                ["stop_id", "stop_name", "stop_lat", "stop_lon"],
                served.Select(
                    object?[] (station) =>
                        [
                            station.Id,
                            station.Name,
                            station.Latitude?.ToString("0.0#########"),
                            station.Longitude?.ToString("0.0#########"),
                        ]
                )
            ),
            new(
                "routes.txt",
                FeedSource.Header(FeedSource.Routes)[2..],
                routes
                    .Values.DistinctBy(route => route.Id)
                    .Select(
                        object?[] (route) =>
                            [
                                route.Id,
                                agencyIds.Contains(route.Agency) ? route.Agency : agencyIds[0],
                                route.ShortName ?? (route.LongName is null ? route.Id : null),
                                route.LongName,
                                facts.RouteType ?? route.Type,
                                route.Colour,
                                route.TextColour,
                            ]
                    )
            ),
            Calendar(),
            new(
                "trips.txt",
                [
                    "route_id",
                    "service_id",
                    "trip_id",
                    "trip_headsign",
                    "direction_id",
                    "block_id",
                    FeedService.LineColumn,
                ],
                plan.Trips.Zip(ids, object?[] (trip, id) =>
                    [
                        routes[(trip.Line, trip.Direction)].Id,
                        Service(trip.Days),
                        id,
                        plan.Network.Stations[trip.Stops()[^1].Station].Name,
                        trip.Direction,
                        plan.Trainsets.GetValueOrDefault(trip.Name),
                        trip.Line,
                    ]
                )
            ),
            new(
                "stop_times.txt",
                ["trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"],
                plan.Trips.Zip(ids)
                    .SelectMany(trip =>
                        trip.First.Stops()
                            .Select(
                                object?[] (call, index) =>
                                    [
                                        trip.Second,
                                        Clock.Format(call.Arrival),
                                        Clock.Format(call.Departure),
                                        plan.Network.Stations[call.Station].Id,
                                        index + 1,
                                    ]
                            )
                    )
            ),
            new(
                "transfers.txt",
                ["from_stop_id", "to_stop_id", "transfer_type", "min_transfer_time"],
                served
                    .Where(station => !station.WalkIsDefault)
                    .Select(object?[] (station) => [station.Id, station.Id, 2, station.Walk])
            ),
        ];

        using var files = new StagedFiles(Path.GetDirectoryName(Path.GetFullPath(path))!);
        files.Add(Path.GetFileName(path), stream => Pack(sheets, stream));
        files.MoveIn();
    }

    private static void Pack(Sheet[] sheets, Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var sheet in sheets.Where(sheet => sheet.Rows.Any()))
        {
            var entry = zip.CreateEntry(sheet.File);
            entry.LastWriteTime = Stamp;
            using var contents = entry.Open();
            CsvWriter.Write(sheet, contents, guardFormulas: false);
        }
    }

    private static string Service(Days days) => days == Days.All ? "Daily" : string.Concat(days.Split());

    private List<string?[]> Agencies()
    {
        var known = plan.Source(FeedSource.Agencies, row => FeedSource.Cells(row, FeedSource.Agencies)) is [_, ..] rows
            ? rows
            : [new string?[5]];
        var missing = new SortedSet<string>(StringComparer.Ordinal);
        string StandIn(string option, string value)
        {
            missing.Add($"{option} (written as {value})");
            return value;
        }
        var agencies = known.ConvertAll(
            string?[] (agency) =>
                [
                    facts.AgencyName ?? agency[0] ?? StandIn("--agency-name", plan.Name),
                    agency[1] ?? "agency",
                    facts.AgencyUrl ?? agency[2] ?? StandIn("--agency-url", "https://example.com"),
                    facts.TimeZone ?? agency[3] ?? StandIn("--time-zone", "Etc/UTC"),
                    agency[4],
                ]
        );
        if (missing.Count > 0)
            warn($"The agency is not fully known. Before you publish the feed, give {string.Join(", ", missing)}.");
        return agencies;
    }

    /// <summary>
    /// A short turn that a planner made up is named after its line, and belongs to that line's route.
    /// </summary>
    private Dictionary<(string, int), FeedRoute> Routes()
    {
        var known = plan.Source(FeedSource.Routes, row =>
        {
            string? Cell(string name) => row.TextOrNull(row.Column(name));
            var rows = new List<(string Line, int Direction, FeedRoute Route)>();
            row.ForEachRow(() =>
                rows.Add(
                    (
                        row.Text(row.Column("line")),
                        row.Direction(row.Column("direction")),
                        new FeedRoute(
                            row.Text(row.Column("route_id")),
                            Cell("agency_id"),
                            Cell("route_short_name"),
                            Cell("route_long_name"),
                            Cell("route_type") is null ? Metro : row.Whole(row.Column("route_type")),
                            Cell("route_color"),
                            Cell("route_text_color")
                        )
                    )
                )
            );
            return rows;
        }) ?? [];
        var type = plan.Trips.Any(trip => trip.Calls.Any(call => !call.Stops)) ? Rail : Metro;
        return plan
            .Trips.Select(trip => (trip.Line, trip.Direction))
            .Distinct()
            .ToDictionary(
                way => way,
                way =>
                    known
                        .Where(source =>
                            way.Line == source.Line || way.Line.StartsWith(source.Line + "-", StringComparison.Ordinal)
                        )
                        .OrderByDescending(source => (source.Line.Length, source.Direction == way.Direction))
                        .Select(source => source.Route)
                        .FirstOrDefault()
                    ?? new FeedRoute(way.Line, null, way.Line, null, type)
            );
    }

    /// <summary>A timetable may use one name for different runs on different days. A feed may not.</summary>
    private string[] TripIds()
    {
        var uses = plan.Trips.CountBy(trip => trip.Name).ToDictionary();
        return Array.ConvertAll(plan.Trips, trip =>
            uses[trip.Name] == 1 ? trip.Name : $"{trip.Name}-{Service(trip.Days)}"
        );
    }

    private Sheet Calendar()
    {
        var source = plan.Source(FeedSource.Calendar, row =>
        {
            var dates = new List<DateOnly>();
            row.ForEachRow(() =>
                dates.AddRange(
                    FeedSource.Calendar.Required.Select(name =>
                        new DateColumn(row, row.Column(name), DateOrder.Unknown).Read()
                    )
                )
            );
            return dates;
        }) ?? [];
        var first = facts.From ?? (source is [var start, ..] ? start : today);
        var last = facts.To ?? (source is [.., var end] && end >= first ? end : first.AddDays(364));
        if (last < first)
        {
            throw new InputException(
                new("--to"),
                $"{Dates.Format(last)} is before the feed's first date, {Dates.Format(first)}",
                "Correct it, or give --from"
            );
        }
        if (facts.From is null && source.Count == 0)
        {
            warn(
                $"The service dates are not known, so the feed holds from {FeedService.Describe((first, last))}. --from and --to set them."
            );
        }

        var covered = (Days)
            Enumerable
                .Range(0, Math.Min(7, last.DayNumber - first.DayNumber + 1))
                .Sum(day => (int)Week.Of(first.AddDays(day)));
        if (plan.Trips.Any(trip => (trip.Days & covered) == 0))
        {
            warn(
                $"Some trips are for days of the week that {FeedService.Describe((first, last))} does not include. Widen --from and --to."
            );
        }
        return new Sheet(
            "calendar.txt",
            ["service_id", .. FeedCalendar.DayColumns, "start_date", "end_date"],
            plan.Trips.Select(trip => trip.Days)
                .Distinct()
                .Order()
                .Select(
                    object?[] (days) =>
                        [
                            Service(days),
                            .. Week.Each.Select(day => days.Includes(day) ? "1" : "0"),
                            $"{first:yyyyMMdd}",
                            $"{last:yyyyMMdd}",
                        ]
                )
        );
    }
}
