using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Two trains cannot leave the same platforms at the same times. A feed that says so lists one train twice: under two
/// overlapping calendars, or once for each route or portion.
/// </summary>
internal static class DuplicateTrips
{
    /// <summary>Takes from each run the days on which an earlier one is the same, and names those.</summary>
    public static List<FeedRun> Drop(List<FeedRun> runs, Action<Phrase> warn)
    {
        var kept = new List<FeedRun>();
        var pairs = new List<string>();
        var alike = new Dictionary<(Call First, Call Last), List<FeedRun>>();
        foreach (var run in runs)
        {
            var key = (run.Calls[0], run.Calls[^1]);
            alike.TryAdd(key, []);
            var twins = alike[key].FindAll(other => (other.Days & run.Days) != 0 && AreOneTrain(other, run));
            var days = run.Days & ~twins.Select(twin => twin.Days).Combined();
            if (twins.Count > 0)
                pairs.Add($"{run.Name} (as {twins[0].Name})");
            if (days == Days.None)
                continue;
            alike[key].Add(run with { Days = days });
            kept.Add(alike[key][^1]);
        }
        if (pairs.Count > 0)
        {
            warn(
                $"trips.txt: {pairs.Count:N0} trips are duplicates, with the stops, times and days of another, "
                    + $"and are taken once: {Names.Some(pairs, 4)}."
            );
        }
        return kept;
    }

    /// <summary>
    /// A short hop at the same minute on two routes may be two trains on tracks that the feed does not show.
    /// </summary>
    private static bool AreOneTrain(FeedRun one, FeedRun other) =>
        one.Calls.SequenceEqual(other.Calls)
        && one.Source.Calls.Select(call => call.Stop).SequenceEqual(other.Source.Calls.Select(call => call.Stop))
        && (one.Source.Route == other.Source.Route || one.Stops.Length > 2);
}
