using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Some feeds write the end of an evening's service as the next date's 00:30. Left so, a day would begin at midnight
/// and have its night closure in the middle, for a planner to fill with trains.
/// </summary>
internal static class NightClosure
{
    /// <summary>A shorter pause is a long headway, and no closure.</summary>
    private const int Shortest = 2 * Clock.Hour;

    /// <summary>A train that leaves later than this is the morning's first, and not the evening's last.</summary>
    private const int LatestEvening = 3 * Clock.Hour;

    /// <summary>Moves each route's runs from before its closure to the end of the day before.</summary>
    /// <param name="isOneDate">There is no day before, so they stand for the same date's own night.</param>
    public static List<FeedRun> Restore(List<FeedRun> runs, bool isOneDate, Action<Phrase> note)
    {
        var lastEvening = runs.GroupBy(run => run.Source.Route)
            .ToDictionary(
                route => route.Key,
                route => BeforeClosure([.. route.Select(run => run.Calls[0].Departure).Order()])
            );
        bool IsEvening(FeedRun run) => run.Calls[0].Departure <= lastEvening[run.Source.Route];
        FeedRun Moved(FeedRun run) =>
            new(run.Name, run.Source, Array.ConvertAll(run.Calls, call => call.Shifted(Clock.Day)))
            {
                Days = isOneDate ? run.Days : Week.Before(run.Days),
                Platforms = run.Platforms,
            };

        var moved = runs.Count(IsEvening);
        if (moved > 0)
        {
            note(
                $"{moved:N0} trips run after midnight and before the night's closure. "
                    + "They are the end of the evening's service, "
                    + "so 00:30 is written 24:30."
            );
        }
        return runs.ConvertAll(run => IsEvening(run) ? Moved(run) : run);
    }

    /// <summary>
    /// The last departure before the night's longest pause, if that begins after midnight. Null otherwise.
    /// </summary>
    private static int? BeforeClosure(int[] departures)
    {
        var pauses = departures.Zip(departures.Skip(1), (earlier, later) => new TimeRange(earlier, later));
        var longest = pauses.Where(pause => pause.From <= LatestEvening).DefaultIfEmpty().MaxBy(pause => pause.Seconds);
        var overMidnight = departures[0] + Clock.Day - departures[^1];
        return longest.Seconds >= Shortest && longest.Seconds > overMidnight ? longest.From : null;
    }
}
