using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>On which dates each service of a feed runs.</summary>
internal sealed class FeedCalendar
{
    public static readonly string[] DayColumns =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    private const int WeeksCompared = 160;
    private readonly ILookup<string, (DateOnly First, DateOnly Last, Days Days)> regular;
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
        var spans = new List<(string Service, DateOnly First, DateOnly Last, Days Days)>();
        if (feed.Has("calendar.txt"))
        {
            using var row = feed.Open("calendar.txt", ["service_id", .. DayColumns, "start_date", "end_date"]);
            DateColumn first = new(row, row.Column("start_date"), feed.Options.Order);
            DateColumn last = new(row, row.Column("end_date"), feed.Options.Order);
            row.ForEachRow(() =>
                spans.Add(
                    (
                        row.Text(row.Column("service_id")),
                        first.Read(),
                        last.Read(),
                        (Days)
                            Week
                                .Each.Where((_, day) => row.Whole(row.Column(DayColumns[day]), 0, 1) == 1)
                                .Sum(day => (int)day)
                    )
                )
            );
        }
        regular = spans.ToLookup(span => span.Service, span => (span.First, span.Last, span.Days));
        if (feed.Has("calendar_dates.txt"))
        {
            using var row = feed.Open("calendar_dates.txt", "service_id", "date", "exception_type");
            var service = row.Column("service_id");
            var date = new DateColumn(row, row.Column("date"), feed.Options.Order);
            var type = row.Column("exception_type");
            row.ForEachRow(() => exceptions[(row.Text(service), date.Read())] = row.Whole(type, 1, 2) == 1);
        }
        Services = [.. regular.Select(service => service.Key), .. exceptions.Keys.Select(key => key.Service)];
    }

    public HashSet<string> Services { get; }

    public bool Runs(string service, DateOnly date) =>
        exceptions.TryGetValue((service, date), out var added)
            ? added
            : regular[service].Any(span => span.First <= date && date <= span.Last && (span.Days & Week.Of(date)) != 0);

    /// <summary>
    /// The dates for which the feed holds. Feeds often keep stale holidays, so exceptions count only without a regular
    /// calendar.
    /// </summary>
    public (DateOnly First, DateOnly Last)? Span(IReadOnlyCollection<string> services)
    {
        List<DateOnly> dates =
        [
            .. services
                .SelectMany(service => regular[service])
                .Where(span => span.Days != Days.None)
                .SelectMany(span => new[] { span.First, span.Last }),
        ];
        if (dates.Count == 0)
        {
            dates.AddRange(
                exceptions
                    .Where(date => date.Value && services.Contains(date.Key.Service))
                    .Select(date => date.Key.Date)
            );
        }
        return dates.Count == 0 ? null : (dates.Min(), dates.Max());
    }

    /// <summary>
    /// The first of seven ordinary days: service on as many as can be, and on each as many trips as is usual for that
    /// day of the week.
    /// </summary>
    public DateOnly TypicalWeek(IReadOnlyDictionary<string, int> tripsOfService, (DateOnly First, DateOnly Last) span)
    {
        var monday = Week.MondayOf(span.First);
        var weeks = Math.Clamp((span.Last.DayNumber - monday.DayNumber) / 7 + 1, 1, WeeksCompared);
        int[] trips =
        [
            .. Enumerable
                .Range(0, 7 * weeks + 7)
                .Select(day =>
                    tripsOfService
                        .Where(service => Runs(service.Key, monday.AddDays(day)))
                        .Sum(service => service.Value)
                ),
        ];
        var usual = trips.Index().Where(day => day.Item > 0).CountBy(day => (day.Index % 7, day.Item)).ToDictionary();
        var starts = Enumerable
            .Range(0, weeks)
            .Select(week => 7 * week)
            .Append(span.First.DayNumber - monday.DayNumber);
        return monday.AddDays(
            starts.MaxBy(start =>
                Enumerable.Range(start, 7).Where(day => trips[day] > 0).ToList() is var days
                    ? (days.Count, days.Sum(day => usual[(day % 7, trips[day])]), days.Sum(day => trips[day]))
                    : default
            )
        );
    }
}
