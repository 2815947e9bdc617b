using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Makes the courses of through trains, so that a search moves each as one.</summary>
/// <param name="ends">Where trains should go on.</param>
internal sealed class ThroughCourses(ThroughRunning through, List<ThroughEnd> ends, CourseMaker maker, TimeRange hours)
{
    /// <summary>Each way through a web of links is a course.</summary>
    private const int MostWays = 5000;

    private readonly Dictionary<string, Course?> joined = [];
    private int ways;

    /// <summary>No train runs if it would begin or end where none of today's does.</summary>
    public Course WithHours(Course course)
    {
        bool IsBroken(ThroughEnd end) =>
            end.MostBroken(1) == 0
            && end.Concerns(LineWay.Of(course.Legs[end.IsArrival ? ^1 : 0].Pattern), course.From, course.To);
        return course with { Hours = ends.Exists(IsBroken) ? CourseMaker.Never : hours };
    }

    /// <summary>Every way that the links allow over some lines.</summary>
    public void AddAll(Course[] lines)
    {
        foreach (var line in lines)
            Extend([], line, lines);
    }

    /// <summary>Null unless each goes on as the next.</summary>
    public Course? Joining(Course[] legs)
    {
        if (legs.Length == 1)
            return legs[0];
        var key = string.Join(
            ' ',
            legs.Select(leg => $"{LineWay.Of(leg.Pattern)}:{string.Join(',', leg.Pattern.Stations())}")
        );
        if (joined.TryGetValue(key, out var known))
            return known;
        joined[key] =
            Join(legs) is { } course && WithHours(course) is { IsPlannable: true } own ? maker.Add(own) : null;
        return joined[key];
    }

    /// <summary>It has no number until it is added. Null unless each goes on as the next.</summary>
    public Course? Join(Course[] legs)
    {
        var course = legs[0];
        foreach (var next in legs[1..])
        {
            var links = through.After(LineWay.Of(course.Legs[^1].Pattern), course.To);
            if (
                course.To != next.From
                || links.FirstOrDefault(link => link.To == LineWay.Of(next.Pattern)) is not { } link
            )
            {
                return null;
            }

            course = Join(course, link.Stand, next);
        }
        return course;
    }

    private static Course Join(Course first, int stand, Course next)
    {
        var trips = new[] { first.Pattern.TripAt(0), next.Pattern.TripAt(first.Pattern.Duration() + stand) };
        var pattern = new Pattern(first.Pattern.Line, first.Pattern.Direction, Trip.Through(trips).Calls);
        SectionTimes[] times = [.. first.Times[..^1], first.Times[^1].WithDwell(stand), .. next.Times];
        return new Course(
            -1,
            pattern,
            first.Fleet,
            [.. first.Stops, .. next.Stops[1..]],
            [.. first.Tracks, .. next.Tracks],
            times
        )
        {
            Legs = [.. first.Legs, new CourseLeg(next.Pattern, first.Sections, first.Sections + next.Sections)],
            Origin = first.Origin,
            Destination = next.Destination,
            Hours = first.Hours,
            MostHold = first.MostHold,
            MayHold = [.. first.MayHold[..^1], false, .. next.MayHold[1..]],
            LongGap = Math.Min(first.LongGap, next.LongGap),
        };
    }

    /// <param name="line">The last leg, as far as the end of its line.</param>
    private void Extend(Course[] earlier, Course line, Course[] lines)
    {
        ways++;
        if (ways > MostWays)
        {
            throw new InputException(
                new(ThroughReader.Shape.File),
                $"the links allow more than {MostWays:N0} different trains",
                "Keep the links that trains use regularly"
            );
        }

        Joining([.. earlier, line]);

        var stations = line.Pattern.Stations();
        foreach (var link in through.Links.Where(link => !link.ClosesRing && link.From == LineWay.Of(line.Pattern)))
        {
            var end = Array.LastIndexOf(stations, link.Station);
            if (end <= 0 || Array.Find(lines, own => LineWay.Of(own.Pattern) == link.To) is not { } next)
                continue;
            var start = Array.IndexOf(next.Pattern.Stations(), link.Station);
            Extend([.. earlier, Part(line, 0, end)], Part(next, start, next.Pattern.Calls.Length - 1), lines);
        }
    }

    private Course Part(Course line, int first, int last) =>
        last - first == line.Pattern.Calls.Length - 1
            ? line
            : maker.OfTrips(line.Pattern.Part(first, last) with { Variant = maker.Courses.Count }, hours, line.LongGap);
}
