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
    TimeRange Hours,
    Lazy<TimeZoneInfo> Zone,
    Action<string> Note
)
{
    private static readonly HashSet<string> Totals =
    [
        .. "total totals grandtotal subtotal sum all allstations rowtotal columntotal".Split(' '),
        .. "entries exits totalentries totalexits boardings alightings".Split(' '),
        .. "summe gesamt totaal totale 合计 合計".Split(' '),
    ];

    /// <summary>A label that sums others, and is not also the name of a station.</summary>
    public bool IsTotal(string label) => Totals.Contains(Names.Key(label)) && !Stations.Knows(label);

    /// <summary>Accountants' formats show 0 as a dash.</summary>
    public static double Count(TableCursor row, Column column) =>
        row[column] is "-" or "–" or "—" ? 0 : row.Number(column);

    /// <summary>When the passengers of a row without a time travel.</summary>
    public Travelled Untimed(DateOnly? date, Days days) => new(date, days, Hours.From, Hours.To, IsServiceDay: true);

    public void NoteUntimed() =>
        Note(
            "The file has no times, so its passengers enter evenly "
                + $"from {Clock.Short(Hours.From)} to {Clock.Short(Hours.To)}. --hours changes this."
        );
}
