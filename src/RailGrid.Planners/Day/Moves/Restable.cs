using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Has one of a terminus's trainsets spend the night at a place with room: it comes for one of the first departures,
/// and goes back after one of the last arrivals. Where there is no room for it then, it comes only for the peaks.
/// </summary>
internal sealed class Restable(Editor editor, Rebalancer rebalancer) : IMove
{
    /// <summary>Of this many termini at random, the nearest with room is taken.</summary>
    private const int Candidates = 12;

    private readonly Trainsets trainsets = editor.Draft.Pricing.Trainsets;

    public bool Try(Train train, RandomStream random)
    {
        var here = random.Chance(0.5) ? trainsets.OriginOf(train.Course) : trainsets.DestinationOf(train.Course);
        var sets = Math.Min(here.Kept.Sets, Math.Min(here.Departures.Count, here.Arrivals.Count));
        if (sets == 0 || here.Yard.Kept.Faults == 0 || NearbyRoom(here, random) is not { } depot)
            return false;
        var comes = rebalancer.Pick(depot, here, isEmpty: random.Chance(0.8), random);
        var goes = rebalancer.Pick(here, depot, isEmpty: random.Chance(0.8), random);
        if (comes is null || goes is null)
            return false;

        var turnaround = here.Fleet.Turnaround;
        var needed = here.Departures.Times[random.Below(sets)];
        var done = here.Arrivals.Times[^(1 + random.Below(sets + 1) % here.Arrivals.Count)];
        if (random.Chance(0.5) && here.Debt.When(here.Kept.Sets) is [_, ..] peaks)
        {
            needed = peaks[0];
            done = here.Arrivals.Times[
                Math.Min(here.Arrivals.From(peaks[^1] - turnaround + 1), here.Arrivals.Count - 1)
            ];
        }
        editor.Add(
            comes,
            needed - turnaround - comes.Pattern.Duration() - random.Below(1 + random.Below(comes.LongGap))
        );
        editor.Add(goes, done + turnaround + random.Below(goes.LongGap / 4 + 1));
        return editor.Draft.Pricing.Has(comes) && editor.Draft.Pricing.Has(goes) && editor.Commit();
    }

    private Terminus? NearbyRoom(Terminus terminus, RandomStream random)
    {
        Terminus? nearest = null;
        var shortest = int.MaxValue;
        for (var left = random.Between(1, Candidates); left > 0; left--)
        {
            var other = random.Pick(trainsets.TerminiOf(terminus.Fleet));
            var run = other.Yard.HasRoom ? rebalancer.Pick(other, terminus, isEmpty: true, random) : null;
            if (run is null || run.Pattern.Duration() >= shortest)
                continue;
            nearest = other;
            shortest = run.Pattern.Duration();
        }
        return nearest;
    }
}
