using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Writes a feed again with a plan in the place of the planned routes and dates, and all else as it was.
/// </summary>
internal sealed class FeedMerge(StoredPlan plan, FeedFacts facts, ReadOptions options)
{
    /// <summary>The tables that may name a trip, and their columns that do.</summary>
    private static readonly (string File, string[] Columns)[] OfTrips =
    [
        ("frequencies.txt", ["trip_id"]),
        ("transfers.txt", ["from_trip_id", "to_trip_id"]),
        ("attributions.txt", ["trip_id"]),
    ];

    /// <summary>What was replaced, and what was kept.</summary>
    public List<string> Notes { get; } = [];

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
        var warned = new HashSet<string>();
        void WarnOnce(string warning)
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
        var added = new NewTrips(feed, plan, original, trips, calls);
        var tripsOf = trips.All().CountBy(row => row.Cell("service_id")).ToDictionary();
        var replaced = new Replacement(original, dates, plan, added.Hours(), tripsOf, calendars);

        foreach (var alike in plan.Trips.GroupBy(trip => trip.Days))
        {
            var own = dates.Dates.Where(date => alike.Key.HasFlag(Week.Of(date))).ToList();
            if (own.Count == 0)
                continue;
            var service = calendars.ServiceOn(own);
            foreach (var trip in alike)
                added.Add(trip, service);
        }
        foreach (var (run, service) in replaced.WrittenOut)
            added.Add(run, service);

        List<Sheet> sheets = [.. calendars.Sheets(), .. WithoutReplaced(feed, trips, calls, replaced, added)];
        if (added.Shapes.ToSheet() is { } shapes)
            sheets.Add(shapes);
        FeedZip.Write(path, sheets, feed.AllBut(sheets.Select(sheet => sheet.File)));
        Describe(dates, replaced, added);
        Trips.AddRange(added.Written);
    }

    private static IEnumerable<Sheet> WithoutReplaced(
        FeedFiles feed,
        EditedTable trips,
        EditedTable calls,
        Replacement replaced,
        NewTrips added
    )
    {
        bool Stays(string[] ids) => !ids.Any(replaced.Deleted.Contains);
        bool EditTrip(string[] cells)
        {
            cells[1] = replaced.NewServices.GetValueOrDefault(cells[0], cells[1]);
            return !replaced.Deleted.Contains(cells[0]);
        }
        yield return trips.ToSheet(["trip_id", "service_id"], EditTrip);
        yield return calls.ToSheet(["trip_id"], Stays);

        foreach (var (file, columns) in OfTrips)
        {
            var table = new EditedTable(feed, file);
            table.Added.AddRange(file == "transfers.txt" ? added.SeatedTransfers() : []);
            if (table.Added.Count > 0 || columns.Any(column => table.Where(column, replaced.Deleted.Contains).Any()))
                yield return table.ToSheet(columns, Stays);
        }
        var translations = new EditedTable(feed, "translations.txt");
        bool IsOfDeleted(string[] cells) => cells[0] is "trips" or "stop_times" && replaced.Deleted.Contains(cells[1]);
        if (translations.All().Any(row => IsOfDeleted([row.Cell("table_name"), row.Cell("record_id")])))
            yield return translations.ToSheet(["table_name", "record_id"], cells => !IsOfDeleted(cells));
    }

    private void Describe(PlannedDates dates, Replacement replaced, NewTrips added)
    {
        Notes.Add(
            $"It runs on {dates.Dates.Count:N0} dates, {Week.NameOf(plan.Days)} in {DateRange.Around(dates.Dates)}, "
                + $"in place of {replaced.Count:N0} trips of the routes {Names.Some(plan.PlannedRoutes())}. "
                + "All else is as it was."
        );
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
