using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Fetches a trainset for a train, or sends the one that it brings away, and has that made good at another time. Or
/// takes one home from a terminus that ends the day with too many.
/// </summary>
internal sealed class Reposition(Editor editor, Exchanger exchanger, Rebalancer rebalancer) : IMove
{
    /// <summary>Of this many termini at random, the nearest is taken.</summary>
    private const int Candidates = 4;

    private readonly Trainsets trainsets = editor.Draft.Pricing.Trainsets;

    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        var fetches = random.Chance(0.5);
        var here = fetches
            ? new Imbalance(trainsets.OriginOf(course), train.Departure)
            : new Imbalance(trainsets.DestinationOf(course), train.Arrival + course.Fleet.Turnaround);
        if (here.At.Surplus != 0 && Opposite(here.At, random) is { } other)
        {
            var there = here with { At = other };
            var (spare, wanting) = here.At.Surplus > 0 ? (here, there) : (there, here);
            return rebalancer.Close(spare, wanting, addChance: 0.5, random, wayBackChance: 0.4);
        }
        if (NearbyRun(here.At, fetches, random) is not { } run)
            return false;
        var layover = random.Below(course.LongGap);
        var running = run.Pattern.Duration() + run.Fleet.Turnaround;
        var departure = fetches ? here.Time - running - layover : here.Time + layover;
        var origin = new Imbalance(trainsets.OriginOf(run), departure);
        var end = new Imbalance(trainsets.DestinationOf(run), departure + running);
        return exchanger.Add(run, departure, random)
            && rebalancer.Close(end, origin, addChance: 0.6, random, wayBackChance: 0.4);
    }

    /// <summary>One of the same fleet that is out of balance the other way.</summary>
    private Terminus? Opposite(Terminus terminus, RandomStream random)
    {
        var termini = trainsets.TerminiOf(terminus.Fleet);
        var first = random.Below(termini.Count);
        for (var step = 0; step < termini.Count; step++)
        {
            if (termini[(first + step) % termini.Count] is var other && other.Surplus * terminus.Surplus < 0)
                return other;
        }
        return null;
    }

    private Course? NearbyRun(Terminus terminus, bool comes, RandomStream random)
    {
        Course? nearest = null;
        for (var left = random.Between(1, Candidates); left > 0; left--)
        {
            var other = random.Pick(trainsets.TerminiOf(terminus.Fleet));
            var run = rebalancer.Pick(
                comes ? other : terminus,
                comes ? terminus : other,
                isEmpty: random.Chance(0.7),
                random
            );
            if (run is not null && !(nearest?.Pattern.Duration() <= run.Pattern.Duration()))
                nearest = run;
        }
        return nearest;
    }
}
