using RailGrid.Search;

namespace RailGrid.Planners.Energy;

/// <summary>Draws the plans that searches start from.</summary>
internal sealed class RandomPlans(PlanningWindow window, Repair repair, RandomStream random)
{
    private const int Attempts = 8;
    private const int FurthestShiftSeconds = 200;
    private const double ShareRedrawn = 0.25;
    private const double ChanceOfQuickestWay = 0.5;

    /// <summary>
    /// A random plan that keeps the rules. If the rules leave too little room to find one, the one it began from.
    /// </summary>
    /// <param name="near">A plan of which only some trips and rates are to be drawn again.</param>
    public int[] Draw(int[]? near = null)
    {
        bool IsRedrawn() => near is null || random.Chance(ShareRedrawn);
        var original = near ?? window.Stage.Plan;

        // Each attempt shifts trips less and dwells more briefly than the one before, which is easier to mend.
        for (var attempt = 1; attempt <= Attempts; attempt++)
        {
            int[] plan = [.. original];
            var pace = random.Fraction();
            var mostDwellShare = random.Fraction() / attempt;
            foreach (var trip in window.Trips)
            {
                if (!IsRedrawn())
                    continue;
                if (trip[0].IsFirst)
                    plan[trip[0].Departure] += random.Between(-FurthestShiftSeconds, FurthestShiftSeconds) / attempt;
                DrawDurations(plan, trip, pace, mostDwellShare);
            }
            foreach (var rates in window.Forks)
            {
                if (IsRedrawn())
                    DrawRates(plan, rates);
            }
            if (repair.TryMend(plan))
                return plan;
        }
        return [.. original];
    }

    /// <summary>Both shares are of the range between the limits. Each run is within a quarter of the pace.</summary>
    private void DrawDurations(int[] plan, SectionRun[] trip, double pace, double mostDwellShare) =>
        TripTiming.Retime(
            plan,
            trip,
            dwell: run => run.Dwell.At(mostDwellShare * random.Fraction()),
            seconds: run => run.Seconds.At(pace + (random.Fraction() - 0.5) / 2)
        );

    private void DrawRates(int[] plan, int[] rates)
    {
        var diverted = random.Chance(ChanceOfQuickestWay) ? 0 : random.Between(0, Splits.Whole);
        foreach (var rate in rates)
            plan[rate] = diverted;
    }
}
