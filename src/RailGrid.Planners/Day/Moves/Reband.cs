using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Lays two neighbouring bands of one headway each again, with other headways or another boundary. Any other move adds
/// changes of headway, so this is what improves a day that may have no more of them.
/// </summary>
internal sealed class Reband(Editor editor, Rebalancer rebalancer) : IMove
{
    /// <summary>Few choices of one band leave a span that the other's trains divide evenly.</summary>
    private const int Draws = 60;

    private readonly Respacer respacer = new(editor);
    private readonly Pricing pricing = editor.Draft.Pricing;

    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        var added = random.Chance(0.5) ? 0 : random.Sign() * random.Between(1, 2);
        if (!Lay(course, train.Departure, added, random))
            return false;
        if (added == 0 && random.Chance(0.7))
            return true;
        var trainsets = pricing.Trainsets;
        var back = rebalancer.Pick(trainsets.DestinationOf(course), trainsets.OriginOf(course), isEmpty: false, random);
        if (back is null)
            return course.From == course.To;
        return Lay(back, train.Departure + random.Sign() * course.Pattern.Duration(), added, random);
    }

    private bool Lay(Course course, int time, int added, RandomStream random)
    {
        if (pricing.Lanes.LineOf(course) is not var (board, moment) || board.Count < 3)
            return false;
        var times = board.Times;

        // Now and then a band is parted in the middle.
        var place = Math.Clamp(board.From(time), 1, times.Length - 2);
        var boundary = random.Chance(0.15)
            ? place
            : Math.Clamp(Band.End(times, place, random.Sign()), 1, times.Length - 2);
        if (!editor.Draft.Trains[board.Entries[boundary]].IsMovable)
            return false;
        var earlier = boundary - 1 - Band.End(times, boundary - 1, -1);
        respacer.Open(board, boundary - 1, boundary + 1, earlier, Band.End(times, boundary + 1, 1) - boundary - 1);
        var (from, until) = respacer.Bounds;
        var first = new Band(times[boundary] - times[boundary - 1], boundary - board.From(from));
        var second = new Band(times[boundary + 1] - times[boundary], respacer.Count + 1 - first.Gaps);
        var isFirstDrawn = random.Chance(0.5);
        if (
            Draw(isFirstDrawn ? first : second, until - from, respacer.Count + 1 + added, random)
            is not var (drawn, rest)
        )
        {
            return false;
        }

        return respacer.Change(course, moment, added, random)
            && (isFirstDrawn ? respacer.Lay(drawn, rest.Headway) : respacer.Lay(rest, drawn.Headway));
    }

    /// <summary>A band near a given one, and the band that fills the rest of a span.</summary>
    private (Band Drawn, Band Other)? Draw(Band old, int span, int gaps, RandomStream random)
    {
        var step = editor.Rules.Step;
        for (var left = Draws; left > 0; left--)
        {
            var headway = old.Headway + (random.Chance(0.5) ? 0 : editor.RandomShift(random));
            var drawn = new Band(headway, old.Gaps + random.Sign() * (int)(gaps * Math.Pow(random.Fraction(), 3)));
            var seconds = span - drawn.Gaps * headway;
            var others = gaps - drawn.Gaps;
            var isNew = drawn != old || gaps != respacer.Count + 1;
            if (isNew && headway > 0 && drawn.Gaps >= 0 && others > 0 && seconds > 0 && seconds % (others * step) == 0)
                return (drawn, new Band(seconds / others, others));
        }
        return null;
    }
}
