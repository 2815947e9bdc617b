using RailGrid.Core;

namespace RailGrid.Formats;

/// <param name="Valid">The dates for which the imported timetable holds.</param>
/// <param name="Taken">Those that it was taken from. Null in a scenario of the first release.</param>
/// <param name="WithoutBuses">Trips that look like buses were left out.</param>
internal sealed record SourceDates(DateRange Valid, DateRange? Taken, bool WithoutBuses = false);

/// <summary>
/// The tables in which a scenario remembers its feed, so that ridership can use the feed's stop ids and an export can
/// give its names back.
/// </summary>
internal static class FeedSource
{
    public static readonly TableShape Agencies = new(
        "gtfs_agency.csv",
        ["agency_name"],
        ["agency_id", "agency_url", "agency_timezone", "agency_lang"]
    );
    public static readonly TableShape Routes = new(
        "gtfs_routes.csv",
        ["line", "direction", "route_id"],
        FeedRoute.Columns[1..]
    );
    public static readonly TableShape Calendar = new(
        "gtfs_calendar.csv",
        ["start_date", "end_date"],
        ["imported_from", "imported_to", "without_buses"]
    );
    public static readonly TableShape Stops = new("gtfs_stops.csv", ["station", "stop_id", "stop_name"], []);
    public static readonly TableShape[] KeptWithResults = [Agencies, Routes, Calendar];

    /// <summary>Each row's cells in the order of <see cref="TableShape.Header"/>; null where blank.</summary>
    public static List<string?[]> Cells(TableCursor row, TableShape shape)
    {
        var columns = Array.ConvertAll(shape.Header, row.Column);
        var rows = new List<string?[]>();
        row.ForEachRow(() => rows.Add(Array.ConvertAll(columns, row.TextOrNull)));
        return rows;
    }

    /// <summary>Reads <see cref="Routes"/>.</summary>
    public static List<RouteOfLine> ReadRoutes(TableCursor row)
    {
        var routes = new List<RouteOfLine>();
        row.ForEachRow(() =>
        {
            var line = row.Text(row.Column("line"));
            var direction = row.Direction(row.Column("direction"));
            routes.Add(new RouteOfLine(line, direction, FeedRoute.Read(row, blankType: RouteTypes.Metro)));
        });
        return routes;
    }

    /// <summary>Reads <see cref="Calendar"/>.</summary>
    public static List<SourceDates> ReadDates(TableCursor row)
    {
        DateOnly Date(string column) => new DateColumn(row, row.Column(column), DateOrder.Unknown).Read();
        DateRange Range(string[] columns) => new(Date(columns[0]), Date(columns[1]));
        var dates = new List<SourceDates>();
        row.ForEachRow(() =>
        {
            var isKnown = !row.IsBlank(row.Column(Calendar.Optional[0]));
            var withoutBuses = row.TextOrNull(row.Column(Calendar.Optional[^1])) == "1";
            dates.Add(
                new SourceDates(Range(Calendar.Required), isKnown ? Range(Calendar.Optional) : null, withoutBuses)
            );
        });
        return dates;
    }

    public static IEnumerable<Sheet> Sheets(
        List<FeedAgency> agencies,
        SourceDates source,
        FeedService service,
        StationGrouping grouping,
        List<RoutedPattern> lines
    )
    {
        object?[] RouteRow(RoutedPattern line) => [line.Pattern.Line, line.Pattern.Direction, .. line.Route.ToRow()];
        object?[] StopRow(FeedStop stop) =>
            [grouping.Stations.ElementAtOrDefault(grouping[stop])?.Id, stop.Id, stop.Name];

        // They have no station. Ridership there is then known to lack trains, and is not taken for a misspelling.
        var withoutTrains = service.Stops.Values.Where(stop =>
            grouping[stop] < 0 && !service.OfOtherRoutesAlone.Contains(stop.Top)
        );
        static IEnumerable<string> Ends(DateRange? range) =>
            range is var (first, last) ? [Dates.Format(first), Dates.Format(last)] : [];
        object?[] dates = [.. Ends(source.Valid), .. Ends(source.Taken), source.WithoutBuses ? 1 : 0];
        return
        [
            new(Agencies.File, Agencies.Header, agencies.Select(agency => agency.ToRow())),
            new(Routes.File, Routes.Header, lines.Select(RouteRow)),
            new(Calendar.File, Calendar.Header, [dates]),
            new(Stops.File, Stops.Header, grouping.Members.Concat(withoutTrains).Select(StopRow)),
        ];
    }

    /// <summary>A row of <see cref="Routes"/>.</summary>
    internal sealed record RouteOfLine(string Line, int Direction, FeedRoute Route);
}
