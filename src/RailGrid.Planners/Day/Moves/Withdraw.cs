using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Takes a train out with its way back, and now and then the trainset's next rounds too.</summary>
internal sealed class Withdraw(Editor editor, Exchanger exchanger, Rebalancer rebalancer) : IMove
{
    private const double FurtherRoundChance = 0.2;

    public bool Try(Train train, RandomStream random)
    {
        var trainsets = editor.Draft.Pricing.Trainsets;
        while (true)
        {
            var course = train.Course;
            var origin = new Imbalance(trainsets.OriginOf(course), train.Departure);
            var end = new Imbalance(trainsets.DestinationOf(course), train.Arrival + course.Fleet.Turnaround);
            if (
                !exchanger.Withdraw(train, random)
                || !rebalancer.Close(
                    origin,
                    end,
                    addChance: 0.2,
                    random,
                    course.IsEmpty ? 0.4 : 0.8,
                    course.IsEmpty ? 0.6 : 0.2
                )
            )
            {
                return false;
            }

            var back = origin with { Time = 2 * end.Time - origin.Time };
            if (
                !random.Chance(FurtherRoundChance)
                || rebalancer.Following(back, null, isEmpty: false, random) is not { } next
            )
            {
                return true;
            }

            train = next;
        }
    }
}
