using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Puts some hours of a line back as they were, mostly with the trips that the same trainsets work back.
/// </summary>
internal sealed class Revert(Editor editor) : IMove
{
    /// <summary>In long gaps, on either side.</summary>
    private const int WidestReach = 16;

    private const double WayBackChance = 0.7;

    private readonly ILookup<LineWay, GivenTrain> given = editor
        .Rules.Given.All.Where(train =>
            !train.IsFixed
            && editor.Draft.Part.Hours.Contains(train.Departure)
            && editor.Draft.Pricing.Has(train.Course)
        )
        .ToLookup(train => LineWay.Of(train.Course.Pattern));

    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        if (course.IsEmpty)
            return false;
        int Reach() =>
            (int)(course.LongGap * (0.2 + WidestReach * random.Fraction() * random.Fraction() * random.Fraction()));
        var hours = new TimeRange(train.Departure - Reach(), train.Departure + Reach());
        var way = LineWay.Of(course.Pattern);
        PutBack(way, hours);
        if (random.Chance(WayBackChance))
        {
            PutBack(
                way with
                {
                    Direction = 1 - way.Direction,
                },
                hours.Shifted(random.Sign() * (course.Pattern.Duration() + course.Fleet.Turnaround))
            );
        }

        return editor.Commit();
    }

    private void PutBack(LineWay way, TimeRange hours)
    {
        foreach (var train in editor.Draft.Movable)
        {
            if (
                train.Given is null
                && hours.Contains(train.Departure)
                && !train.Course.IsEmpty
                && LineWay.Of(train.Course.Pattern) == way
            )
            {
                editor.Withdraw(train);
            }
        }

        foreach (var train in given[way])
        {
            if (hours.Contains(train.Departure) && editor.Draft.Pricing.Changes.IsFree(train))
                editor.BringBack(train);
        }
    }
}
