using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Writes a plan as a GTFS feed.</summary>
internal sealed class FeedExport(StoredPlan plan, FeedFacts facts, DateOnly today, Action<Phrase> warn)
{
    /// <summary>The <c>transfer_type</c> of a change that takes <c>min_transfer_time</c>.</summary>
    private const int TransferWithMinimum = 2;

    private readonly ExportedStops stops = new(plan);

    /// <summary>What the feed lacks, for whoever would publish it.</summary>
    public IEnumerable<Phrase> Notes()
    {
        var stopsHeld = stops.HasPlatforms ? "the plan's platforms, and no" : "one stop a station, and no platforms,";
        yield return $"It has {stopsHeld} shapes, holidays, fares or other routes. "
            + $"{ExportOption.IntoFeed.Given("ORIGINAL.zip")} keeps those.";
        var departures = plan.Trips.Select(trip => trip.Origin.Departure);
        if (plan.Problem is "routes" or "first-train" or "energy" or "clock-face")
        {
            yield return $"It has only the trains that leave from {Clock.Short(departures.Min())} to "
                + $"{Clock.Short(departures.Max())}.";
        }
    }

    /// <summary>The trips with their ids and stops in the feed.</summary>
    public List<WrittenTrip> Trips() =>
        [
            .. plan.Trips.Zip(TripIds(), (trip, id) =>
                new WrittenTrip(
                    trip,
                    id,
                    ServiceId(trip.Days),
                    plan.Trainsets.GetValueOrDefault(trip.Name),
                    Array.ConvertAll(trip.Stops(), call => stops.Of(trip, call))
                )
            ),
        ];

    public void Write(string path)
    {
        StagedFiles.RequireFileName(path, "feed.zip");
        plan.RequireTrips();
        var dates = ServiceDates();
        var agencies = Agencies();
        var routeOf = plan.RoutesOfLines();
        var tripIds = TripIds();
        Sheet[] sheets =
        [
            new("agency.txt", FeedSource.Agencies.Header, agencies.Select(agency => agency.ToRow())),
            StopsSheet(),
            RoutesSheet(routeOf.Values, agencies),
            CalendarSheet(dates),
            TripsSheet(tripIds, routeOf),
            StopTimesSheet(tripIds),
            TransfersSheet(tripIds),
            InfoSheet(agencies[0], dates),
        ];
        FeedZip.Write(path, sheets.Where(sheet => sheet.Rows.Any()), copies: []);
    }

    private Sheet InfoSheet(FeedAgency agency, DateRange dates)
    {
        string[] header =
        [
            "feed_publisher_name",
            "feed_publisher_url",
            "feed_lang",
            "feed_start_date",
            "feed_end_date",
            "feed_version",
        ];

        // "und" is the tag of a language that is not known.
        object?[] row =
        [
            agency.Name,
            agency.Url,
            agency.Language ?? "und",
            $"{dates.First:yyyyMMdd}",
            $"{dates.Last:yyyyMMdd}",
            $"RailGrid plan {plan.Id}".Trim(),
        ];
        return new Sheet("feed_info.txt", header, [row]);
    }

    private static string ServiceId(Days days) => days == Days.All ? "Daily" : string.Concat(days.Split());

    private Sheet TransfersSheet(string[] tripIds)
    {
        var idOf = plan.Trips.Zip(tripIds).ToDictionary();
        var walks =
            from station in stops.Stations
            where !station.WalkIsDefault
            select new object?[] { station.Id, station.Id, TransferWithMinimum, station.Walk, null, null };
        var seats = plan.ThroughTrains()
            .Select(
                object?[] (train) =>
                    [
                        stops.Of(train.From, train.From.Destination),
                        stops.Of(train.To, train.To.Origin),
                        FeedTransfers.InSeat,
                        null,
                        idOf[train.From],
                        idOf[train.To],
                    ]
            )
            .ToList();
        string[] header =
        [
            "from_stop_id",
            "to_stop_id",
            "transfer_type",
            "min_transfer_time",
            .. seats.Count > 0 ? ["from_trip_id", "to_trip_id"] : Array.Empty<string>(),
        ];
        return new Sheet("transfers.txt", header, walks.Concat(seats).Select(cells => cells[..header.Length]));
    }

    private Sheet StopsSheet()
    {
        var unplaced = Array.FindAll(stops.Stations, station => station.Latitude is null || station.Longitude is null);
        if (unplaced.Length > 0)
        {
            var ids = unplaced.Select(station => station.Id);
            warn(
                $"The feed is not valid GTFS yet: coordinates are missing for {Names.Some(ids)}. "
                    + $"Add lat and lon to {NetworkFiles.Folder}/stations.csv in the result, and export again."
            );
        }

        return stops.Sheet();
    }

    private Sheet RoutesSheet(IEnumerable<FeedRoute> routes, List<FeedAgency> agencies)
    {
        FeedRoute Completed(FeedRoute route) =>
            route with
            {
                Agency = agencies.Exists(agency => agency.Id == route.Agency) ? route.Agency : agencies[0].Id,
                // A route must have one of its two names.
                ShortName = route.ShortName ?? (route.LongName is null ? route.Id : null),
                Type = facts.RouteType ?? route.Type,
                Colour = Colour(route, route.Colour),
                TextColour = Colour(route, route.TextColour),
            };
        var rows = routes.DistinctBy(route => route.Id).Select(route => Completed(route).ToRow());
        return new Sheet("routes.txt", FeedRoute.Columns, [.. rows]);
    }

