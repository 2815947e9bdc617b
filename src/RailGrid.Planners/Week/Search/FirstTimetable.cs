using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Gives a search its first timetable, so that a run can be stopped at any time after. CP-SAT fills the slots if greedy
/// insertion cannot.
/// </summary>
internal static class FirstTimetable
{
    private const double SlotEffort = 30;

    public static IEnumerable<Round> Rounds(CorridorSearch search)
    {
        var corridor = search.Corridor;
        void OfferCompleted(int[] start) => search.Offer(search.Greedy(start, search.Free(corridor.Trains)));

        OfferCompleted(corridor.Empty());
        if (search.HasTimetable)
            yield break;

        var isProvedInfeasible = false;
        void Accept(ModelResult result)
        {
            isProvedInfeasible = result.IsInfeasible;
            if (result.Times is { } slotsFilled)
                OfferCompleted(slotsFilled);
        }

        yield return new Round([search.Solve(SlotsOnly(search), Accept)]);
        if (!search.HasTimetable)
            throw SlotsUnfilled(search, isProvedInfeasible);
    }

    /// <summary>All rates are 0, since any way to fill the slots will do. A low effort does not cut it short.</summary>
    private static ModelOrder SlotsOnly(CorridorSearch search)
    {
        var corridor = search.Corridor;
        var order = search.Order(
            corridor.Empty(),
            search.Free(corridor.MandatoryTrains),
            ModelGoal.Improve,
            SlotEffort
        );
        return order with
        {
            Rates = new PenaltyRates[corridor.Paths.Length],
            Effort = Math.Max(SlotEffort, order.Effort),
        };
    }

    private static InfeasibleException SlotsUnfilled(CorridorSearch search, bool isProved)
    {
        var corridor = search.Corridor;
        var verdict = isProved ? "there is no" : "the search found no";
        var trains = Names.Some(corridor.MandatoryTrains.Select(train => corridor.Planned(train).Name));
        return new InfeasibleException(
            search.Scenario.Settings.Where(WeekSettings.MandatorySlots),
            $"{verdict} way for {trains} to fill every mandatory slot and keep the headways",
            "Mark more trains as mandatory, or move or remove a slot"
        );
    }
}
