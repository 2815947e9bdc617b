using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Makes the courses of trains in portions. Each portion has a course that is never run without the others, so that
/// what is coupled is known beforehand, and costs a move nothing to find.
/// </summary>
internal sealed class Formations(Portions portions, CourseMaker maker)
{
    private readonly Dictionary<string, Course[]?> known = [];

    /// <summary>Each two of some courses that may run coupled, for all of a row of <c>portions.csv</c>.</summary>
    public void AddPairs(Course[] courses)
    {
        foreach (var portion in portions.All)
        {
            IEnumerable<Course> Of(string line) =>
                courses.Where(course =>
                    course.IsPlannable && Array.Exists(course.Legs, leg => leg.Pattern.Line == line)
                );
            var ends = new Section(portion.Stations[0], portion.Stations[^1]);
            var pairs =
                from one in Of(portion.Line)
                from other in Of(portion.WithLine)
                where one != other
                select (one, other);
            foreach (var (one, other) in pairs)
            {
                Coupled([one, other], [(0, 1, ends)]);
                Coupled([one, other], [(0, 1, new Section(ends.To, ends.From))]);
            }
        }
    }

    /// <summary>
    /// The portions' own courses, in the order given. Null unless they run together where they are said to.
    /// </summary>
    /// <param name="joints">Which two are coupled, and from where to where.</param>
    public Course[]? Coupled(Course[] members, List<(int One, int Other, Section Ends)> joints)
    {
        var sides =
            from joint in joints
            let one = members[joint.One].Id
            let other = members[joint.Other].Id
            select $"{Math.Min(one, other)}+{Math.Max(one, other)}{joint.Ends}";
        var key = string.Join(' ', sides.Order(StringComparer.Ordinal));
        Course[] inOrder = [.. members.OrderBy(course => course.Id)];
        int PlaceOf(int member) => Array.IndexOf(inOrder, members[member]);
        if (members.Distinct().Count() < members.Length)
            return null;
        if (!known.ContainsKey(key))
        {
            known[key] = Make(
                inOrder,
                joints.ConvertAll(joint => Find(inOrder, PlaceOf(joint.One), PlaceOf(joint.Other), joint.Ends))
            );
        }

        return known[key] is { } made ? [.. members.Select((_, member) => made[PlaceOf(member)])] : null;
    }

    /// <summary>As in <see cref="Couplings"/>, the line that comes first by name leads.</summary>
    private static Joint? Find(Course[] members, int one, int other, Section ends)
    {
        int Start(Course course) => Array.IndexOf(course.Stations, ends.From);
        var first = Start(members[one]);
        var theirs = Start(members[other]);
        var sections = first < 0 || theirs < 0 ? 0 : Array.IndexOf(members[one].Stations, ends.To, first + 1) - first;
        if (
            sections <= 0
            || !members[one]
                .Tracks.Skip(first)
                .Take(sections)
                .SequenceEqual(members[other].Tracks.Skip(theirs).Take(sections))
        )
        {
            return null;
        }

        string LineAt(int member, int call) =>
            Array.FindLast(members[member].Legs, leg => leg.First <= call).Pattern.Line;
        var leads = string.CompareOrdinal(LineAt(one, first), LineAt(other, theirs)) <= 0;
        return leads ? new Joint(one, first, other, theirs, sections) : new Joint(other, theirs, one, first, sections);
    }

    private Course[]? Make(Course[] members, List<Joint?> found)
    {
        var joints = found.OfType<Joint>().OrderByDescending(joint => joint.Sections).ToList();
        if (joints.Count < found.Count || !Array.TrueForAll(members, course => course.IsPlannable))
            return null;

        var own = Array.ConvertAll(members, course =>
            maker.Add(
                course with
                {
                    Times = [.. course.Times],
                    MayHold = [.. course.MayHold],
                    Carried = new bool[course.Sections],
                    Couplings = [],
                }
            )
        );
        var trainOf = Enumerable.Range(0, members.Length).ToArray();
        foreach (var (lead, first, carried, theirs, sections) in joints)
        {
            own[carried].Carried.AsSpan(theirs, sections).Fill(true);
            KeepPace(own[lead], first, own[carried], theirs, sections);

            // Of three portions, two joints tie the third pair too.
            var kept = trainOf[lead];
            var merged = trainOf[carried];
            if (kept == merged)
                continue;
            trainOf.AsSpan().Replace(merged, kept);
            own[lead].Couplings.Add(new Coupling(own[carried], first, theirs, sections, IsCarried: false));
            own[carried].Couplings.Add(new Coupling(own[lead], theirs, first, sections, IsCarried: true));
        }
        return own;
    }

    /// <summary>Together they go as the slower does, and are held only where both may be.</summary>
    private static void KeepPace(Course lead, int first, Course carried, int theirs, int sections)
    {
        for (var section = 0; section < sections; section++)
        {
            var ours = lead.Times[first + section];
            var other = carried.Times[theirs + section];
            var isLast = section == sections - 1;
            lead.Times[first + section] = ours.NoQuickerThan(other, inDwell: !isLast);
            carried.Times[theirs + section] = other.NoQuickerThan(ours, inDwell: !isLast);
        }
        for (var call = 0; call <= sections; call++)
        {
            var mayHold = call > 0 && call < sections && lead.MayHold[first + call] && carried.MayHold[theirs + call];
            lead.MayHold[first + call] = mayHold;
            carried.MayHold[theirs + call] = mayHold;
        }
    }

    /// <summary>Two of a formation's members, each with the call from which they are coupled.</summary>
    private sealed record Joint(int Lead, int First, int Carried, int CarriedFirst, int Sections);
}
