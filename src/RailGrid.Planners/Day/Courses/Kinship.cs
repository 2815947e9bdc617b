using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Where the trains of two courses leave the same stations as the same line, so that one can repeat the other.
/// </summary>
/// <param name="Departures">Each as the first course has it, and as <paramref name="Other"/> does.</param>
internal sealed record Kinship(Course Other, (Moment Own, Moment Theirs)[] Departures)
{
    /// <summary>By course. Each is its own kin.</summary>
    public static Kinship[][] Among(Course[] courses)
    {
        var leaving = (
            from course in courses
            from leg in course.Legs
            from call in course.StopCallsOf(leg).SkipLast(1)
            select (
                Place: (LineWay.Of(leg.Pattern), course.Stations[call]),
                Course: course,
                Moment: Moment.Departure(call)
            )
        ).ToList();
        var pairs = leaving.Join(
            leaving,
            own => own.Place,
            theirs => theirs.Place,
            (own, theirs) => (Own: own, Theirs: theirs)
        );
        var byCourse = pairs.ToLookup(pair => pair.Own.Course);
        Kinship[] Of(Course course) =>
            [
                .. byCourse[course]
                    .GroupBy(pair => pair.Theirs.Course, pair => (pair.Own.Moment, pair.Theirs.Moment))
                    .Select(shared => new Kinship(shared.Key, [.. shared])),
            ];

        return Array.ConvertAll(courses, Of);
    }
}
