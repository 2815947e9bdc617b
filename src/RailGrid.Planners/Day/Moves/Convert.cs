using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Turns a trip short, extends it, or sends it up another branch, on the same path where the two courses meet. Or
/// changes between a trip and an empty run.
/// </summary>
internal sealed class Convert(Editor editor, Rebalancer rebalancer) : IMove
{
    public bool Try(Train train, RandomStream random)
    {
        var pricing = editor.Draft.Pricing;
        var trainsets = pricing.Trainsets;
        var old = train.Course;
        if (!train.IsMovable || Alternative(train, random) is not var (course, departure))
            return false;
        if (course == old || !ReferenceEquals(course.Fleet, old.Fleet) || !pricing.Has(course))
            return false;
        var turnaround = old.Fleet.Turnaround;
        var oldOrigin = new Imbalance(trainsets.OriginOf(old), train.Departure);
        var oldEnd = new Imbalance(trainsets.DestinationOf(old), train.Arrival + turnaround);
        var origin = new Imbalance(trainsets.OriginOf(course), departure);
        var end = new Imbalance(trainsets.DestinationOf(course), departure + course.Pattern.Duration() + turnaround);
        editor.Replace(train, course, departure);
        return editor.Commit() && Close(oldOrigin, origin, random) && Close(end, oldEnd, random);
    }

    private bool Close(Imbalance spare, Imbalance wanting, RandomStream random) =>
        rebalancer.Close(spare, wanting, addChance: 0.15, random, wayBackChance: 0.1);

    private (Course Course, int Departure)? Alternative(Train train, RandomStream random)
    {
        var pricing = editor.Draft.Pricing;
        var old = train.Course;
        if (random.Chance(0.9) && pricing.Lanes.Pick(old, random) is var (board, moment))
        {
            var (sibling, its) = random.Pick(board.Members);
            return (sibling, editor.DepartureFor(sibling, its, train[moment]));
        }
        var from = pricing.Trainsets.OriginOf(old);
        if (rebalancer.Pick(from, pricing.Trainsets.DestinationOf(old), !old.IsEmpty, random) is not { } course)
            return null;
        var keepsArrival = random.Chance(0.5);
        return (
            course,
            keepsArrival ? editor.DepartureFor(course, Moment.Arrival(course.Sections), train.Arrival) : train.Departure
        );
    }
}
