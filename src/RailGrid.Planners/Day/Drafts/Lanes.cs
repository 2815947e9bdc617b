using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// For each course, the services that its trains are part of: its line, and each bundle that passengers wait for. A
/// move spaces trains out on one of them, so the same move serves a line, its short turns, or a whole trunk.
/// </summary>
internal sealed class Lanes(int courses)
{
    /// <summary>A line's own headways are what is published, so they get this share of the turns.</summary>
    private const double LineChance = 0.5;

    private readonly Booking?[] lines = new Booking?[courses];
    private readonly List<(Booking Lane, double PassengersUpTo)>?[] bundles = new List<(Booking, double)>[courses];

    public void AddLine(Board board)
    {
        foreach (var (course, moment) in board.Members)
            lines[course.Id] = new Booking(board, moment);
    }

    public void AddBundle(Board board, double passengers)
    {
        foreach (var (course, moment) in board.Members)
        {
            bundles[course.Id] ??= [];
            var own = bundles[course.Id]!;
            own.Add((new Booking(board, moment), own.LastOrDefault().PassengersUpTo + passengers));
        }
    }

    /// <summary>The board on which its headways are published. Null for an empty run.</summary>
    public Booking? LineOf(Course course) => course.IsEmpty ? null : lines[course.Id];

    /// <summary>A bundle's chance goes by its passengers. Null for an empty run, or a course with no lane.</summary>
    public Booking? Pick(Course course, RandomStream random)
    {
        if (course.IsEmpty)
            return null;
        var line = lines[course.Id];
        if (bundles[course.Id] is not { } own || (line is not null && random.Chance(LineChance)))
            return line;
        var drawn = random.Fraction() * own[^1].PassengersUpTo;
        var at = 0;
        while (own[at].PassengersUpTo < drawn)
            at++;
        return own[at].Lane;
    }
}
