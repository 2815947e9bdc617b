namespace RailGrid.Planners.Energy;

/// <summary>Changes the times of one trip's runs in a plan, with no regard for the rules.</summary>
internal static class TripTiming
{
    /// <summary>Times a trip from its first departure, or from its last arrival if it is under way.</summary>
    public static void Retime(int[] plan, SectionRun[] trip, Func<SectionRun, int> dwell, Func<SectionRun, int> seconds)
    {
        foreach (var run in trip)
        {
            if (!run.IsFirst)
                plan[run.Departure] = plan[run.DrawsUp] + dwell(run);
            plan[run.Arrival] = plan[run.Departure] + seconds(run);
        }
    }

    public static void Shift(int[] plan, ReadOnlySpan<SectionRun> runs, int seconds)
    {
        foreach (var run in runs)
        {
            plan[run.Departure] += seconds;
            plan[run.Arrival] += seconds;
        }
    }

    /// <summary>
    /// Changes some of a trip's durations, within their limits, and carries the change down the line.
    /// </summary>
    public static void Lengthen(int[] plan, SectionRun[] trip, Func<SectionRun, bool> isChosen, int dwellBy, int runBy)
    {
        // A trip's times are next to each other in a plan, so only that part is copied.
        var first = trip[0].DrawsUp;
        var old = plan[first..(trip[^1].Arrival + 1)];
        int Lengthened(SectionRun run, int from, int to, int by) =>
            old[to - first] - old[from - first] + (isChosen(run) ? by : 0);
        Retime(
            plan,
            trip,
            dwell: run => run.Dwell.Clamp(Lengthened(run, run.DrawsUp, run.Departure, dwellBy)),
            seconds: run => run.Seconds.Clamp(Lengthened(run, run.Departure, run.Arrival, runBy))
        );
    }
}
