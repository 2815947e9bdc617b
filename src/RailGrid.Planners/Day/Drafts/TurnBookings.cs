using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A part's boards for the termini at which lateness is passed on.</summary>
internal sealed class TurnBookings
{
    private readonly Dictionary<(Fleet Fleet, End End), KnockOn> termini = [];

    /// <param name="own">The part's courses with passengers.</param>
    public TurnBookings(Routing routing, Course[] own, TrainPool trains, Func<Board> newBoard, Action<Term> add)
    {
        var ends = own.SelectMany(course =>
            new[] { (course.Fleet, course.Origin), (course.Fleet, course.Destination) }
        );
        foreach (var end in ends.Distinct().Where(routing.Turns.ContainsKey))
        {
            termini[end] = new KnockOn(newBoard(), newBoard(), routing.Turns[end], end.Fleet.Turnaround, trains);
            add(termini[end]);
        }
    }

    public IEnumerable<Booking> Of(Course course)
    {
        if (termini.TryGetValue((course.Fleet, course.Destination), out var reached))
            yield return new Booking(reached.Boards[0], Moment.Arrival(course.StopCalls[^1]));
        if (termini.TryGetValue((course.Fleet, course.Origin), out var left))
            yield return new Booking(left.Boards[1], Moment.Departure(course.StopCalls[0]));
    }
}
