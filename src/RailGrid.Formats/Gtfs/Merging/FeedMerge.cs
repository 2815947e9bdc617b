using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Writes a feed again with a plan in the place of the planned routes and dates, and all else as it was.
/// </summary>
internal sealed class FeedMerge(StoredPlan plan, FeedFacts facts, ReadOptions options)
{
    /// <summary>The tables beside <c>trips.txt</c> that name a service, whose dates must therefore stay.</summary>
    private static readonly (string File, string Column)[] OfServices =
    [
        ("timeframes.txt", "service_id"),
        ("booking_rules.txt", "prior_notice_service_id"),
    ];

    /// <summary>What was replaced, and what was kept.</summary>
    public List<Phrase> Notes { get; } = [];

    /// <summary>The plan's, once it is written.</summary>
    public List<WrittenTrip> Trips { get; } = [];

    public void Write(string originalPath, string path)
    {
        plan.RequireTrips();
        if (Path.GetFullPath(originalPath) == Path.GetFullPath(path))
        {
            throw new InputException(
                new(path),
                "this is the original feed, which would be lost",
                "Give --out another name"
            );
        }

        // A table is opened several times, and would give its warnings each time.
        var warned = new HashSet<Phrase>();
        void WarnOnce(Phrase warning)
        {
            if (warned.Add(warning))
                options.Warn(warning);
        }

        using var feed = new FeedFiles(originalPath, options with { Warn = WarnOnce });
        var original = new OriginalService(feed, plan);
        var dates = new PlannedDates(original, plan, facts);
        var calendars = new CalendarEdit(feed, original.Calendar);
        var trips = new EditedTable(feed, "trips.txt", "route_id", "service_id", "trip_id");
        var calls = new EditedTable(feed, "stop_times.txt", "trip_id");
        var succession = new Succession(plan, original, dates);
        var added = new NewTrips(feed, plan, original, succession, trips, calls);
        var isInHours = Replacement.InHoursOf(plan, added.Hours());
        var inBlocks = trips.All().Select(row => (row.Cell("trip_id"), row.Cell("block_id"))).ToList();
        var blocks = new Blocks(plan, original, succession, inBlocks, isInHours);
        var replaced = new Replacement(
            original,
            succession,
            blocks.Kept,
            isInHours,
            UsersOfServices(feed, trips),
            calendars
        );
        AddTrips(dates, calendars, blocks, replaced, added);

        List<Sheet> sheets =
        [
            .. calendars.Sheets(),
            .. new FeedEdit(feed, original, replaced, added).Sheets(trips, calls, blocks, Seated()),
        ];
        var version = new FeedVersion(feed);
        if (replaced.Count + added.Lineages.Count + blocks.Changed.Count == 0)
            sheets.Clear();
        else if (version.ToSheet(sheets) is { } info)
            sheets.Add(info);
        FeedZip.Write(path, sheets, feed.AllBut(sheets.Select(sheet => sheet.File)));
        Describe(dates, replaced, added, blocks.Kept.DistinctBy(kept => kept.Trip.Name).Count());
        foreach (var warning in version.Warnings(DateRange.Around(dates.Dates)))
            options.Warn(warning);
    }

    private static Dictionary<string, int> UsersOfServices(FeedFiles feed, EditedTable trips) =>
        OfServices
            .SelectMany(table => new EditedTable(feed, table.File).All().Select(row => row.Cell(table.Column)))
            .Concat(trips.All().Select(row => row.Cell("service_id")))
            .CountBy(service => service)
            .ToDictionary();

    /// <summary>Each trip is written for those of its dates on which the feed does not have it already.</summary>
    private void AddTrips(
        PlannedDates dates,
        CalendarEdit calendars,
        Blocks blocks,
        Replacement replaced,
        NewTrips added
    )
    {
        var keptAs = blocks.Kept.ToLookup(
            kept => kept.Trip,
            (IEqualityComparer<Trip>)ReferenceEqualityComparer.Instance
        );
        foreach (var trip in plan.Trips)
        {
            var planned = dates.Dates.Where(date => trip.Days.HasFlag(Week.Of(date)));
            if (planned.Except(keptAs[trip].SelectMany(kept => kept.Dates)).ToList() is [_, ..] own)
                Trips.Add(added.Add(trip, calendars.ServiceOn(own), blocks.Of(trip)));
        }

        var writtenOut = new Dictionary<OriginalRun, (string Id, string Service)>(ReferenceEqualityComparer.Instance);
        foreach (var (run, service) in replaced.WrittenOut)
            writtenOut[run] = (added.Add(run, service), service);
        foreach (var (trip, run, _) in blocks.Kept)
        {
            var own = run.Trip;
            var (id, service) = writtenOut.GetValueOrDefault(
                run,
                (own.Id, replaced.NewServices.GetValueOrDefault(own.Id, own.Service))
            );
            var block = blocks.Changed.GetValueOrDefault(own.Id) ?? own.Block;
            Trips.Add(new WrittenTrip(trip, id, service, block, Array.ConvertAll(run.Platforms, stop => stop.Id)));
        }
    }

    /// <summary>Each two trips, as they are written, whose passengers stay seated.</summary>
    private IEnumerable<(WrittenTrip From, WrittenTrip To)> Seated()
    {
        var written = Trips.ToLookup(own => own.Trip, (IEqualityComparer<Trip>)ReferenceEqualityComparer.Instance);
        return plan.ThroughTrains()
            .SelectMany(train => written[train.From].SelectMany(_ => written[train.To], ValueTuple.Create));
    }

    private void Describe(PlannedDates dates, Replacement replaced, NewTrips added, int unchanged)
    {
        Notes.Add(
            $"It runs on {dates.Dates.Count:N0} dates, {Week.NameOf(plan.Days)} in {DateRange.Around(dates.Dates)}, "
                + $"in place of {replaced.Count:N0} trips of the routes {Names.Some(plan.PlannedRoutes())}. "
                + "All else is as it was."
        );
        if (unchanged > 0)
            Notes.Add($"{unchanged:N0} trains have not changed, and keep their ids.");
        if (dates.Kept.Count > 0)
        {
            Notes.Add(
                $"{dates.Kept.Count:N0} holidays or other special dates keep the feed's timetable: "
                    + $"{Names.Some(dates.Kept.Select(Dates.Format), 5)}."
            );
        }
        if (added.WithoutShape > 0)
            Notes.Add($"{added.WithoutShape:N0} new trips have no shape, since the feed has none for their way.");
        if (added.UnknownPlatforms.Count > 0)
        {
            options.Warn(
                $"No stop of the feed has the platform_code of {Names.Some(added.UnknownPlatforms)}, "
                    + $"so trains there keep the feed's usual stops. Name its platforms in {UsualPlatforms.Shape.File}."
            );
        }
        if (added.WithoutPrecedent > 0)
        {
            options.Warn(
                $"{added.WithoutPrecedent:N0} new trips go from one station to the next as no train of the feed does. "
                    + "Check their platforms there."
            );
        }
        if (replaced.Beside > 0)
        {
            options.Warn(
                $"The plan covers a part of the day, and {replaced.Beside:N0} of the feed's trains run "
                    + "before or after it. "
                    + "Headways and trainsets are not checked where the two meet: import the new feed, "
                    + "and run railgrid check."
            );
        }
    }
}
