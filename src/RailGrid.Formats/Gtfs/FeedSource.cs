using RailGrid.Core;

namespace RailGrid.Formats;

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
        ["agency_id", "route_short_name", "route_long_name", "route_type", "route_color", "route_text_color"]
    );
    public static readonly TableShape Calendar = new("gtfs_calendar.csv", ["start_date", "end_date"], []);
    public static readonly TableShape Stops = new("gtfs_stops.csv", ["station", "stop_id", "stop_name"], []);
    public static readonly TableShape[] KeptWithResults = [Agencies, Routes, Calendar];

    public static string[] Header(TableShape shape) => [.. shape.Required, .. shape.Optional];

    /// <summary>Each row's cells in the order of <see cref="Header"/>; null where blank.</summary>
    public static List<string?[]> Cells(TableCursor row, TableShape shape)
    {
        var columns = Array.ConvertAll(Header(shape), row.Column);
        var rows = new List<string?[]>();
        row.ForEachRow(() => rows.Add(Array.ConvertAll(columns, row.TextOrNull)));
        return rows;
    }

    /// <summary>The agencies that run the lines.</summary>
    public static List<string?[]> ReadAgencies(FeedFiles feed, List<FoundLine> lines)
    {
        if (!feed.Has("agency.txt"))
            return [];
        using var row = feed.Open("agency.txt", Agencies.Required);
        var all = Cells(row, Agencies);
        var used = lines.SelectMany(line => line.Ways).Select(way => way.Route.Agency).ToHashSet();
        return all.FindAll(agency => used.Contains(agency[1])) is [_, ..] some ? some : all;
    }

    public static IEnumerable<Sheet> Sheets(
        List<string?[]> agencies,
        FeedService service,
        StationGrouping grouping,
        List<(Pattern Line, FeedRoute Route)> lines
    ) =>
        [
            new(Agencies.File, Header(Agencies), agencies),
            new(
                Routes.File,
                Header(Routes),
                from way in lines
                let route = way.Route
                select new object?[]
                {
                    way.Line.Line,
                    way.Line.Direction,
                    route.Id,
                    route.Agency,
                    route.ShortName,
                    route.LongName,
                    route.Type,
                    route.Colour,
                    route.TextColour,
                }
            ),
            new(
                Calendar.File,
                Header(Calendar),
                [
                    [Dates.Format(service.Validity.First), Dates.Format(service.Validity.Last)],
                ]
            ),
            new(
                Stops.File,
                Header(Stops),
                grouping.Members.Select(object?[] (stop) => [grouping.Stations[grouping[stop]].Id, stop.Id, stop.Name])
            ),
        ];
}
