using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The days that a search starts from. They may break any rule, since the search mends what it must.</summary>
internal sealed class DayStart(DayProblem problem)
{
    /// <summary>A trip of today's stands for a course if they have this share of their sections in common.</summary>
    private const double LeastLikeness = 0.5;

    private readonly DayRules rules = problem.Rules;

    /// <summary>Today's trains and empty runs, and a moderate service on any line that has none and must run.</summary>
    public int[] Usual()
    {
        var day = Array.Find(problem.Days, own => own.Scenario.Today().Length > 0);
        List<TrainGene> trains = day is null
            ? []
            : [.. TodaysTrips(day.Scenario.Today()), .. EmptyRuns(day.TodaysCirculation)];
        var running = trains
            .Select(train => train.Course)
            .Concat(rules.Locked.Trains().Select(train => train.Course.Id))
            .ToList();
        var isLacking = Enumerable
            .Range(0, rules.Mains)
            .Select(line => day is null || !running.Contains(line))
            .ToArray();
        var even = Even(share: 0.5, new RandomStream(0)).Where(train => isLacking[train.Course]);
        return Chromosome.Of(trains.Concat(even));
    }

    /// <summary>Every all-day line at one headway, each with a phase of its own.</summary>
    /// <param name="share">0 for its shortest headway, and 1 for its longest.</param>
    public List<TrainGene> Even(double share, RandomStream random)
    {
        var limits = rules.Limits[..rules.Mains];
        int HeadwayOf(PatternLimits own) =>
            own.MinGap + (int)(share * (own.MaxGap - own.MinGap)) / rules.Step * rules.Step;
        var trains = new List<TrainGene>();
        foreach (var (line, own) in limits.Index())
        {
            var headway = HeadwayOf(own);
            var first = Math.Max(rules.Earliest, rules.Ceiling(own.First - random.Below(headway)));
            var times = Departures.Until(first, headway, own.Last + headway - 1).Times();
            trains.AddRange(
                times
                    .Select(time => Math.Min(time, rules.Latest))
                    .Distinct()
                    .Select(time => new TrainGene(line, time, []))
            );
        }
        return trains;
    }

    private IEnumerable<TrainGene> TodaysTrips(Trip[] today)
    {
        var locked = rules.Locked.Trains().Select(train => train.Locked!.Name).ToHashSet();
        foreach (var alike in today.Where(trip => !locked.Contains(trip.Name)).GroupBy(PartialPatterns.KeyOf))
        {
            if (CourseLike(alike.First()) is not { } course)
                continue;
            foreach (var trip in alike.Where(trip => rules.Scenario.Period.Contains(trip.Origin.Departure)))
            {
                if (course.Pattern.DepartureOf(trip) is { } time)
                {
                    yield return new TrainGene(
                        course.Id,
                        Math.Clamp(rules.Nearest(time), rules.Earliest, rules.Latest),
                        []
                    );
                }
            }
        }
    }

    /// <summary>Of two that are as like it, that of its own line.</summary>
    private Course? CourseLike(Trip trip)
    {
        var own = PartialPatterns.Of(trip).Sections().ToHashSet();
        double Likeness(Course course) =>
            (double)course.Pattern.Sections().Count(own.Contains) / own.Union(course.Pattern.Sections()).Count();
        var courses = rules.TripCourses.Where(course => course.IsPlannable);
        var best = courses.MaxBy(course => (Likeness(course), course.Pattern.Line == trip.Line))!;
        return Likeness(best) >= LeastLikeness ? best : null;
    }

    private IEnumerable<TrainGene> EmptyRuns(Circulation circulation) =>
        from run in circulation.EmptyRuns
        let fleet = Array.Find(rules.Scenario.Operating.Fleets.All, own => own.Patterns[0].Line == run.Line)
        from course in rules.Between(fleet, run.Origin.Station, run.Destination.Station)
        where course.IsEmpty && course.Hours.Contains(run.Origin.Departure)
        select new TrainGene(course.Id, run.Origin.Departure, []);
}
