using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Runs one more train near another, with its way back, and now and then the trainset's next rounds too.</summary>
internal sealed class Insert(Editor editor, Exchanger exchanger, Rebalancer rebalancer) : IMove
{
    private const double FurtherRoundChance = 0.2;

    /// <summary>How often it is of a course that has no train near, which may have none at all.</summary>
    private const double StrangerChance = 0.1;

    private readonly Course[] courses = Array.FindAll(editor.Rules.TripCourses, editor.Draft.Pricing.Has);

    public bool Try(Train train, RandomStream random)
    {
        var pricing = editor.Draft.Pricing;
        var course = train.Course;
        var departure = train.Departure + random.Between(-course.LongGap, course.LongGap);
        if (random.Chance(StrangerChance))
        {
            course = random.Pick(courses);
        }
        else if (random.Chance(0.4) && pricing.Lanes.Pick(course, random) is var (board, moment))
        {
            var sibling = random.Pick(board.Members);
            departure = editor.DepartureFor(
                sibling.Course,
                sibling.Moment,
                departure + train[moment] - train.Departure
            );
            course = sibling.Course;
        }
        do
        {
            var ready = departure + course.Pattern.Duration() + course.Fleet.Turnaround;
            var origin = new Imbalance(pricing.Trainsets.OriginOf(course), departure);
            var end = new Imbalance(pricing.Trainsets.DestinationOf(course), ready);
            if (!exchanger.Add(course, departure, random) || !rebalancer.Close(end, origin, addChance: 0.8, random))
                return false;
            departure += 2 * (ready - departure) + random.Below(course.LongGap / 2 + 1);
        } while (random.Chance(FurtherRoundChance));
        return true;
    }
}
