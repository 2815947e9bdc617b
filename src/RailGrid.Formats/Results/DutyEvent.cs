using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One thing that a driver does, as a stored plan has it.</summary>
/// <param name="Kind">One of those of <see cref="CrewSheets"/>.</param>
internal sealed record DutyEvent(
    string Duty,
    string Kind,
    int From,
    int Start,
    int To,
    int End,
    string? Piece,
    string? Trainset,
    string? Trip
)
{
    public static List<DutyEvent> ReadAll(TableCursor row, Network network)
    {
        string? Optional(string column) => row[row.Column(column)].IsEmpty ? null : row.Text(row.Column(column));
        var events = new List<DutyEvent>();
        row.ForEachRow(() =>
            events.Add(
                new DutyEvent(
                    row.Text(row.Column("duty")),
                    row.Text(row.Column("event")),
                    row.Station(row.Column("from"), network),
                    row.Time(row.Column("start")),
                    row.Station(row.Column("to"), network),
                    row.Time(row.Column("end")),
                    Optional("piece"),
                    Optional("trainset"),
                    Optional("trip")
                )
            )
        );
        return events;
    }
}
