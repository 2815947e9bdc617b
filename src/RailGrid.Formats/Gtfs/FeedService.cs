using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The trips of a feed's chosen routes on the chosen dates, with all their times.</summary>
internal sealed class FeedService
{
    /// <summary>The column of <c>trips.txt</c> in which an exported feed keeps each trip's line.</summary>
    public const string LineColumn = "railgrid_line";
    private const int MostFaultsListed = 20;
    private readonly FeedFiles feed;
    private readonly Action<Phrase> note;

    /// <summary>Null for a trip that is not wanted.</summary>
    private readonly Dictionary<string, FeedTrip?> byId = [];

    /// <summary>The ids of the chosen routes' trips that run on none of the chosen dates.</summary>
    private readonly HashSet<string> ofOtherDates = [];

    public FeedService(FeedFiles feed, FeedRequest request, Action<Phrase> note)
    {
        this.feed = feed;
        this.note = note;
        ReadTrips(FeedRoutes.Read(feed, request, note));
        Calendar = new FeedCalendar(feed, [.. Trips.Select(trip => trip.Service)]);
        ChooseDates(request.Dates);
        if (!request.AllDates)
            KeepRunningTrips();
        Stops = FeedStop.ReadAll(feed);
        var times = new FeedStopTimes(feed, byId, ofOtherDates, note);
        times.ReadCalls(Stops);
        times.ReadFrequencies();
        CompleteTrips(request.SkipFaultyTrips);
        if (!IsPlanned)
        {
            LeaveOutBuses(request.KeepsBuses ? [] : ReplacementBuses.Among(Trips));
            TimeSlips.Mend(Trips, feed.Options.Warn);
        }
        RequireSoundStops();
        OfOtherRoutesAlone = times.OfOtherRoutesAlone(Stops);
    }

    public FeedCalendar Calendar { get; }

    public List<FeedTrip> Trips { get; } = [];

    public Dictionary<string, FeedStop> Stops { get; }

    /// <summary>The stations and stops at which trips call, but on no date those of the chosen routes.</summary>
    public HashSet<FeedStop> OfOtherRoutesAlone { get; }

    /// <summary>The dates that were imported.</summary>
    public DateRange Taken { get; private set; }

    /// <summary>The dates for which the timetable of those dates holds.</summary>
    public DateRange Validity { get; private set; }

    /// <summary>RailGrid wrote the feed, so its stops are whole stations and its times need nothing assumed.</summary>
    public bool IsPlanned => Trips.TrueForAll(trip => trip.Line is not null);

    /// <summary>For a service of all dates: drops the trips that run on none of some.</summary>
    public void KeepTo(DateRange dates)
    {
        Taken = dates;
        KeepRunningTrips();
    }

    private void ReadTrips(Dictionary<string, FeedRoute?> routes)
    {
        using var row = feed.Open("trips.txt", "route_id", "service_id", "trip_id");
        var route = row.Column("route_id");
        var service = row.Column("service_id");
        var id = row.Column("trip_id");
        var direction = row.Column("direction_id");
        var shape = row.Column("shape_id");
        var block = row.Column("block_id");
        var line = row.Column(LineColumn);
        var headsign = row.Column("trip_headsign");
        var number = row.Column("trip_short_name");
        FeedTrip ReadTrip(string tripId, FeedRoute on) =>
            new(
                tripId,
                on,
                row.Text(service),
                row.IsBlank(direction) ? null : row.Direction(direction),
                row.TextOrNull(shape),
                row.TextOrNull(line)
            )
            {
                Block = row.TextOrNull(block),
                Sign = row.IsBlank(number)
                    ? row.TextOrNull(headsign)
                    : $"{row.TextOrNull(headsign)} {row.Text(number)}",
            };
        var strays = new List<string>();
        void ReadRow()
        {
            if (!routes.TryGetValue(row.Text(route), out var chosen))
                strays.Add(row.Text(route));
            var tripId = row.Text(id);
            var trip = chosen is null ? null : ReadTrip(tripId, chosen);

            // A repeated id does no harm if neither of its trips is wanted.
            var isNew = byId.TryAdd(tripId, trip);
            if (!isNew && (trip is not null || byId[tripId] is not null))
                throw row.Invalid(id, "is there twice", "Give each trip an id of its own");
            if (trip is not null)
                Trips.Add(trip);
        }
        bool IsUnused() =>
            !row.IsBlank(route)
            && routes.GetValueOrDefault(row.Text(route)) is null
            && byId.GetValueOrDefault(row[id].ToString()) is null;
        feed.ReadRows(row, ReadRow, IsUnused);
        if (strays.Count > 0)
        {
            feed.Options.Warn(
                $"trips.txt: routes.txt has no usable route {Names.Some(strays.Distinct())}, so "
                    + $"{strays.Count:N0} trips are left out."
            );
        }
    }

