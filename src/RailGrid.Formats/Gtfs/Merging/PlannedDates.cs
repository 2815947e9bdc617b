using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The dates on which a plan replaces the feed's timetable: those of its days of the week on which the feed runs the
/// timetable that was imported. A holiday has another, and so keeps it.
/// </summary>
internal sealed class PlannedDates
{
    /// <summary>Enough for any feed that says "always", without a row for every week of a century.</summary>
    private const int MostDays = 10 * 366;
    private readonly FeedCalendar calendar;

    /// <summary>
    /// By service: its number of runs and the sum of their times, which other ids of one timetable share.
    /// </summary>
    private readonly Dictionary<string, (long Runs, long Seconds)> sizes;

    public PlannedDates(OriginalService original, StoredPlan plan, FeedFacts facts)
    {
        calendar = original.Calendar;
        sizes = original
            .Runs.GroupBy(run => run.Trip.Service)
            .ToDictionary(runs => runs.Key, runs => (runs.LongCount(), runs.Sum(run => (long)run.Departure)));
        var source = plan.SourceDates();
        Range = RangeOf(facts, source?.Valid ?? calendar.Span(sizes.Keys)!.Value, source?.Taken);

        var isChosen = facts.From is not null || facts.To is not null;
        foreach (var dates in Range.Each().Where(date => plan.Days.HasFlag(Week.Of(date))).GroupBy(Week.Of))
        {
            var taken = source?.Taken?.Each().Where(date => Week.Of(date) == dates.Key).ToList() ?? [];
            var usual = (taken.Count > 0 ? taken : [.. dates]).CountBy(TimetableOn).MaxBy(kind => kind.Value).Key;
            foreach (var date in dates)
            {
                // Dates that the user chose may be of another season, which is no holiday.
                var isOtherSeason = isChosen && !sizes.Keys.Any(service => calendar.HasException(service, date));
                if (TimetableOn(date) == usual || isOtherSeason)
                    Dates.Add(date);
                else
                    Kept.Add(date);
            }
        }
        if (Dates.Count == 0)
        {
            throw new InputException(
                DateOption.From.Where,
                $"the plan is for {Week.NameOf(plan.Days)}, and {Range} has no such day with the "
                    + "timetable that was imported",
                $"Choose other dates with {DateOption.From.Named} and {DateOption.To.Named}"
            );
        }
    }

    public DateRange Range { get; }

    public SortedSet<DateOnly> Dates { get; } = [];

    /// <summary>The dates of the plan's days that keep the feed's timetable.</summary>
    public SortedSet<DateOnly> Kept { get; } = [];

    private static DateRange RangeOf(FeedFacts facts, DateRange valid, DateRange? taken)
    {
        var around = (taken ?? valid).First;
        var first = facts.From ?? DateOnly.FromDayNumber(Math.Max(valid.First.DayNumber, around.DayNumber - MostDays));
        var last = facts.To ?? (valid.Last >= first ? valid.Last : first.AddDays(364));
        facts.RequireOrder(first, last);
        return new DateRange(
            first,
            DateOnly.FromDayNumber(Math.Min(last.DayNumber, Math.Max(first.DayNumber, around.DayNumber) + MostDays))
        );
    }

    /// <summary>A holiday that calls off the usual service is another kind of day, even with the same trains.</summary>
    private (long Runs, long Seconds, int CalledOff) TimetableOn(DateOnly date)
    {
        var running = sizes.Where(service => calendar.Runs(service.Key, date)).ToList();
        var calledOff = sizes.Keys.Count(service =>
            calendar.RunsRegularly(service, date) && !calendar.Runs(service, date)
        );
        return (running.Sum(service => service.Value.Runs), running.Sum(service => service.Value.Seconds), calledOff);
    }
}
