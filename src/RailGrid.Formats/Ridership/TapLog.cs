using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Makes journeys of a log with one row a tap: each card's entry, and the exit that follows it.</summary>
internal static class TapLog
{
    private const int LongestJourney = 6 * Clock.Hour;
    private static readonly string[] Entries =
        "in on i entry enter ent tapin tapon checkin touchon board boarding".Split(' ');
    private static readonly string[] Exits =
        "out off o exit ext tapout tapoff checkout touchoff alight alighting".Split(' ');

    public static void Read(TableCursor row, Dictionary<Role, Column> columns, RowTimes times, RidershipContext context)
    {
        var taps = ReadTaps(row, columns, times, context);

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
            context.Tally.Add(entry.Station, exit.Station, times.Gathered(when), 1);
            unpaired -= 2;
        }
        if (unpaired > 0)
        {
            context.Options.Warn(
                $"{row.Layout.File}: {unpaired:N0} of {taps.Count:N0} taps have no partner within six hours, "
                    + "and are left out."
            );
        }
    }

    private static List<Tap> ReadTaps(
        TableCursor row,
        Dictionary<Role, Column> columns,
        RowTimes times,
        RidershipContext context
    )
    {
        var card = columns[Role.Card];
        var station = columns[Role.Station];
        var kind = columns[Role.Tap];
        var taps = new List<Tap>();
        var knownKinds = new Dictionary<string, bool>().GetAlternateLookup<ReadOnlySpan<char>>();
        row.ForEachRow(() =>
        {
            if (!knownKinds.TryGetValue(row[kind], out var isEntry))
            {
                isEntry = IsEntry(row, kind);
                knownKinds[row[kind]] = isEntry;
            }
            if (taps.Count == Limits.Flows)
                throw row.Fault($"there are more than {Limits.Flows:N0} taps", "Split the file by date");
            var when = times.ReadExactly();
            if (when.Date is not { } date)
                throw row.Fault("the tap has no date", "Name its column with --column date=HEADING");
            var isAfterMidnight = when.IsServiceDay && when.Start < context.Tally.DayStarts;
            long calendarDay = date.DayNumber + (isAfterMidnight ? 1 : 0);
            var second = calendarDay * Clock.Day + when.Start;
            taps.Add(new Tap(Fingerprint(row.Filled(card)), second, context.Stations.Find(row[station], row), isEntry));
        });
        return taps;
    }

    private static bool IsEntry(TableCursor row, Column kind)
    {
        var word = Names.Key(row[kind]);
        if (!Entries.Contains(word) && !Exits.Contains(word))
            throw row.Invalid(kind, "is neither an entry nor an exit", "Write in or out");
        return Entries.Contains(word);
    }

    /// <summary>FNV-1a. At 64 bits, two of ten million cards share one in about one file of 400,000.</summary>
    private static ulong Fingerprint(ReadOnlySpan<char> card)
    {
        var hash = 14695981039346656037;
        foreach (var letter in card)
            hash = (hash ^ letter) * 1099511628211;
        return hash;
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
