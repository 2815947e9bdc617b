using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Makes journeys of a log with one row a tap: each card's entry, and the exit that follows it.</summary>
internal static class TapLog
{
    private const int LongestJourney = 6 * 3600;
    private static readonly HashSet<string> Entries =
    [
        "in",
        "on",
        "i",
        "entry",
        "enter",
        "ent",
        "tapin",
        "tapon",
        "checkin",
        "touchon",
        "board",
        "boarding",
    ];
    private static readonly HashSet<string> Exits =
    [
        "out",
        "off",
        "o",
        "exit",
        "ext",
        "tapout",
        "tapoff",
        "checkout",
        "touchoff",
        "alight",
        "alighting",
    ];

    public static void Read(TableCursor row, Dictionary<Role, Column> columns, RowTimes times, RidershipContext context)
    {
        Column card = columns[Role.Card];
        Column station = columns[Role.Station];
        Column kind = columns[Role.Tap];
        var taps = new List<Tap>();
        var isEntry = new Dictionary<string, bool>().GetAlternateLookup<ReadOnlySpan<char>>();
        row.ForEachRow(() =>
        {
            if (!isEntry.TryGetValue(row[kind], out var enters))
            {
                var key = Names.Key(row[kind]);
                enters = isEntry[row[kind]] =
                    Entries.Contains(key)
                    || (
                        Exits.Contains(key)
                            ? false
                            : throw row.Invalid(kind, "is neither an entry nor an exit", "Write in or out")
                    );
            }
            if (taps.Count == Limits.Flows)
                throw row.Fault($"there are more than {Limits.Flows:N0} taps", "Split the file by date");
            var when = times.ReadExactly();
            if (when.Date is not { } date)
                throw row.Fault("the tap has no date", "Name its column with --column date=HEADING");
            taps.Add(
                new Tap(
                    Fingerprint(row.Filled(card)),
                    (long)date.DayNumber * Clock.Day
                        + when.Start
                        + (when.IsServiceDay && when.Start < context.Tally.DayStarts ? Clock.Day : 0),
                    context.Stations.Find(row[station], row),
                    enters
                )
            );
        });

        // Logs come in any order: by gate, by card, or newest first.
        taps.Sort();
        var paired = 0;
        for (var i = 1; i < taps.Count; i++)
        {
            var entry = taps[i - 1];
            var exit = taps[i];
            if (
                entry.Card != exit.Card
                || !entry.IsEntry
                || exit.IsEntry
                || exit.Second - entry.Second > LongestJourney
            )
            {
                continue;
            }
            var when = new Travelled(
                DateOnly.FromDayNumber((int)(entry.Second / Clock.Day)),
                Days.None,
                (int)(entry.Second % Clock.Day),
                null
            );
            context.Tally.Add(entry.Station, exit.Station, times.Gathered(when), 1);
            paired += 2;
        }
        if (paired < taps.Count)
        {
            context.Options.Warn(
                $"{row.Layout.File}: {taps.Count - paired:N0} of {taps.Count:N0} taps have no partner within six hours, and are left out."
            );
        }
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
    private readonly record struct Tap(ulong Card, long Packed) : IComparable<Tap>
    {
        private const int StationBits = 20;
        private const int NoStation = 1 << (StationBits - 1);

        public Tap(ulong card, long second, int station, bool isEntry)
            : this(card, (((2 * second) + (isEntry ? 1 : 0)) << StationBits) + NoStation + station) { }

        public long Second => Packed >> (StationBits + 1);

        public bool IsEntry => ((Packed >> StationBits) & 1) == 1;

        public int Station => (int)(Packed % (1 << StationBits)) - NoStation;

        public int CompareTo(Tap other) =>
            Card != other.Card ? Card.CompareTo(other.Card) : Packed.CompareTo(other.Packed);
    }
}
