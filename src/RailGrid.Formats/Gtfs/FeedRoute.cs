using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>routes.txt</c>.</summary>
/// <param name="Type">One of <see cref="RouteTypes"/>, or an extended type.</param>
internal sealed record FeedRoute(
    string Id,
    string? Agency,
    string? ShortName,
    string? LongName,
    int Type,
    string? Colour = null,
    string? TextColour = null
)
{
    public static readonly string[] Columns =
    [
        "route_id",
        "agency_id",
        "route_short_name",
        "route_long_name",
        "route_type",
        "route_color",
        "route_text_color",
    ];

    /// <param name="blankType">The type of a row that has none. Without it, such a row is a fault.</param>
    public static FeedRoute Read(TableCursor row, int? blankType = null)
    {
        string? Cell(string name) => row.TextOrNull(row.Column(name));
        var type = row.Column("route_type");
        return new FeedRoute(
            row.Text(row.Column("route_id")),
            Cell("agency_id"),
            Cell("route_short_name"),
            Cell("route_long_name"),
            row.IsBlank(type) && blankType is not null ? blankType.Value : row.Whole(type),
            Cell("route_color"),
            Cell("route_text_color")
        );
    }

    /// <summary>In the order of <see cref="Columns"/>.</summary>
    public object?[] ToRow() => [Id, Agency, ShortName, LongName, Type, Colour, TextColour];
}
