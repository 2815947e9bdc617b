namespace RailGrid.Planners.Day;

/// <summary>A course at one of its calls.</summary>
internal readonly record struct CourseCall(Course Course, int Call);

/// <summary>
/// The courses that are alike to a passenger on some ride, over all the stations for which they keep together.
/// </summary>
/// <param name="members">Each at the first of those stations. A place counts calls from there.</param>
internal sealed class Bundle(int id, CourseCall[] members, int sections)
{
    public int Id => id;

    public CourseCall[] Members => members;

    public int Sections => sections;

    /// <summary>The place whose departures stand for the whole bundle's.</summary>
    public int Middle => sections / 2;

    public int StationAt(int place) => members[0].Course.Stations[members[0].Call + place];

    /// <summary>The usual seconds from the middle to a place, which is negative before it.</summary>
    public int Lag(int place)
    {
        var (course, first) = members[0];
        var between = course.Times[(first + Math.Min(place, Middle))..(first + Math.Max(place, Middle))];
        return Math.Sign(place - Middle) * between.Sum(times => times.At(0).Run + times.At(0).Dwell);
    }
}

/// <summary>A ride on any train of a bundle, from one of its places to another.</summary>
internal readonly record struct BundleRide(Bundle Bundle, int From, int To);

/// <summary>For every ride on a course, the trains that would do as well.</summary>
internal sealed class Bundles
{
    private readonly Dictionary<string, Bundle> known = [];

    /// <summary>By course and call: the bundle for ever longer rides from there, each with its last call.</summary>
    private readonly (int Until, Bundle Bundle, int Place)[][][] rides;

    /// <param name="courses">Those with passengers.</param>
    public Bundles(Course[] courses)
    {
        var leaving = courses
            .SelectMany(course => course.StopCalls.SkipLast(1).Select(call => new CourseCall(course, call)))
            .ToLookup(own => own.Course.Stations[own.Call]);
        rides = Array.ConvertAll(courses, course =>
            course
                .Stations.Select((station, call) => course.Stops[call] ? From(new(course, call), leaving[station]) : [])
                .ToArray()
        );
    }

    public int Count => known.Count;

    /// <param name="from">A call at which it stops, as is <paramref name="to"/>.</param>
    public BundleRide Of(Course course, int from, int to)
    {
        var longer = rides[course.Id][from];
        var at = 0;
        while (longer[at].Until < to)
            at++;
        return new BundleRide(longer[at].Bundle, longer[at].Place, longer[at].Place + to - from);
    }

    /// <summary>Whether two courses have the same call, some calls on or back.</summary>
    private static bool AreTogether(CourseCall ours, CourseCall theirs, int further)
    {
        var our = ours.Call + further;
        var their = theirs.Call + further;
        return (uint)our < ours.Course.Stations.Length
            && (uint)their < theirs.Course.Stations.Length
            && ours.Course.Stations[our] == theirs.Course.Stations[their]
            && ours.Course.Stops[our] == theirs.Course.Stops[their];
    }

    private (int, Bundle, int)[] From(CourseCall start, IEnumerable<CourseCall> leaving)
    {
        int Shared(CourseCall other, int direction)
        {
            var calls = 0;
            while (AreTogether(start, other, direction * (calls + 1)))
                calls++;
            return calls;
        }
        var others = leaving
            .Select(other => (Call: other, Ahead: Shared(other, 1), Behind: Shared(other, -1)))
            .ToList();
        var found = new List<(int, Bundle, int)>();
        foreach (var ahead in others.Select(other => other.Ahead).Where(calls => calls > 0).Distinct().Order())
        {
            var alike = others.FindAll(other => other.Ahead >= ahead);
            var behind = alike.Min(other => other.Behind);
            CourseCall[] members = [.. alike.Select(other => other.Call with { Call = other.Call.Call - behind })];
            var key = string.Join(' ', members.Select(member => $"{member.Course.Id}:{member.Call}"));
            known.TryAdd(key, new Bundle(known.Count, members, behind + ahead));
            found.Add((start.Call + ahead, known[key], behind));
        }
        return [.. found];
    }
}
