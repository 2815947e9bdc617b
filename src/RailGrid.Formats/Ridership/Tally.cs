using System.Runtime.InteropServices;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A part of some days of the week, over which passengers are summed.</summary>
/// <param name="End">Null while the length of the file's intervals is not known.</param>
/// <param name="Stated">The days that the rows named, before small hours moved to the day before.</param>
/// <param name="AreExits">The passengers left in it, and so entered a journey earlier.</param>
internal readonly record struct TallyInterval(Days Days, int Start, int? End, Days Stated, bool AreExits = false)
{
    /// <summary>After the midnight that ends its day.</summary>
    public bool IsSmallHours => Start >= Clock.Day;
}

/// <summary>
/// Sums passengers by day of the week, interval and pair of stations, so that memory does not grow with the dates or
/// the records.
/// </summary>
internal sealed class Tally(StationMatcher stations, int dayStarts, DateRange? wanted)
{
    /// <summary>Each interval's passengers, by <see cref="StationPair.Key"/>.</summary>
    private readonly Dictionary<TallyInterval, PairCounts> intervals = [];

    /// <summary>The same for the part that is being read.</summary>
    private readonly Dictionary<TallyInterval, PairCounts> ofPart = [];

    /// <summary>For each kind of day that has no dates: the stretches of time whose counts were summed.</summary>
    private readonly Dictionary<Days, HashSet<Averaging.Stretch>> stretches = [];
    private readonly Dictionary<DateOnly, double> daytime = [];
    private readonly HashSet<DateOnly> smallHours = [];
    private readonly HashSet<DateOnly> seen = [];
    private int flows;

    public double Kept { get; private set; }

    public double Unmatched { get; private set; }

    public double OnOtherDates { get; private set; }

    /// <summary>Every service day in the file, wanted or not.</summary>
    public IReadOnlyCollection<DateOnly> Seen => seen;

    /// <summary>The passengers of each wanted date, before its midnight.</summary>
    public IReadOnlyDictionary<DateOnly, double> ByDate => daytime;

    /// <summary>The days of which more than the small hours is known, or failing those, the others.</summary>
    public Days CountedDays
    {
        get
        {
            var whole = Intervals.Where(interval => !interval.IsSmallHours).ToList();
            return (whole.Count > 0 ? whole : Intervals).Select(interval => interval.Days).Combined();
        }
    }

    public IEnumerable<TallyInterval> Intervals => intervals.Keys;

    public void AverageOver(Days days, Averaging.Stretch stretch)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(stretches, days, out _);
        known ??= [];
        known.Add(stretch);
    }

    public void Add(Counted counted)
    {
        var (origin, destination, stated, passengers) = counted;
        var when = OnServiceDay(stated);
        if (when.Date is { } date)
        {
            seen.Add(date);
            if (wanted?.Contains(date) == false)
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
        var days = when.Date is { } day ? Week.Of(day) : when.Days;
        var interval = new TallyInterval(days, when.Start, when.End, when.Date is null ? stated.Days : Days.None);
        Keep(interval, new StationPair(origin, destination), passengers);
    }

    /// <summary>Says what only a whole table can show.</summary>
    /// <param name="width">Of the intervals that have no end.</param>
    public void EndPart(int width, bool areExits)
    {
        foreach (var (open, pairs) in ofPart)
        {
            var interval = open with { End = open.End ?? open.Start + width, AreExits = areExits };
            if (intervals.TryAdd(interval, pairs))
                continue;
            foreach (var (pair, passengers) in pairs.InOrder)
                intervals[interval].Add(pair, passengers);
        }
        ofPart.Clear();
        Parallel.ForEach(intervals.Values, pairs => pairs.Sum());
        flows = intervals.Values.Sum(pairs => pairs.Pairs);
        RequireWithinLimit();
    }

    /// <summary>An interval's passengers on an average day, by origin and destination.</summary>
    public IEnumerable<(int Origin, int Destination, double Passengers)> Flows(TallyInterval interval)
    {
        var dates = stretches.GetValueOrDefault(interval.Stated)?.Sum(stretch => stretch.Days) ?? DatesBehind(interval);
        foreach (var (key, passengers) in intervals[interval].InOrder)
        {
            var pair = new StationPair(key);
            yield return (pair.Origin, pair.Destination, passengers / dates);
        }
    }

    /// <summary>01:00 on Tuesday is 25:00 on Monday.</summary>
    private Travelled OnServiceDay(Travelled when)
    {
        var isEarly = when.End is { } end ? end <= dayStarts : when.Start < dayStarts;
        if (!isEarly)
            return when;
        when = when with { Start = when.Start + Clock.Day, End = when.End + Clock.Day };
        return when.IsServiceDay ? when : when with { Date = when.Date?.AddDays(-1), Days = Week.Before(when.Days) };
    }

    // This runs for every row of the file, so the dictionary is searched once, by reference.
    private void Keep(TallyInterval interval, StationPair pair, double passengers)
    {
        ref var pairs = ref CollectionsMarshal.GetValueRefOrAddDefault(ofPart, interval, out _);
        pairs ??= new();
        flows -= pairs.Pairs;
        pairs.Add(pair.Key, passengers);
        flows += pairs.Pairs;
        Kept += passengers;
        RequireWithinLimit();
    }

    private void RequireWithinLimit()
    {
        if (flows > Limits.Flows)
        {
            throw new InputException(
                new(Demand.File),
                $"it would have more than {Limits.Flows:N0} rows",
                $"Choose a longer {RidershipOption.Interval.Named}, or one {DateOption.Date.Named}"
            );
        }
    }

    /// <summary>
    /// A file cut at midnight starts with the small hours of a day that it does not hold, and lacks those of its last.
    /// Counting either as a whole day would halve that day of the week.
    /// </summary>
    private int DatesBehind(TallyInterval interval)
    {
        var cutAtMidnight = interval.IsSmallHours && !smallHours.All(daytime.ContainsKey);
        var dates = cutAtMidnight ? smallHours.Union(daytime.Keys.Select(date => date.AddDays(-1))) : daytime.Keys;
        return Math.Max(1, dates.Count(date => Week.Of(date) == interval.Days && !(date < wanted?.First)));
    }

    /// <summary>Two stations in one number, which sorts by origin and then destination.</summary>
    private readonly record struct StationPair(int Key)
    {
        public StationPair(int origin, int destination)
            : this(origin * Limits.Stations + destination) { }

        public int Origin => Key / Limits.Stations;

        public int Destination => Key % Limits.Stations;
    }
}
