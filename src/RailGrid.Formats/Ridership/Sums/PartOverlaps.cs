using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Keeps two sheets or files that count the same stations at the same time from being added up.</summary>
internal sealed class PartOverlaps
{
    private const int Quarter = 15 * Clock.Minute;
    private const int LastQuarter = 127;
    private readonly KeySample<Covered> sample = new();

    /// <summary>What <c>--sum</c> and <c>--average</c> take for the parts, in place of a heading.</summary>
    public static bool IsWordForParts(string word) => Names.Key(word) is "sheet" or "sheets" or "file" or "files";

    /// <summary>The first part found to repeat an earlier one.</summary>
    public (RidershipPart Earlier, RidershipPart Later)? Found { get; private set; }

    /// <param name="of">
    /// Tells apart whatever else is kept apart: the stations, the way through the gates, the month.
    /// </param>
    public void Look(RidershipPart part, ulong of, Travelled when)
    {
        var first = Math.Min(LastQuarter, when.Start / Quarter);
        var last = Math.Clamp((when.End - 1) / Quarter ?? first, first, LastQuarter);
        var quarters = (UInt128.MaxValue >> (LastQuarter - last + first)) << first;
        if (when.Date is { } date)
        {
            Cover(part, Fingerprint.Of((long)of, date.DayNumber), quarters);
            return;
        }
        foreach (var day in Week.Each)
        {
            if (when.Days.HasFlag(day))
                Cover(part, Fingerprint.Of((long)of, (long)day), quarters);
        }
    }

    public void RequireNone()
    {
        if (Found is not var (earlier, later))
            return;
        var kind = later.Sheet is not null && later.FileLabel == earlier.FileLabel ? "sheet" : "file";
        throw new InputException(
            new(later.Name),
            $"it counts the same stations at the same times as {earlier.Name}, and would be added to it",
            $"Take their mean with {RidershipOption.Average.Given(kind)}, "
                + $"add them up with {RidershipOption.Sum.Given(kind)}, or leave one out. "
                + $"If they are for different days, "
                + $"say so as in {RidershipOption.DayType.Given($"\"{later.Sheet ?? later.FileLabel}=Sat\"")}"
        );
    }

    private void Cover(RidershipPart part, ulong key, UInt128 quarters)
    {
        if (Found is not null || !sample.Takes(key))
            return;
        if (sample.Find(key) is not { } covered)
        {
            sample.Add(key, new Covered(part) { ByLatest = quarters });
            return;
        }
        if (!ReferenceEquals(covered.Latest, part))
        {
            covered.Earlier = covered.Latest;
            covered.Latest = part;
            covered.ByEarlier |= covered.ByLatest;
        }
        covered.ByLatest |= quarters;
        if ((covered.ByEarlier & quarters) != 0)
            Found = (covered.Earlier, part);
    }

    /// <summary>The quarter hours of a day that have been counted, a bit each.</summary>
    private sealed class Covered(RidershipPart part)
    {
        public RidershipPart Earlier { get; set; } = part;

        public RidershipPart Latest { get; set; } = part;

        public UInt128 ByEarlier { get; set; }

        public UInt128 ByLatest { get; set; }
    }
}