    private string? Colour(FeedRoute route, string? written)
    {
        var colour = written is null ? null : FeedValues.Colour(written);
        if (colour is null && written is not null)
            warn($"The colour '{written}' of route {route.Id} is not six hexadecimal digits, so it is left out.");
        return colour;
    }

    private Sheet CalendarSheet(DateRange dates)
    {
        var covered = dates.Each().Take(7).Select(Week.Of).Combined();
        if (plan.Trips.Any(trip => (trip.Days & covered) == 0))
        {
            warn(
                $"Some trips are for days of the week that {dates} does not include. "
                    + $"Widen {DateOption.From.Named} and {DateOption.To.Named}."
            );
        }

        object?[] Row(Days days) => [.. FeedCalendar.Row(ServiceId(days), days, dates)];
        var services = plan.Trips.Select(trip => trip.Days).Distinct().Order();
        return new Sheet("calendar.txt", FeedCalendar.Columns, services.Select(Row));
    }

    private Sheet TripsSheet(string[] ids, Dictionary<(string, int), FeedRoute> routeOf)
    {
        object?[] Row(Trip trip, string id)
        {
            var route = routeOf[(trip.Line, trip.Direction)];
            var headsign = plan.Network.Stations[trip.Destination.Station].Name;
            var block = plan.Trainsets.GetValueOrDefault(trip.Name);
            return [route.Id, ServiceId(trip.Days), id, headsign, trip.Direction, block, trip.Line];
        }
        string[] header = ["route_id", "service_id", "trip_id", "trip_headsign", "direction_id", "block_id"];
        return new Sheet("trips.txt", [.. header, FeedService.LineColumn], plan.Trips.Zip(ids, Row));
    }

    private Sheet StopTimesSheet(string[] ids)
    {
        IEnumerable<object?[]> Rows()
        {
            foreach (var (trip, id) in plan.Trips.Zip(ids))
            {
                foreach (var (index, call) in trip.Stops().Index())
                {
                    var stop = stops.Of(trip, call);
                    yield return [id, Clock.Format(call.Arrival), Clock.Format(call.Departure), stop, index + 1];
                }
            }
        }
        string[] header = ["trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"];
        return new Sheet("stop_times.txt", header, Rows());
    }

    private List<FeedAgency> Agencies()
    {
        var known = plan.Source(FeedSource.Agencies, FeedAgency.ReadAll) ?? [];
        if (known.Count == 0)
            known.Add(new FeedAgency());
        var missing = new List<Phrase>();
        string StandIn(InputOption option, string value)
        {
            missing.Add($"{option.Named} (written as {value})");
            return value;
        }
        string? Allowed(string? written, Func<string, string?> allowed, string kind)
        {
            var value = written is null ? null : allowed(written);
            if (value is null && written is not null)
                warn($"The source feed's '{written}' is not a {kind}, so it is not written.");
            return value;
        }
        var agencies = known.ConvertAll(agency =>
            agency with
            {
                Name = facts.AgencyName ?? agency.Name ?? StandIn(ExportOption.AgencyName, plan.Name),
                Id = agency.Id ?? "agency",
                Url = facts.AgencyUrl
                    ?? Allowed(agency.Url, url => FeedValues.IsWebAddress(url) ? url : null, "web address")
                    ?? StandIn(ExportOption.AgencyUrl, "https://example.com"),
                TimeZone = facts.TimeZone
                    ?? Allowed(agency.TimeZone, FeedValues.Zone, "time zone")
                    ?? StandIn(ExportOption.TimeZone, "Etc/UTC"),
            }
        );
        if (missing.Count > 0)
        {
            warn(
                $"The agency is not fully known. Before you publish the feed, "
                    + $"give {Phrase.Join(", ", missing.Distinct())}."
            );
        }
        return agencies;
    }

    /// <summary>A timetable may use one name for different runs on different days. A feed may not.</summary>
    private string[] TripIds()
    {
        var uses = plan.Trips.CountBy(trip => trip.Name).ToDictionary();
        string IdOf(Trip trip) => uses[trip.Name] == 1 ? trip.Name : $"{trip.Name}-{ServiceId(trip.Days)}";
        return Array.ConvertAll(plan.Trips, IdOf);
    }

    /// <summary>As the user says, else as the source feed did, else a year from today.</summary>
    private DateRange ServiceDates()
    {
        var source = plan.SourceDates()?.Valid;
        var first = facts.From ?? source?.First ?? today;
        var last = facts.To ?? (source?.Last >= first ? source.Value.Last : first.AddDays(364));
        facts.RequireOrder(first, last);
        var dates = new DateRange(first, last);
        if (facts.From is null && source is null)
        {
            warn(
                $"The service dates are not known, so the feed holds from {dates}. "
                    + $"{DateOption.From.Named} and {DateOption.To.Named} set them."
            );
        }
        return dates;
    }
}
