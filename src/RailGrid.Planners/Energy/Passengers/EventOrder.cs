namespace RailGrid.Planners.Energy;

/// <summary>A window's departures and arrivals, as places in a plan, in order of time.</summary>
internal sealed class EventOrder(PlanningWindow window)
{
    private readonly int[] places = [.. window.Times.OrderBy(place => window.Stage.Plan[place])];

    /// <summary>
    /// Sorts by insertion, since the order changes little from one plan to the next. Ties go by place, so a train
    /// arrives before it leaves.
    /// </summary>
    public ReadOnlySpan<int> In<T>(T[] plan)
        where T : struct, IReal<T>
    {
        for (var sorted = 1; sorted < places.Length; sorted++)
        {
            var place = places[sorted];
            var time = plan[place].Value;
            var at = sorted;
            while (at > 0)
            {
                var other = places[at - 1];
                var otherTime = plan[other].Value;
                var isOtherLater = otherTime > time || (otherTime == time && other > place);
                if (!isOtherLater)
                    break;
                places[at] = other;
                at--;
            }
            places[at] = place;
        }
        return places;
    }
}
