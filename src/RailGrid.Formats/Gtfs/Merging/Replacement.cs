using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Takes the feed's own trips off the dates and hours that a plan has trains for.</summary>
internal sealed class Replacement
{
    /// <summary>A feed's night trains, which a plan of first trains leaves alone, have gone by then.</summary>
    private const int Dawn = 3 * Clock.Hour;
    private readonly OriginalService original;
    private readonly CalendarEdit calendars;

    /// <param name="isInHours">Whether a run is within the plan's hours.</param>
    /// <param name="usersOf">By service: how many trips of any route, fares or booking rules use it.</param>
    public Replacement(
        OriginalService original,
        Succession succession,
        List<KeptRun> kept,
        Func<OriginalRun, bool> isInHours,
        Dictionary<string, int> usersOf,
        CalendarEdit calendars
    )
    {
        this.original = original;
        this.calendars = calendars;
        var keptOn = kept.ToLookup(
            own => own.Run,
            own => own.Dates,
            (IEqualityComparer<OriginalRun>)ReferenceEqualityComparer.Instance
        );

        // These are the feed's own dates, which for a run in the small hours may be the day after.
        DateOnly[] Replaced(OriginalRun run) =>
            isInHours(run)
                ?
                [
                    .. succession
                        .DatesOf(run)
                        .Except(keptOn[run].SelectMany(dates => dates))
                        .Select(date => date.AddDays(run.DaysLater)),
                ]
                : [];
        var losses = new List<(FeedTrip Trip, DateOnly[] Dates)>();
        foreach (var runs in original.Runs.GroupBy(run => run.Trip.Id))
        {
            var trip = runs.First().Trip;
            DateOnly[] lost = [.. runs.SelectMany(Replaced).Distinct().Order()];
            Beside += runs.Count(run => succession.DatesOf(run).Length > 0 && !isInHours(run));
            if (lost.Length == 0)
                continue;
            losses.Add((trip, lost));

            // A trip of frequencies.txt goes as a whole, so the runs that stay are written out.
            foreach (var run in runs.Where(run => Replaced(run).Length < lost.Length))
                WrittenOut.Add((run, calendars.ServiceOn([.. lost.Except(Replaced(run))])));
        }
        foreach (
            var alike in losses.GroupBy(loss =>
                (loss.Trip.Service, string.Join(',', loss.Dates.Select(date => date.DayNumber)))
            )
        )
        {
            Withdraw([.. alike.Select(loss => loss.Trip)], alike.First().Dates, usersOf);
        }

        Count = losses.Count;
    }

    /// <summary>Of the trips that no longer run on the planned dates.</summary>
    public int Count { get; }

    /// <summary>How many runs of the planned routes and dates stay, since they are outside the plan's hours.</summary>
    public int Beside { get; }

    /// <summary>The trips that have no date left.</summary>
    public HashSet<string> Deleted { get; } = [];

    /// <summary>By trip, where others share its service: one for the dates that it has left.</summary>
    public Dictionary<string, string> NewServices { get; } = [];

    public List<(OriginalRun Run, string Service)> WrittenOut { get; } = [];

    /// <summary>Tells the runs that leave in the hours that a plan has trains for.</summary>
    /// <param name="hoursOf">By route: from the plan's first departure to its last.</param>
    public static Func<OriginalRun, bool> InHoursOf(StoredPlan plan, Dictionary<string, TimeRange> hoursOf) =>
        run => Hours(plan, hoursOf.TryGetValue(run.Trip.Route.Id, out var own) ? own : null).Contains(run.Departure);

    private static TimeRange Hours(StoredPlan plan, TimeRange? ofRoute)
    {
        if (plan.Problem == "first-train")
            return ofRoute?.Union(new TimeRange(Dawn, Dawn)) ?? new TimeRange(0, -1);
        var period =
            plan.Problem == "energy" || plan.Period is not { } stated ? new TimeRange(0, Clock.Latest) : stated;
        return period.Union(ofRoute ?? period);
    }

    private void Withdraw(List<FeedTrip> trips, DateOnly[] dates, Dictionary<string, int> usersOf)
    {
        var service = trips[0].Service;
        var always = new DateRange(DateOnly.MinValue, DateOnly.MaxValue);
        if (!original.Calendar.DatesOf(service, always).Except(dates).Any())
        {
            Deleted.UnionWith(trips.Select(trip => trip.Id));
        }
        else if (trips.Count == usersOf[service])
        {
            calendars.Cancel(service, dates);
        }
        else
        {
            var copy = calendars.CopyWithout(service, dates.ToHashSet());
            trips.ForEach(trip => NewServices[trip.Id] = copy);
        }
    }
}
