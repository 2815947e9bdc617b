using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Two empty runs exchange their destinations. Where one ends at the other's origin, the two become one, or none.
/// </summary>
internal sealed class SwapEnds(Editor editor, Rebalancer rebalancer) : IMove
{
    /// <summary>Of this many other runs at random, the first that saves running is taken.</summary>
    private const int Candidates = 6;

    private readonly Trainsets trainsets = editor.Draft.Pricing.Trainsets;

    public bool Try(Train train, RandomStream random)
    {
        var runs = editor.Draft.EmptyRuns;
        if (runs.Count < 2)
            return false;
        var one = train is { IsMovable: true, Course.IsEmpty: true } ? train : random.Pick(runs);
        for (var left = Candidates; left > 0; left--)
        {
            var other = random.Pick(runs);
            if (other == one || !ReferenceEquals(one.Course.Fleet, other.Course.Fleet))
                continue;
            var first = Joining(one, other, random);
            var second = Joining(other, one, random);
            if (Seconds(first) + Seconds(second) >= Seconds(one.Course) + Seconds(other.Course))
                continue;
            Replace(one, first, other, random);
            Replace(other, second, one, random);
            return editor.Commit();
        }
        return false;
    }

    private static int Seconds(Course? course) => course?.Pattern.Duration() ?? 0;

    /// <summary>From where one run begins to where another ends. Null if that is no way at all.</summary>
    private Course? Joining(Train start, Train end, RandomStream random) =>
        rebalancer.Pick(trainsets.OriginOf(start.Course), trainsets.DestinationOf(end.Course), isEmpty: true, random);

    /// <summary>The new run leaves when the one did, or arrives when the other did.</summary>
    private void Replace(Train run, Course? course, Train other, RandomStream random)
    {
        if (course is null)
            editor.Withdraw(run);
        else
            editor.Replace(run, course, random.Chance(0.5) ? run.Departure : other.Arrival - Seconds(course));
    }
}
