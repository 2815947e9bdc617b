using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The days that a search starts from. They may break any rule, since the search mends what it must.</summary>
internal sealed class DayStart(DayProblem problem)
{
    private readonly DayRules rules = problem.Rules;

    /// <summary>
    /// The baseline's trains and empty runs, and a moderate service on any line that has none and must run. They keep
    /// their own times if the search is to stay near them, and otherwise take those of their courses.
    /// </summary>
    public int[] Usual()
    {
        var day = Array.Find(problem.Days, own => own.Scenario.Today().Length > 0);
        List<TrainGene> trains =
            rules.Given.BaselineTrips > 0 ? [.. GivenTrains(), .. EmptyRuns(problem.BaselineCirculation)]
            : day is null ? []
            : [.. TodaysTrains(day.Scenario), .. EmptyRuns(day.TodaysCirculation)];
        var running = trains
            .Select(train => rules.Courses[train.Course])
            .Concat(rules.Given.Fixed.Select(train => train.Course));
        return Chromosome.Of(
            trains.Concat(
                Even(share: 0.5, new RandomStream(0), day is null && rules.Given.BaselineTrips == 0 ? [] : running)
            )
        );
    }

    /// <summary>
    /// Every all-day line at one headway, each with a phase of its own. One that must run through does.
    /// </summary>
    /// <param name="share">0 for its shortest headway, and 1 for its longest.</param>
    /// <param name="running">The lines of these courses are left out.</param>
    public List<TrainGene> Even(double share, RandomStream random, IEnumerable<Course>? running = null)
    {
        var served = (running ?? []).SelectMany(course => course.Legs, (_, leg) => leg.Pattern).ToHashSet();
        var trains = new List<TrainGene>();
        foreach (var (line, own) in rules.Patterns.Zip(rules.Limits).Take(rules.Mains))
        {
            var headway = own.MinGap + (int)(share * (own.MaxGap - own.MinGap)) / rules.Step * rules.Step;
            headway = rules.ClockFace is null ? headway : DividingAnHour(headway, own);
            var phase = random.Below(headway);
            var courses = rules.TripCourses.Where(course =>
                course.IsPlannable && Array.Exists(course.Legs, leg => leg.Pattern == line)
            );
            if (
                served.Contains(line)
                || courses.MinBy(course => course.Legs.Count(leg => served.Contains(leg.Pattern))) is not { } course
            )
            {
                continue;
            }

            served.UnionWith(course.Legs.Select(leg => leg.Pattern));
            var lag = course.Legs.TakeWhile(leg => leg.Pattern != line).Sum(leg => leg.Pattern.Duration());
            var first = Math.Max(rules.Earliest, rules.Ceiling(own.First - lag - phase));
            var times = Departures.Until(first, headway, own.Last + headway - 1).Times();
            trains.AddRange(
                times
                    .Select(time => Math.Min(time, rules.Latest))
                    .Distinct()
                    .Select(time => new TrainGene(course.Id, time, []))
            );
        }
        return trains;
    }

    /// <summary>The nearest headway whose minutes repeat, if the line may have any such.</summary>
    private int DividingAnHour(int headway, PatternLimits limits) =>
        Enumerable
            .Range(limits.MinGap, Math.Max(0, Math.Min(limits.MaxGap, Clock.Hour) - limits.MinGap + 1))
            .Where(gap => gap % rules.Step == 0 && Clock.Hour % gap == 0)
            .OrderBy(gap => Math.Abs(gap - headway))
            .FirstOrDefault(headway);

    private IEnumerable<TrainGene> GivenTrains() =>
        rules.Given.All.Where(train => !train.IsFixed).Select(train => new Train(train).ToGene());

    private IEnumerable<TrainGene> TodaysTrains(Scenario day)
    {
        foreach (var (trip, course) in rules.TodaysTrains(day).Where(own => !rules.Given.Has(own.Train)))
        {
            if (course.Pattern.DepartureOf(trip) is not { } time)
                continue;
            var gene = new TrainGene(course.Id, Math.Clamp(rules.Nearest(time), rules.Earliest, rules.Latest), []);
            foreach (var portion in WithPortions(new Train(course, gene), from: null))
                yield return portion.ToGene();
        }
    }

    private static IEnumerable<Train> WithPortions(Train train, Course? from)
    {
        IEnumerable<Train> Behind(Coupling coupling)
        {
            var partner = new Train(coupling.Partner);
            partner.KeepWith(train, coupling);
            return WithPortions(partner, train.Course);
        }
        return train.Course.Couplings.Where(coupling => coupling.Partner != from).SelectMany(Behind).Prepend(train);
    }

    /// <summary>As holds. None if it takes another way than its course.</summary>
    private static int[] WaitsOf(Trip run, Course course) =>
        run.Calls.Select(call => call.Station).SequenceEqual(course.StopCalls.Select(call => course.Stations[call]))
            ?
            [
                .. run
                    .Calls.Zip(course.StopCalls)
                    .Where(own => own.First.Departure > own.First.Arrival)
                    .SelectMany(own => new[] { own.Second, own.First.Departure - own.First.Arrival }),
            ]
            : [];

    /// <summary>One that brings a set to a ring, or takes one off it, ends or starts at that ring.</summary>
    private IEnumerable<TrainGene> EmptyRuns(Circulation circulation)
    {
        foreach (var duty in circulation.Duties)
        {
            foreach (var (place, run) in duty.Index().Where(run => run.Item.IsEmptyRun))
            {
                var from = run.Origin.Station;
                var to = run.Destination.Station;
                var origin = duty.ElementAtOrDefault(place - 1) is { IsEmptyRun: false } last
                    ? rules.Rings.Reaching(LineWay.Of(last), from)
                    : new End(from);
                var end = duty.ElementAtOrDefault(place + 1) is { IsEmptyRun: false } next
                    ? rules.Rings.Leaving(LineWay.Of(next), to)
                    : new End(to);
                if (
                    rules.Between(rules.Scenario.Operating.Fleets.Of(run), origin, end)
                        is [.., { IsEmpty: true } course]
                    && course.Hours.Contains(run.Origin.Departure)
                )
                {
                    yield return new TrainGene(course.Id, run.Origin.Departure, WaitsOf(run, course));
                }
            }
        }
    }
}
