using System.Runtime.InteropServices;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>When a row's passengers travelled, as the file says it.</summary>
/// <param name="Days">Used if there is no date.</param>
/// <param name="End">Null while the length of the file's intervals is not known.</param>
/// <param name="IsServiceDay">The date is that of the service day, even after midnight.</param>
internal readonly record struct Travelled(DateOnly? Date, Days Days, int Start, int? End, bool IsServiceDay = false);

/// <summary>
/// Sums passengers by day of the week, interval and pair of stations, so that memory does not grow with the dates or
/// the records.
/// </summary>
internal sealed class Tally(StationMatcher stations, int dayStarts, (DateOnly First, DateOnly Last)? wanted)
{
    private readonly Dictionary<Slot, Dictionary<int, double>> slots = [];
    private readonly Dictionary<DateOnly, double> daytime = [];
    private readonly HashSet<DateOnly> smallHours = [];
    private readonly HashSet<DateOnly> seen = [];
    private int flows;

    /// <param name="IsSmallHours">After the midnight that ends its day.</param>
    internal readonly record struct Slot(Days Days, int Start, int? End, bool IsSmallHours);

    public int DayStarts => dayStarts;

    public double Kept { get; private set; }

    public double Unmatched { get; private set; }

    public double OnOtherDates { get; private set; }

    /// <summary>Every service day in the file, wanted or not.</summary>
    public IReadOnlyCollection<DateOnly> Seen => seen;

    /// <summary>The passengers of each wanted date, before its midnight.</summary>
    public IReadOnlyDictionary<DateOnly, double> ByDate => daytime;

    /// <summary>The days of which more than the small hours is known.</summary>
    public Days WholeDays =>
        slots.Keys.Where(slot => !slot.IsSmallHours).Aggregate(Days.None, (days, slot) => days | slot.Days);

    public IEnumerable<Slot> Slots => slots.Keys;

    public void Add(int origin, int destination, Travelled when, double passengers)
    {
        var early = when.End is { } end ? end <= dayStarts : when.Start < dayStarts;
        if (early)
            when = when with { Start = when.Start + Clock.Day, End = when.End + Clock.Day };
        if (early && !when.IsServiceDay)
            when = when with { Date = when.Date?.AddDays(-1), Days = Week.Before(when.Days) };
        if (when.Date is { } date)
        {
            seen.Add(date);
            if (date < wanted?.First || date > wanted?.Last)
            {
                OnOtherDates += passengers;
                return;
            }
            if (when.Start >= Clock.Day)
                smallHours.Add(date);
            else
                CollectionsMarshal.GetValueRefOrAddDefault(daytime, date, out _) += passengers;
        }
        if (passengers == 0)
            return;
        if (origin < 0 || destination < 0)
        {
            stations.Lose(origin, destination, passengers);
            Unmatched += passengers;
            return;
        }

        var slot = new Slot(
            when.Date is { } day ? Week.Of(day) : when.Days,
            when.Start,
            when.End,
            when.Start >= Clock.Day
        );
        var pairs = CollectionsMarshal.GetValueRefOrAddDefault(slots, slot, out _) ??= [];
        CollectionsMarshal.GetValueRefOrAddDefault(pairs, origin * Limits.Stations + destination, out var existed) +=
            passengers;
        Kept += passengers;
        if (!existed && ++flows > Limits.Flows)
        {
            throw new InputException(
                new(Demand.File),
                $"it would have more than {Limits.Flows:N0} rows",
                "Choose a longer --interval, or one --date"
            );
        }
    }

    /// <summary>A slot's passengers on an average day, by origin and destination.</summary>
    public IEnumerable<(int Origin, int Destination, double Passengers)> Flows(Slot slot)
    {
        var pairs = slots[slot].Keys.ToArray();
        var counts = slots[slot].Values.ToArray();
        var dates = DatesBehind(slot);
        Array.Sort(pairs, counts);
        return pairs.Select((pair, index) => (pair / Limits.Stations, pair % Limits.Stations, counts[index] / dates));
    }

    /// <summary>
    /// A file cut at midnight starts with the small hours of a day that it does not hold, and lacks those of its last.
    /// Counting either as a whole day would halve that day of the week.
    /// </summary>
    private int DatesBehind(Slot slot)
    {
        var cutAtMidnight = slot.IsSmallHours && !smallHours.All(daytime.ContainsKey);
        var dates = cutAtMidnight ? smallHours.Union(daytime.Keys.Select(date => date.AddDays(-1))) : daytime.Keys;
        return Math.Max(1, dates.Count(date => Week.Of(date) == slot.Days && !(date < wanted?.First)));
    }
}
