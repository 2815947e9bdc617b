using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Lays some hours of a line or a trunk again, with as many trains, more or fewer. If their number changes, so does that
/// on the way back, so a whole trainset's peak can come or go at once.
/// </summary>
/// <param name="mostAdded">Or withdrawn. With 0 the trains are only evened out.</param>
internal sealed class Relay(Editor editor, Rebalancer rebalancer, int mostAdded) : IMove
{
    /// <summary>Trains, on either side.</summary>
    private const int WidestReach = 40;

    /// <summary>That the hours reach to the ends of their bands, which makes the day more regular.</summary>
    private const double BandChance = 0.1;

    private readonly Respacer respacer = new(editor);
    private readonly Pricing pricing = editor.Draft.Pricing;

    public bool Try(Train train, RandomStream random)
    {
        if (!train.IsMovable || pricing.Lanes.Pick(train.Course, random) is not var (board, moment))
            return false;
        var place = board.PlaceOf(train, moment);
        if (place == 0 || place == board.Count - 1)
            return false;
        var inBands = random.Chance(BandChance);
        var earlier = Reach(board, place - 1, -1, inBands, random);
        respacer.Open(board, place - 1, place + 1, earlier, Reach(board, place + 1, 1, inBands, random));
        var course = train.Course;
        var lag = train[moment] - train.Departure;
        var (from, until) = respacer.Bounds;
        var added =
            mostAdded == 0 ? 0 : random.Sign() * random.Between(1, Math.Min(mostAdded, 1 + respacer.Count / 10));
        var evenly = added == 0 || inBands || random.Chance(0.4);
        return respacer.Change(course, moment, added, random)
            && respacer.Lay(evenly, random)
            && (
                (added == 0 && random.Chance(0.7)) || LayWayBack(course, from - lag, until - lag, added, evenly, random)
            );
    }

    /// <summary>How many further trains to take in, from a place on.</summary>
    private int Reach(Board board, int place, int direction, bool inBands, RandomStream random)
    {
        var fraction = random.Fraction() * random.Fraction() * (mostAdded == 0 ? random.Fraction() : 1);
        var end = Math.Clamp(place + direction * (int)(WidestReach * fraction), 0, board.Count - 1);
        return Math.Abs((inBands ? Band.End(board.Times, end, direction) : end) - place);
    }

    /// <summary>The trips that the same trainsets work next, or have just worked.</summary>
    private bool LayWayBack(Course course, int from, int until, int added, bool evenly, RandomStream random)
    {
        var trainsets = pricing.Trainsets;
        var back = rebalancer.Pick(trainsets.DestinationOf(course), trainsets.OriginOf(course), isEmpty: false, random);
        if (back is null || pricing.Lanes.Pick(back, random) is not var (board, moment))
            return course.From == course.To;
        var turn = course.Fleet.Turnaround + random.Below(course.LongGap / 4 + 1);
        var later = random.Chance(0.5) ? course.Pattern.Duration() + turn : -back.Pattern.Duration() - turn;
        var clock = editor.Sketch(back, Math.Max(0, from + later))[moment] - from;
        var first = Math.Max(0, board.From(from + clock + 1) - 1);
        var last = Math.Min(board.Count - 1, board.From(until + clock));
        if (first >= last)
            return false;
        var middle = (first + last) / 2;
        respacer.Open(board, middle, middle + 1, middle - first, last - middle - 1);
        return respacer.Change(back, moment, added, random) && respacer.Lay(evenly, random);
    }
}
