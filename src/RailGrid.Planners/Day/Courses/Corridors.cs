namespace RailGrid.Planners.Day;

/// <summary>The sets of courses that share a line or track, directly or through others.</summary>
internal sealed class Corridors
{
    private readonly int[] ofCourse;

    public Corridors(Course[] courses, Stretches stretches)
    {
        int[] leaders = [.. courses.Select(course => course.Id)];
        int Leader(int course)
        {
            while (leaders[course] != course)
                course = leaders[course];
            return course;
        }
        var byLine = courses
            .SelectMany(course => course.Legs, (course, leg) => (course, leg.Pattern.Line))
            .GroupBy(use => use.Line, use => use.course);
        var byStretch = courses
            .SelectMany(stretches.Of, (course, use) => (course, use.Stretch.Id))
            .GroupBy(use => use.Id, use => use.course);
        foreach (var joined in byLine.Concat<IEnumerable<Course>>(byStretch))
        {
            var theirs = joined.Select(course => Leader(course.Id)).Distinct().Order().ToList();
            theirs.ForEach(leader => leaders[leader] = theirs[0]);
        }
        var found = courses.Select(course => Leader(course.Id)).Distinct().ToList();
        ofCourse = Array.ConvertAll(courses, course => found.IndexOf(Leader(course.Id)));
        Count = found.Count;
    }

    public int Count { get; }

    public int Of(int course) => ofCourse[course];
}