    private void LeaveOutBuses(List<FeedTrip> buses)
    {
        if (buses.Count == 0)
            return;
        var ids = buses.Select(bus => bus.Id).ToHashSet();
        Trips.RemoveAll(trip => ids.Contains(trip.Id));
        feed.Options.Warn(
            $"trips.txt: left out {buses.Count:N0} trips of rail routes that look like replacement buses: "
                + $"{Names.Some(ids, 3)}. {FeedOption.KeepBuses.Named} takes them for trains."
        );
    }

    /// <summary>A stop that no imported train calls at may have any fault.</summary>
    private void RequireSoundStops()
    {
        var faulty = Stops.Values.Where(stop => stop.Fault is not null).ToList();
        if (faulty.Count == 0)
            return;
        var called = Trips.SelectMany(trip => trip.Calls).Select(call => call.Stop).Distinct();
        var used = faulty.Intersect(called.SelectMany(stop => new[] { stop, stop.Top })).ToList();
        if (used.Count > 0)
            throw new InputException([.. used.Take(MostFaultsListed).Select(stop => stop.Fault!)]);
        feed.WarnOfUnused(faulty[0].Fault!);
    }

    /// <summary>
    /// The dates of most of the trips that were taken, so that no other service stretches or cuts them.
    /// </summary>
    private DateRange ValidityOfTaken()
    {
        var spans = Trips
            .Select(trip => trip.Service)
            .Distinct()
            .ToDictionary(service => service, service => Calendar.Span([service]) ?? Taken);
        DateOnly Usual(Func<DateRange, DateOnly> end) =>
            DateOnly.FromDayNumber(Trips.Select(trip => end(spans[trip.Service]).DayNumber).Median());
        var served = Taken.Each().Where(date => spans.Keys.Any(service => Calendar.Runs(service, date)));
        return DateRange.Around([Usual(span => span.First), Usual(span => span.Last), .. served]);
    }

    private void ChooseDates(DateRange? wanted)
    {
        var tripsOf = Trips.CountBy(trip => trip.Service).ToDictionary();
        var unknown = tripsOf.Keys.Except(Calendar.Services).ToList();
        if (unknown.Count > 0)
        {
            var lost = unknown.Sum(service => tripsOf[service]);
            feed.Options.Warn(
                $"trips.txt: no calendar has the service {Names.Some(unknown)}, so {lost:N0} trips never run."
            );
        }
        if (Calendar.Span(tripsOf.Keys) is not { } span)
        {
            throw new InputException(
                new(feed.Name),
                "no trip of the chosen routes runs on any date",
                "Check trips.txt and the calendar"
            );
        }
        Validity = span;
        Taken = wanted ?? new OrdinaryWeek(Calendar, Trips, span).Choose();
        if (wanted is null)
        {
            note(
                $"Took {Taken} as an ordinary week. "
                    + $"{DateOption.Date.Named} or {DateOption.WeekOf.Named} chooses another."
            );
        }
    }

    /// <summary>Gives each trip its days among the dates taken, and drops those that have none.</summary>
    private void KeepRunningTrips()
    {
        foreach (var trips in Trips.GroupBy(trip => trip.Service))
        {
            var days = Taken.Each().Where(date => Calendar.Runs(trips.Key, date)).Select(Week.Of).Combined();
            foreach (var trip in trips)
            {
                trip.Days = days;
                if (days != Days.None)
                    continue;
                byId[trip.Id] = null;
                ofOtherDates.Add(trip.Id);
            }
        }
        Trips.RemoveAll(trip => trip.Days == Days.None);
        if (Trips.Count == 0)
        {
            throw new InputException(
                new(feed.Name),
                $"no trip runs on {Taken}; the feed holds for {Validity}",
                "Choose a date with service, or give none to take an ordinary week"
            );
        }
        Validity = ValidityOfTaken();
        var served = Trips.Select(trip => trip.Days).Combined();
        var idle = Taken.Each().Select(Week.Of).Where(day => !served.Includes(day)).ToList();
        if (idle.Count > 0)
            note($"Nothing runs on {string.Join(", ", idle)}.");
    }

    private void CompleteTrips(bool skipFaulty)
    {
        var faults = new List<Fault>();
        var unusable = new HashSet<string>();
        foreach (var trip in Trips.Where(trip => trip.Calls.Count > 0 || trip.Fault is not null))
        {
            if (trip.Complete() is not { } fault)
                continue;
            faults.Add(fault);
            unusable.Add(trip.Id);
        }
        if (faults.Count > 0 && !skipFaulty)
            throw new InputException([.. faults.Take(MostFaultsListed)]);
        unusable.UnionWith(Trips.Where(trip => !trip.ServesTwoStations()).Select(trip => trip.Id));
        if (unusable.Count > 0)
        {
            feed.Options.Warn(
                $"stop_times.txt: left out {unusable.Count:N0} trips that are faulty or serve fewer than two stations: "
                    + $"{Names.Some(unusable, 3)}."
            );
        }
        Trips.RemoveAll(trip => unusable.Contains(trip.Id));
    }
}
