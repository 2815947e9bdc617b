using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A trainset too many or too few at a terminus, from some time on.</summary>
internal readonly record struct Imbalance(Terminus At, int Time);

/// <summary>
/// Completes a move that leaves one terminus with a set to spare and another short of one: by a further run between
/// them, or by starting or ending one elsewhere, which may leave nothing of it.
/// </summary>
internal sealed class Rebalancer(Editor editor, Exchanger exchanger)
{
    /// <summary>Of the next few trains, the first that suits is taken.</summary>
    private const int TrainsLookedAt = 12;

    private readonly DayRules rules = editor.Rules;
    private readonly TrainPool trains = editor.Draft.Trains;
    private readonly bool mustBalance = editor.Rules.Scenario.Operating.Stabling is not null;

    /// <param name="spare">From when its set could leave.</param>
    /// <param name="wanting">From when it would have had its set.</param>
    /// <param name="addChance">That it is a further run.</param>
    /// <param name="wayBackChance">Otherwise, that it is one fewer from the second to the first.</param>
    public bool Close(
        Imbalance spare,
        Imbalance wanting,
        double addChance,
        RandomStream random,
        double wayBackChance = 0.8,
        double emptyChance = 0.25
    )
    {
        // Without stabling, sets may end the day anywhere.
        if (spare.At == wanting.At || (!mustBalance && random.Chance(0.3)))
            return true;
        if (random.Chance(addChance))
            return AddRun(spare, wanting, random);
        var isEmpty = mustBalance && random.Chance(emptyChance);
        var isWayBack = random.Chance(wayBackChance);
        return random.Chance(0.5)
            ? Redirect(
                Following(wanting, isWayBack ? spare.At : null, isEmpty, random),
                spare.At,
                isOrigin: true,
                random
            )
            : Redirect(
                Preceding(spare, isWayBack ? wanting.At : null, isEmpty, random),
                wanting.At,
                isOrigin: false,
                random
            );
    }

    /// <summary>One with passengers or an empty one, or failing that any. Null if there is none.</summary>
    public Course? Pick(Terminus from, Terminus to, bool isEmpty, RandomStream random)
    {
        var courses = rules.Between(from.Fleet, from.End, to.End);
        if (courses.Length == 0)
            return null;

        // The empty course comes last.
        var trips = courses.Length - (courses[^1].IsEmpty ? 1 : 0);
        return isEmpty || trips == 0 ? courses[^1] : courses[random.Below(trips)];
    }

    /// <summary>A movable train that leaves a terminus soon after a time, or an empty one at any.</summary>
    /// <param name="to">Null for anywhere.</param>
    public Train? Following(Imbalance after, Terminus? to, bool isEmpty, RandomStream random)
    {
        var board = after.At.Departures;
        var first = isEmpty ? random.Below(board.Count) : board.From(after.Time) + Stray(random);
        return Find(board, first, 1, isEmpty, to);
    }

    private static int Stray(RandomStream random) => random.Chance(0.6) ? 0 : random.Between(-1, 2);

    private Train? Preceding(Imbalance before, Terminus? from, bool isEmpty, RandomStream random)
    {
        var board = before.At.Arrivals;
        var first = isEmpty
            ? random.Below(board.Count)
            : board.From(before.Time - before.At.Fleet.Turnaround + 1) - 1 - Stray(random);
        return Find(board, first, -1, isEmpty, from);
    }

    /// <param name="direction">1 among departures, and -1 among arrivals.</param>
    /// <param name="farEnd">Null for any.</param>
    private Train? Find(Board board, int first, int direction, bool isEmpty, Terminus? farEnd)
    {
        var entries = board.Entries;
        first = Math.Clamp(first, 0, Math.Max(0, entries.Length - 1));
        for (var step = 0; step < Math.Min(entries.Length, isEmpty ? int.MaxValue : TrainsLookedAt); step++)
        {
            var train = trains[entries[(first + direction * step + entries.Length) % entries.Length]];
            var end = direction > 0 ? train.Course.Destination : train.Course.Origin;
            if (train.IsMovable && (train.Course.IsEmpty || !isEmpty) && (farEnd is null || farEnd.End == end))
                return train;
        }
        return null;
    }

    private bool AddRun(Imbalance spare, Imbalance wanting, RandomStream random)
    {
        if (Pick(spare.At, wanting.At, isEmpty: random.Chance(0.35), random) is not { } course)
            return false;
        var layover = random.Below(course.LongGap);
        var running = course.Pattern.Duration() + course.Fleet.Turnaround;
        var departure = random.Below(course.IsEmpty ? 5 : 2) switch
        {
            0 => spare.Time + layover,
            1 => wanting.Time - running - layover,
            2 => random.Between(course.Hours.From, course.Hours.To),
            3 => LastOf(spare.At.Arrivals, spare.Time) + course.Fleet.Turnaround + layover,
            _ => FirstOf(wanting.At.Departures, wanting.Time) - running - layover,
        };
        return exchanger.Add(course, departure, random);
    }

    private static int FirstOf(Board board, int otherwise) => board.Count > 0 ? board.Times[0] : otherwise;

    private static int LastOf(Board board, int otherwise) => board.Count > 0 ? board.Times[^1] : otherwise;

    /// <summary>Gives a train another origin or destination, and keeps its time at its other end.</summary>
    private bool Redirect(Train? train, Terminus end, bool isOrigin, RandomStream random)
    {
        if (train is null)
            return false;
        var trainsets = editor.Draft.Pricing.Trainsets;
        var from = isOrigin ? end : trainsets.OriginOf(train.Course);
        var to = isOrigin ? trainsets.DestinationOf(train.Course) : end;
        if (from == to)
            return exchanger.Withdraw(train, random);
        if (Pick(from, to, train.Course.IsEmpty, random) is not { } course || !editor.Draft.Pricing.Has(course))
            return false;
        var departure = isOrigin
            ? editor.DepartureFor(course, Moment.Arrival(course.Sections), train.Arrival)
            : train.Departure;
        editor.Replace(train, course, departure);
        return editor.Commit();
    }
}
