using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds runs that take far longer than the same run of the other trips. A time mistyped in the middle of a trip makes
/// it run backwards, but one at either end does not, and would stretch the line's figures.
/// </summary>
internal static class TimeSlips
{
    /// <summary>A wrong digit in the hours or in the tens of minutes is a multiple of this.</summary>
    private const int Digit = 10 * Clock.Minute;

    /// <summary>Trains are held for less than this at loops and outside termini.</summary>
    private const int LongestHold = 30 * Clock.Minute;
    private const double TimesTheUsual = 2.5;
    private const int MostNamed = 10;

    /// <summary>More of a run's trips than this share, or than two, are a timetable and no slip.</summary>
    private const double Rare = 0.02;

    /// <summary>Corrects those that one digit explains, and only names the others.</summary>
    public static void Mend(List<FeedTrip> trips, Action<Phrase> warn)
    {
        var runs = new Dictionary<(FeedStop, FeedStop), List<Run>>();
        foreach (var trip in trips)
        {
            for (var call = 1; call < trip.Calls.Count; call++)
            {
                var key = (trip.Calls[call - 1].Stop.Top, trip.Calls[call].Stop.Top);
                if (!runs.ContainsKey(key))
                    runs[key] = [];
                runs[key].Add(new Run(trip, call, trip.Calls[call].Arrival - trip.Calls[call - 1].Departure));
            }
        }
        var said = runs.Values.SelectMany(Review).ToList();
        foreach (var warning in said.Take(MostNamed))
            warn(warning);
        if (said.Count > MostNamed)
            warn($"stop_times.txt has {said.Count - MostNamed:N0} more runs like those.");
    }

    private static IEnumerable<string> Review(List<Run> alike)
    {
        var usual = alike.Select(run => run.Seconds).Median();
        var isSlow = alike.ToLookup(run => run.Seconds > TimesTheUsual * usual && run.Seconds > usual + Digit / 2);
        var slow = isSlow[true].ToList();
        var others = isSlow[false].Select(run => run.Seconds).ToHashSet();
        if (slow.Count > Math.Max(2, Rare * alike.Count) || alike.Count < 3 * slow.Count)
            yield break;
        foreach (var (trip, call, seconds) in slow)
        {
            var slip = Digit * (int)Math.Round((double)(seconds - usual) / Digit);
            var isLast = call == trip.Calls.Count - 1;
            var at = isLast || call > 1 ? call : 0;
            var wrong = trip.Calls[at];
            var found =
                $"{new Location("stop_times.txt", wrong.Row)}: trip '{trip.Id}' takes {seconds / Clock.Minute} minutes "
                + $"from {trip.Calls[call - 1].Stop.Name} to {trip.Calls[call].Stop.Name}, "
                + $"where others take {usual / Clock.Minute}";
            if ((isLast || call == 1) && trip.Starts is null && others.Contains(seconds - slip))
            {
                var meant = isLast ? wrong.Arrival - slip : wrong.Departure + slip;
                trip.Calls[at] = wrong with { Arrival = meant, Departure = meant };
                yield return $"{found}. The time is taken as a slip for {Clock.Format(meant)}.";
            }
            else if (seconds - usual >= LongestHold)
            {
                yield return $"{found}. It is taken as it stands; correct it if it is a slip.";
            }
        }
    }

    /// <param name="Call">The one that it arrives at.</param>
    private readonly record struct Run(FeedTrip Trip, int Call, int Seconds);
}
