using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the readers of the several kinds of ridership file share.</summary>
/// <param name="Hours">When passengers travel whose rows have no time.</param>
/// <param name="Note">Hears of what was assumed.</param>
internal sealed record RidershipContext(
    RidershipRequest Request,
    ReadOptions Options,
    StationMatcher Stations,
    Tally Tally,
    (int Start, int End) Hours,
    Lazy<TimeZoneInfo> Zone,
    Action<string> Note
)
{
    private static readonly HashSet<string> Totals =
    [
        "total",
        "totals",
        "grandtotal",
        "subtotal",
        "sum",
        "all",
        "allstations",
        "entries",
        "exits",
        "totalentries",
        "totalexits",
        "boardings",
        "alightings",
        "rowtotal",
        "columntotal",
        "summe",
        "gesamt",
        "totaal",
        "totale",
        "合计",
        "合計",
    ];

    /// <summary>A label that sums others, and is not also the name of a station.</summary>
    public bool IsTotal(string label) => Totals.Contains(Names.Key(label)) && !Stations.Knows(label);

    /// <summary>Accountants' formats show 0 as a dash.</summary>
    public static double Count(TableCursor row, Column column) =>
        row[column] is "-" or "–" or "—" ? 0 : row.Number(column);

    public void NoteUntimed() =>
        Note(
            $"The file has no times, so its passengers enter evenly from {Clock.Short(Hours.Start)} to {Clock.Short(Hours.End)}. --hours changes this."
        );
}
