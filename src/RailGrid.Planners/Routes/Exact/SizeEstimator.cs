using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// Sizes an enumeration in a moment, from random walks down its search tree (Knuth, 1975). Each walk stands for the
/// product of the choices that it had on its way.
/// </summary>
internal sealed class SizeEstimator(RoutesProblem problem)
{
    private const double SecondsPerHop = 20e-9;
    private const double SecondsPerHopAndDestination = 0.5e-9;
    private const double SecondsPerTimetable = 2e-6;
    private const double SecondsPerCombination = 20e-6;
    private const int MostWalks = 600;

    /// <summary>Plans of more lines get fewer walks, in proportion.</summary>
    private const int LinesOfShortWalk = 3;
    private const int HeadwaysTried = 12;
    private const int OffsetsTried = 24;

    private readonly ServiceRules rules = problem.Rules;
    private readonly RandomStream random = new(0);
    private readonly List<double> secondsEach = [];
    private double plans;
    private double timetables;
    private double seconds;

    public SearchSize Estimate(int[]? only)
    {
        // Each size of routing plan gets the same number of walks.
        var sizes = only is null ? problem.MaxRoutings - problem.FewestRoutings + 1 : 1;
        var affordable = MostWalks * LinesOfShortWalk / Math.Max(LinesOfShortWalk, problem.MaxRoutings);
        var walks = sizes * Math.Max(1, affordable / sizes);
        var shareOfEach = (double)sizes / walks;
        for (var walk = 0; walk < walks; walk++)
        {
            if (only is not null)
                Walk(only, shareOfEach);
            else if (problem.Coverage.Sample(problem.FewestRoutings + walk % sizes, random) is { } sample)
                Walk(sample.Lines, sample.Weight * shareOfEach);
        }
        return new SearchSize(plans, timetables, seconds, secondsEach.DefaultIfEmpty(SecondsPerTimetable).Average());
    }

    /// <param name="weight">How many routing plans these lines stand for.</param>
    private void Walk(int[] lines, double weight)
    {
        plans += weight;
        var combinations = weight;
        var placed = new List<Service>();
        foreach (var line in lines)
        {
            seconds += combinations * rules.HeadwaysOf[line].Length * SecondsPerCombination;
            var (ways, headways) = PlaceLine(line, placed);
            weight *= ways;
            combinations *= headways;
            if (weight == 0)
                break;
        }
        timetables += weight;
        seconds += weight * SecondsToScore(placed);

        var patterns = lines.SelectMany(line => rules.Lines[line]);
        secondsEach.Add(SecondsToScore(patterns.Select(AtMiddleHeadway)));
    }

    /// <summary>
    /// The middle of the settings' range, since the few trains of an own limit's long headways are seldom on a front.
    /// </summary>
    private Service AtMiddleHeadway(int pattern)
    {
        var usual = rules.Grid.Usual;
        return new Service(pattern, rules.NearestHeadway(rules.LineOf[pattern], usual[usual.Length / 2]), rules.Step);
    }

    private double SecondsToScore(IEnumerable<Service> services)
    {
        double HopsOf(Service service) =>
            rules.DeparturesOf(service).Count * (rules.Patterns[service.Pattern].Calls.Length - 1.0);
        var perHop = SecondsPerHop + SecondsPerHopAndDestination * problem.Scenario.Network.Stations.Length;
        return SecondsPerTimetable + perHop * services.Sum(HopsOf);
    }

    /// <summary>
    /// Adds a line at random, each way of doing so as likely as another. Returns how many ways, and headways, there
    /// were.
    /// </summary>
    private (double Ways, double Headways) PlaceLine(int line, List<Service> placed)
    {
        var tried = random.Shuffled(rules.HeadwaysOf[line]).Take(HeadwaysTried).ToArray();
        var allWays = 0.0;
        var headways = 0;
        var chosen = new List<Service>();
        foreach (var headway in tried)
        {
            var services = new List<Service>(placed);
            var ways = PlaceAtHeadway(line, headway, services);
            if (ways == 0)
                continue;
            allWays += ways;
            headways++;

            // Reservoir sampling: in the end each headway is the chosen one in proportion to its ways.
            if (random.Chance(ways / allWays))
                chosen = services;
        }
        placed.AddRange(chosen.Skip(placed.Count));
        var scale = (double)rules.HeadwaysOf[line].Length / tried.Length;
        return (allWays * scale, headways * scale);
    }

    /// <summary>Adds each direction at a random offset that fits. Returns about how many ways there were.</summary>
    private double PlaceAtHeadway(int line, int headway, List<Service> services)
    {
        var offsets = headway / rules.Step;
        var stride = (offsets + OffsetsTried - 1) / OffsetsTried;
        var ways = 1.0;
        foreach (var pattern in rules.Lines[line])
        {
            var fitting = new List<Service>();
            var others = services.ToArray();
            for (var steps = 1 + random.Below(stride); steps <= offsets; steps += stride)
            {
                var service = new Service(pattern, headway, steps * rules.Step);
                if (rules.CanJoin(service, others))
                    fitting.Add(service);
            }
            if (fitting.Count == 0)
                return 0;
            ways *= fitting.Count * stride;
            services.Add(random.Pick(fitting));
        }
        return ways;
    }
}
