using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Makes journeys of a log with one row a tap: each card's entry, and the exit that follows it.</summary>
internal sealed class TapLog(RidershipContext context)
{
    private const int LongestJourney = 6 * Clock.Hour;
    private readonly List<Tap> taps = [];

    public void Add(TableCursor row, Column card, int station, bool isEntry, Travelled when)
    {
        if (taps.Count == Limits.Flows)
            throw row.Fault($"there are more than {Limits.Flows:N0} taps", "Split the file by date");
        if (when.Date is not { } date)
        {
            throw row.Fault(
                "the tap has no date",
                $"Name its column with {RidershipOption.Column.Given("date=HEADING")}"
            );
        }
        var isAfterMidnight = when.IsServiceDay && when.Start < context.DayStarts;
        long calendarDay = date.DayNumber + (isAfterMidnight ? 1 : 0);
        var second = calendarDay * Clock.Day + when.Start;
        taps.Add(new Tap(Fingerprint.Of(row.Filled(card)), second, station, isEntry));
    }

    /// <summary>Once every file has been read.</summary>
    public void PairInto(Tally journeys)
    {
        // Logs come in any order: by gate, by card, or newest first.
        taps.Sort();
        var unpaired = taps.Count;
        for (var i = 1; i < taps.Count; i++)
        {
            var entry = taps[i - 1];
            var exit = taps[i];
            var isJourney = entry.Card == exit.Card && entry.IsEntry && !exit.IsEntry;
            if (!isJourney || exit.Second - entry.Second > LongestJourney)
                continue;
            var when = new Travelled(entry.Date, Days.None, entry.TimeOfDay, End: null);
            journeys.Add(new Counted(entry.Station, exit.Station, RowTimes.Gathered(when, context.Request), 1));
            unpaired -= 2;
        }
        journeys.EndPart(Clock.Hour, areExits: false);
        if (unpaired > 0)
            context.Warn($"{unpaired:N0} of {taps.Count:N0} taps have no partner within six hours, and are left out.");
    }

    /// <summary>
    /// Sixteen bytes, since every tap is held until the log is sorted. A station's code may be negative.
    /// </summary>
    /// <param name="Packed">
    /// From the highest bits: the second, 1 for an entry, the station. So a card's taps sort by time, and an exit
    /// before an entry in the same second.
    /// </param>
    private readonly record struct Tap(ulong Card, long Packed) : IComparable<Tap>
    {
        private const int StationBits = 20;
        private const int StationOffset = 1 << (StationBits - 1);

        public Tap(ulong card, long second, int station, bool isEntry)
            : this(card, (((2 * second) + (isEntry ? 1 : 0)) << StationBits) + StationOffset + station) { }

        /// <summary>Since the calendar began.</summary>
        public long Second => Packed >> (StationBits + 1);

        public DateOnly Date => DateOnly.FromDayNumber((int)(Second / Clock.Day));

        public int TimeOfDay => (int)(Second % Clock.Day);

        public bool IsEntry => ((Packed >> StationBits) & 1) == 1;

        public int Station => (int)(Packed % (1 << StationBits)) - StationOffset;

        public int CompareTo(Tap other) =>
            Card != other.Card ? Card.CompareTo(other.Card) : Packed.CompareTo(other.Packed);
    }
}
