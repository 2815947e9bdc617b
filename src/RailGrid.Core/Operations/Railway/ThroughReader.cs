namespace RailGrid.Core;

/// <summary>Reads <c>through_running.csv</c>.</summary>
internal sealed class ThroughReader(TableCursor row, Network network)
{
    private const int UsualStand = Clock.Minute;
    private const int UsualLongestStand = 10 * Clock.Minute;

    public static readonly TableShape Shape = new(
        "through_running.csv",
        ["from_line", "from_direction", "station", "to_line", "to_direction"],
        ["stand_s", "max_stand_s"]
    );

    private readonly Column station = row.Column("station");
    private readonly Column stand = row.Column("stand_s");
    private readonly Column longestStand = row.Column("max_stand_s");
    private readonly List<ThroughLink> links = [];

    public ThroughRunning Read()
    {
        row.ForEachRow(ReadLink);
        return new ThroughRunning(links);
    }

    private void ReadLink()
    {
        var from = row.Pattern(row.Column("from_line"), row.Column("from_direction"), network);
        var to = row.Pattern(row.Column("to_line"), row.Column("to_direction"), network);
        var at = row.Station(station, network);
        if (!from.Reaches(at))
        {
            throw row.Invalid(
                station,
                $"is not reached by {LineWay.Of(from)}",
                "Correct the station or from_direction"
            );
        }

        if (!to.Leaves(at))
            throw row.Invalid(station, $"is not left by {LineWay.Of(to)}", "Correct the station or to_direction");

        int? Seconds(Column column) => row.IsBlank(column) ? null : row.Whole(column, most: Clock.Hour);
        var longest = Seconds(longestStand) ?? Math.Max(UsualLongestStand, Seconds(stand) ?? 0);
        var planned = Seconds(stand) ?? Math.Min(UsualStand, longest);
        if (planned > longest)
            throw row.Fault("stand_s is above max_stand_s", "Lower the first or raise the second");

        var link = new ThroughLink(LineWay.Of(from), at, LineWay.Of(to), planned, longest) { Where = row.Where };
        if (links.Find(other => (other.From, other.Station, other.To) == (link.From, at, link.To)) is { } twin)
            throw row.Fault($"this link is already on line {twin.Where.Line}", "Keep one of the two");
        links.Add(link);
    }
}
