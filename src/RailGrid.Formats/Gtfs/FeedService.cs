using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The trips of a feed's chosen routes on the chosen dates, with all their times.</summary>
internal sealed class FeedService
{
    /// <summary>The column of <c>trips.txt</c> in which an exported feed keeps each trip's line.</summary>
    public const string LineColumn = "railgrid_line";
    private readonly FeedFiles feed;
    private readonly Action<string> note;

    /// <summary>Null for a trip that is not wanted.</summary>
    private readonly Dictionary<string, FeedTrip?> byId = [];

    public FeedService(FeedFiles feed, FeedRequest request, Action<string> note)
    {
        this.feed = feed;
        this.note = note;
        ReadTrips(FeedRoutes.Read(feed, request, note));
        ChooseDates(new FeedCalendar(feed), request);
        Stops = FeedStop.ReadAll(feed);
        ReadCalls();
        if (feed.Has("frequencies.txt"))
            ReadFrequencies();
        CompleteTrips(request.SkipFaultyTrips);
    }

    public List<FeedTrip> Trips { get; } = [];

    public Dictionary<string, FeedStop> Stops { get; }

    /// <summary>The dates that were imported.</summary>
    public (DateOnly First, DateOnly Last) Taken { get; private set; }

    /// <summary>The dates for which the whole feed holds.</summary>
    public (DateOnly First, DateOnly Last) Validity { get; private set; }

    /// <summary>RailGrid wrote the feed, so its stops are whole stations and its times need nothing assumed.</summary>
    public bool IsPlanned => Trips.TrueForAll(trip => trip.Line is not null);

    public static string Describe((DateOnly First, DateOnly Last) dates) =>
        dates.First == dates.Last
            ? $"{Week.Of(dates.First)} {Dates.Format(dates.First)}"
            : $"{Dates.Format(dates.First)} to {Dates.Format(dates.Last)}";

    private void ReadTrips(Dictionary<string, FeedRoute?> routes)
    {
        using var row = feed.Open("trips.txt", "route_id", "service_id", "trip_id");
        Column route = row.Column("route_id");
        Column service = row.Column("service_id");
        Column id = row.Column("trip_id");
        Column direction = row.Column("direction_id");
        Column shape = row.Column("shape_id");
        Column line = row.Column(LineColumn);
        row.ForEachRow(() =>
        {
            if (!routes.TryGetValue(row.Text(route), out var chosen))
                throw row.Invalid(route, "is not in routes.txt", Spelling.Suggest(row.Text(route), routes.Keys));
            var trip = chosen is null
                ? null
                : new FeedTrip(
                    row.Text(id),
                    chosen,
                    row.Text(service),
                    row.IsBlank(direction) ? null : row.Direction(direction),
                    row.TextOrNull(shape),
                    row.TextOrNull(line)
                );
            if (!byId.TryAdd(row.Text(id), trip) && (trip ?? byId[row.Text(id)]) is not null)
                throw row.Invalid(id, "is there twice", "Give each trip an id of its own");
            if (trip is not null)
                Trips.Add(trip);
        });
    }

    private void ChooseDates(FeedCalendar calendar, FeedRequest request)
    {
        var tripsOf = Trips.CountBy(trip => trip.Service).ToDictionary();
        if (tripsOf.Keys.Where(service => !calendar.Services.Contains(service)).ToList() is [_, ..] unknown)
        {
            feed.Options.Warn(
                $"trips.txt: no calendar has the service {Names.Some(unknown)}, so {unknown.Sum(service => tripsOf[service]):N0} trips never run."
            );
        }
        Validity = calendar.Span(tripsOf.Keys)
            ?? throw new InputException(
                new(feed.Name),
                "no trip of the chosen routes runs on any date",
                "Check trips.txt and the calendar"
            );
        Taken = request.Dates
            ?? (calendar.TypicalWeek(tripsOf, Validity) is var start ? (start, start.AddDays(6)) : default);
        if (request.Dates is null)
            note($"Took {Describe(Taken)} as an ordinary week. --date or --week-of chooses another.");

        DateOnly[] dates =
        [
            .. Enumerable.Range(0, Taken.Last.DayNumber - Taken.First.DayNumber + 1).Select(Taken.First.AddDays),
        ];
        var daysOf = tripsOf.Keys.ToDictionary(
            service => service,
            service => (Days)dates.Where(date => calendar.Runs(service, date)).Sum(date => (int)Week.Of(date))
        );
        foreach (var trip in Trips)
        {
            if ((trip.Days = daysOf[trip.Service]) == Days.None)
                byId[trip.Id] = null;
        }
        Trips.RemoveAll(trip => trip.Days == Days.None);
        if (Trips.Count == 0)
        {
            throw new InputException(
                new(feed.Name),
                $"no trip runs on {Describe(Taken)}; the feed holds for {Describe(Validity)}",
                "Choose a date with service, or give none to take an ordinary week"
            );
        }
        if (dates.Where(date => !daysOf.Values.Any(days => (days & Week.Of(date)) != 0)).ToList() is [_, ..] idle)
            note($"Nothing runs on {string.Join(", ", idle.Select(Week.Of))}.");
    }

