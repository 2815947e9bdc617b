using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>agency.txt</c>. What is blank there is null.</summary>
internal sealed record FeedAgency(
    string? Name = null,
    string? Id = null,
    string? Url = null,
    string? TimeZone = null,
    string? Language = null
)
{
    public static List<FeedAgency> ReadAll(TableCursor row) =>
        FeedSource
            .Cells(row, FeedSource.Agencies)
            .ConvertAll(cells => new FeedAgency(cells[0], cells[1], cells[2], cells[3], cells[4]));

    /// <summary>The agencies that run the lines; all of the feed's if its routes do not say which.</summary>
    public static List<FeedAgency> Running(List<FoundLine> lines, FeedFiles feed)
    {
        if (!feed.Has("agency.txt"))
            return [];
        using var row = feed.Open("agency.txt", FeedSource.Agencies.Required);
        var all = ReadAll(row);
        var ids = lines.SelectMany(line => line.Ways).Select(way => way.Route.Agency).ToHashSet();
        var running = all.FindAll(agency => ids.Contains(agency.Id));
        return running.Count > 0 ? running : all;
    }

    /// <summary>In the order of <see cref="FeedSource.Agencies"/>.</summary>
    public object?[] ToRow() => [Name, Id, Url, TimeZone, Language];
}
