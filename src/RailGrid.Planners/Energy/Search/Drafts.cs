using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>What a search found for a window.</summary>
/// <param name="Score">Less is better.</param>
internal sealed record Found(int[] Decisions, double Score, int Evaluations)
{
    /// <summary>The plan that the window came with. Anything else beats it.</summary>
    public static Found Nothing(Window window) => new(window.Decisions(window.Stage.Plan), double.MaxValue, 0);
}

/// <summary>Lays out trips from their durations.</summary>
internal static class Drafts
{
    /// <summary>Times a trip from its first departure, or from its last arrival if it is under way.</summary>
    public static void Retime(int[] plan, Run[] trip, Func<Run, int> dwell, Func<Run, int> seconds)
    {
        foreach (var run in trip)
        {
            if (!run.IsFirst)
                plan[run.Departure] = plan[run.DrawsUp] + dwell(run);
            plan[run.Arrival] = plan[run.Departure] + seconds(run);
        }
    }

    public static int Between((int Least, int Most) range, double share) =>
        range.Least + (int)Math.Round(Math.Clamp(share, 0, 1) * (range.Most - range.Least));

    /// <summary>
    /// A random plan that keeps the rules. If the rules leave too little room to find one, the one it began from.
    /// </summary>
    /// <param name="near">A plan of which only some trips and rates are to be drawn again.</param>
    public static int[] Random(Window window, Repair repair, RandomStream random, int[]? near = null)
    {
        const int Attempts = 8;
        const int FurthestMove = 200;
        const double ShareRedrawn = 0.25;
        bool IsRedrawn<T>(T _) => near is null || random.Chance(ShareRedrawn);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            int[] plan = [.. near ?? window.Stage.Plan];
            var pace = random.Fraction();
            var leisure = random.Fraction() / (1 + attempt);
            foreach (var trip in window.Trips.Where(IsRedrawn))
            {
                if (trip[0].IsFirst)
                    plan[trip[0].Departure] += random.Between(-FurthestMove, FurthestMove) / (1 + attempt);
                Retime(
                    plan,
                    trip,
                    run => Between(run.Dwell, leisure * random.Fraction()),
                    run => Between(run.Seconds, pace + (random.Fraction() - 0.5) / 2)
                );
            }
            foreach (var fork in window.Forks.Where(IsRedrawn))
            {
                var diverted = random.Chance(0.5) ? 0 : random.Between(0, Splits.Whole);
                foreach (var rate in fork)
                    plan[rate] = diverted;
            }
            if (repair.TryMend(plan))
                return plan;
        }
        return [.. near ?? window.Stage.Plan];
    }
}