    private void ReadCalls()
    {
        using var row = feed.Open(
            "stop_times.txt",
            "trip_id",
            "arrival_time",
            "departure_time",
            "stop_id",
            "stop_sequence"
        );
        Column id = row.Column("trip_id");
        Column arrival = row.Column("arrival_time");
        Column departure = row.Column("departure_time");
        Column stop = row.Column("stop_id");
        Column sequence = row.Column("stop_sequence");
        Column pickup = row.Column("pickup_type");
        Column dropOff = row.Column("drop_off_type");
        Column distance = row.Column("shape_dist_traveled");
        var trips = byId.GetAlternateLookup<ReadOnlySpan<char>>();
        var stops = Stops.GetAlternateLookup<ReadOnlySpan<char>>();
        var calls = 0;
        var untimed = 0;
        var strays = 0;
        var firstStray = "";
        bool Forbids(Column column) => !row.IsBlank(column) && row.Whole(column, 0, 3) == 1;
        row.ForEachRow(() =>
        {
            if (!trips.TryGetValue(row.Filled(id), out var trip) && strays++ == 0)
                firstStray = $"{row.Where}: trip '{row[id]}'";
            if (trip is null)
                return;
            if (++calls > Limits.Calls)
                throw TooManyCalls(row.Where);
            if (!stops.TryGetValue(row.Filled(stop), out var at))
                throw row.Invalid(stop, "is not in stops.txt", Spelling.Suggest(row.Text(stop), Stops.Keys));
            var blank = row.IsBlank(arrival) && row.IsBlank(departure);
            untimed += blank ? 1 : 0;
            trip.Calls.Add(
                new FeedCall(
                    row.Whole(sequence, 0, int.MaxValue),
                    at,
                    blank ? FeedCall.Untimed : row.Time(row.IsBlank(arrival) ? departure : arrival),
                    blank ? FeedCall.Untimed : row.Time(row.IsBlank(departure) ? arrival : departure),
                    !(Forbids(pickup) && Forbids(dropOff)),
                    row.IsBlank(distance) ? float.NaN : (float)row.Number(distance),
                    row.Line
                )
            );
        });
        if (strays > 0)
            feed.Options.Warn($"{firstStray} is not in trips.txt. {strays:N0} such rows are left out.");
        if (untimed > 0)
            note($"Filled in {untimed:N0} blank times, in proportion to distance.");
    }

    /// <summary>
    /// By the reference, runs start every <c>headway_secs</c> from <c>start_time</c>, and the last one before
    /// <c>end_time</c>.
    /// </summary>
    private void ReadFrequencies()
    {
        using var row = feed.Open("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs");
        Column id = row.Column("trip_id");
        Column start = row.Column("start_time");
        Column end = row.Column("end_time");
        Column headway = row.Column("headway_secs");
        var runs = 0;
        var calls = 0L;
        row.ForEachRow(() =>
        {
            if (byId.GetValueOrDefault(row.Text(id)) is not { } trip)
                return;
            var first = row.Time(start);
            var until = row.Time(end);
            var every = row.Whole(headway, least: 1);
            if (until < first)
            {
                throw row.Invalid(
                    end,
                    "is before start_time",
                    "Correct one; a time after midnight is written 24:30:00"
                );
            }
            if ((calls += (long)((until - first) / every + 1) * Math.Max(1, trip.Calls.Count)) > Limits.Calls)
                throw TooManyCalls(row.Where);
            trip.Starts ??= [];
            for (var time = first; time < until; time += every)
                runs += trip.Starts.Add(time) ? 1 : 0;
        });
        if (runs > 0)
            note($"Wrote out frequencies.txt as {runs:N0} evenly spaced trips.");
    }

    private void CompleteTrips(bool skipFaulty)
    {
        var faulty = Trips
            .Where(trip => trip.Calls.Count > 0)
            .Select(trip => (trip.Id, Fault: trip.Complete()))
            .Where(trip => trip.Fault is not null)
            .ToList();
        if (faulty.Count > 0 && !skipFaulty)
            throw new InputException([.. faulty.Take(20).Select(trip => trip.Fault!)]);
        HashSet<string> unusable = [.. faulty.Select(trip => trip.Id)];
        unusable.UnionWith(
            Trips
                .Where(trip => trip.Calls.Where(call => call.Stops).DistinctBy(call => call.Stop.Top).Count() < 2)
                .Select(trip => trip.Id)
        );
        if (unusable.Count > 0)
        {
            feed.Options.Warn(
                $"stop_times.txt: left out {unusable.Count:N0} trips that are faulty or serve fewer than two stations: {Names.Some(unusable, 3)}."
            );
        }
        Trips.RemoveAll(trip => unusable.Contains(trip.Id));
    }

    private static InputException TooManyCalls(Location where) =>
        new(
            where,
            $"the trips make more than {Limits.Calls:N0} calls",
            "Import fewer with --date, --route or --route-type"
        );
}
