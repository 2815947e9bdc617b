using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>On which dates each service of a feed runs.</summary>
internal sealed class FeedCalendar
{
    private const int WeeksCompared = 160;

    /// <summary>The <c>exception_type</c> of a date on which a service does run.</summary>
    private const int Added = 1;
    private static readonly string[] DayColumns =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    private readonly ILookup<string, RegularService> regular;
    private readonly Dictionary<(string Service, DateOnly Date), bool> exceptions = [];

    public FeedCalendar(FeedFiles feed)
    {
        if (!feed.Has("calendar.txt") && !feed.Has("calendar_dates.txt"))
        {
            throw new InputException(
                new(feed.Name),
                "there is neither calendar.txt nor calendar_dates.txt",
                "Add one, to say when the trips run"
            );
        }
        regular = ReadRegular(feed).ToLookup(span => span.Service);
        ReadExceptions(feed);
        Services = [.. regular.Select(service => service.Key), .. exceptions.Keys.Select(key => key.Service)];
    }

    /// <summary>Of <c>calendar.txt</c>.</summary>
    public static string[] Columns => ["service_id", .. DayColumns, "start_date", "end_date"];

    public HashSet<string> Services { get; }

    public bool Runs(string service, DateOnly date)
    {
        if (exceptions.TryGetValue((service, date), out var added))
            return added;
        return regular[service].Any(span => span.Dates.Contains(date) && (span.Days & Week.Of(date)) != 0);
    }

    /// <summary>
    /// The dates for which the feed holds. Feeds often keep stale holidays, so exceptions count only without a regular
    /// calendar.
    /// </summary>
    public DateRange? Span(IReadOnlyCollection<string> services)
    {
        var spans = services.SelectMany(service => regular[service]).Where(span => span.Days != Days.None);
        var dates = spans.SelectMany(span => new[] { span.Dates.First, span.Dates.Last }).ToList();
        if (dates.Count == 0)
        {
            var added = exceptions.Where(exception => exception.Value && services.Contains(exception.Key.Service));
            dates.AddRange(added.Select(exception => exception.Key.Date));
        }
        return dates.Count == 0 ? null : DateRange.Around(dates);
    }

    /// <summary>
    /// Seven ordinary days: service on as many as can be, and on each as many trips as is usual for that day of the
    /// week.
    /// </summary>
    public DateRange TypicalWeek(IReadOnlyDictionary<string, int> tripsOfService, DateRange span)
    {
        // Days are counted from this Monday.
        var monday = Week.MondayOf(span.First);
        var weeks = Math.Clamp((span.Last.DayNumber - monday.DayNumber) / 7 + 1, 1, WeeksCompared);
        int TripsOn(int day) =>
            tripsOfService.Where(service => Runs(service.Key, monday.AddDays(day))).Sum(service => service.Value);
        int[] trips = [.. Enumerable.Range(0, 7 * (weeks + 1)).Select(TripsOn)];

        (int Weekday, int Trips) KindOf(int day) => (day % 7, trips[day]);
        var daysOfKind = Enumerable.Range(0, trips.Length).CountBy(KindOf).ToDictionary();
        (int DaysServed, int Usualness, int Trips) Merit(int start)
        {
            var served = Enumerable.Range(start, 7).Where(day => trips[day] > 0).ToList();
            return (served.Count, served.Sum(day => daysOfKind[KindOf(day)]), served.Sum(day => trips[day]));
        }

        // A short feed may hold no whole week from a Monday, so the week from its own first day is tried too.
        var mondays = Enumerable.Range(0, weeks).Select(week => 7 * week);
        var best = mondays.Append(span.First.DayNumber - monday.DayNumber).MaxBy(Merit);
        return DateRange.SevenDaysFrom(monday.AddDays(best));
    }

    private static List<RegularService> ReadRegular(FeedFiles feed)
    {
        var spans = new List<RegularService>();
        if (!feed.Has("calendar.txt"))
            return spans;
        using var row = feed.Open("calendar.txt", Columns);
        var first = new DateColumn(row, row.Column("start_date"), feed.Options.Order);
        var last = new DateColumn(row, row.Column("end_date"), feed.Options.Order);
        row.ForEachRow(() =>
        {
            var service = row.Text(row.Column("service_id"));
            var dates = new DateRange(first.Read(), last.Read());
            var days = Week.Each.Where((_, day) => row.Whole(row.Column(DayColumns[day]), 0, 1) == 1).Combined();
            spans.Add(new RegularService(service, dates, days));
        });
        return spans;
    }

    private void ReadExceptions(FeedFiles feed)
    {
        if (!feed.Has("calendar_dates.txt"))
            return;
        using var row = feed.Open("calendar_dates.txt", "service_id", "date", "exception_type");
        var service = row.Column("service_id");
        var date = new DateColumn(row, row.Column("date"), feed.Options.Order);
        var type = row.Column("exception_type");
        row.ForEachRow(() => exceptions[(row.Text(service), date.Read())] = row.Whole(type, 1, 2) == Added);
    }

    /// <summary>A row of <c>calendar.txt</c>.</summary>
    private sealed record RegularService(string Service, DateRange Dates, Days Days);
}
