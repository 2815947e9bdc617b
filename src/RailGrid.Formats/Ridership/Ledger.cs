using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Takes the passengers of one part after another, as journeys or as counts at the gates.</summary>
internal sealed class Ledger(RidershipContext context)
{
    private RidershipPart? part;
    private PartOverlaps? overlaps;
    private bool? wasDated;

    public Tally Journeys { get; } = NewTally(context);

    /// <summary>Each station's are kept as journeys to itself, as are its <see cref="Exits"/>.</summary>
    public Tally Entries { get; } = NewTally(context);

    public Tally Exits { get; } = NewTally(context);

    /// <summary>The log of single taps, which may run on from one part into the next.</summary>
    public TapLog Taps { get; } = new(context);

    /// <summary>How the times of each part with any were read.</summary>
    public List<RowTimes> Times { get; } = [];

    /// <summary>What the current part's counts are, where it does not say. Null if it must.</summary>
    public Gate? UsualGate { get; set; }

    /// <summary>The counts of the other way are passed over, since other files give them.</summary>
    public bool TakesOnlyUsualGate { get; set; }

    public bool HasGateCounts => Entries.Kept + Entries.Unmatched + Entries.OnOtherDates > 0;

    /// <summary>Says that there are several parts, which must not count the same thing twice.</summary>
    public void ExpectSeveral()
    {
        if (!context.Request.Sum.Any(PartOverlaps.IsWordForParts))
            overlaps ??= new PartOverlaps();
    }

    public void Begin(RidershipPart next, bool isDated)
    {
        if (part is not null && wasDated != isDated)
        {
            throw new InputException(
                new(next.Name),
                $"it has {(isDated ? "" : "no ")}dates, unlike {part.Name}",
                $"Import them one after the other, the second with {RidershipOption.Add.Named}"
            );
        }
        part = next;
        wasDated = isDated;
    }

    /// <param name="gate">Null for journeys.</param>
    /// <param name="isSingle">It is one passenger's own row, of which two files may well have the like.</param>
    public void Add(Gate? gate, Counted counted, Averaging.Stretch? stretch = null, bool isSingle = false)
    {
        if (TakesOnlyUsualGate && gate != UsualGate)
            return;
        var tally = gate switch
        {
            null => Journeys,
            Gate.Entry => Entries,
            _ => Exits,
        };
        if (stretch is { } averaged)
            tally.AverageOver(counted.When.Days, averaged);
        if (overlaps is not null && counted.Passengers > 0 && !(isSingle && counted.When.Date is not null))
        {
            var of = Fingerprint.Of(counted.Origin, counted.Destination, (long?)gate ?? -1, (long)(stretch?.Key ?? 0));
            overlaps.Look(part!, of, counted.When);
        }
        tally.Add(counted);
    }

    /// <param name="times">Null for a matrix.</param>
    public void End(RowTimes? times)
    {
        overlaps?.RequireNone();
        if (times is { HasTime: true })
            Times.Add(times);
        foreach (var tally in (Tally[])[Journeys, Entries, Exits])
            tally.EndPart(times?.Interval ?? Clock.Hour, times?.IsExit ?? false);
    }

    private static Tally NewTally(RidershipContext context) =>
        new(context.Stations, context.DayStarts, context.Request.Dates);
}
