using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// How much there is to enumerate, estimated in a moment from random walks down the search tree (Knuth, 1975).
/// </summary>
/// <param name="Seconds">
/// On one core of a present-day server. A fixed model, not a measurement, so that every machine decides alike.
/// </param>
/// <param name="SecondsEach">To score one timetable.</param>
internal sealed record SearchSize(double RoutingPlans, double Timetables, double Seconds, double SecondsEach)
{
    public const string HowToShrink =
        "To shrink it, raise routes.step_s, narrow routes.min_headway_s and routes.max_headway_s, lower "
        + "routes.max_routings or shorten the period; routes.method=enumerate goes ahead regardless";

    private const double MostSeconds = 600;
    private const double SecondsPerHop = 20e-9;
    private const double SecondsPerHopAndDestination = 0.5e-9;
    private const double SecondsPerTimetable = 2e-6;
    private const double SecondsPerCombination = 20e-6;
    private const int Walks = 600;
    private const int HeadwaysTried = 12;
    private const int OffsetsTried = 24;

    public bool IsTooLarge => Seconds > MostSeconds;

    /// <param name="only">If given, the one routing plan to be searched.</param>
    public static SearchSize Estimate(RoutesProblem problem, int[]? only = null)
    {
        var rules = problem.Rules;
        var random = new RandomStream(0);
        var perHop = SecondsPerHop + SecondsPerHopAndDestination * problem.Scenario.Network.Stations.Length;
        var sizes = only is null ? problem.MaxRoutings - problem.FewestRoutings + 1 : 1;
        var walks = Math.Max(sizes, Walks * 3 / Math.Max(3, problem.MaxRoutings) / sizes * sizes);
        double plans = 0;
        double timetables = 0;
        double seconds = 0;
        var each = new List<double>();
        double SecondsFor(IEnumerable<Service> services) =>
            SecondsPerTimetable
            + perHop
                * services.Sum(service =>
                    rules.DeparturesOf(service).Count * (rules.Patterns[service.Pattern].Calls.Length - 1.0)
                );
        for (var walk = 0; walk < walks; walk++)
        {
            var sample = only is null
                ? problem.Coverage.Sample(problem.FewestRoutings + walk % sizes, random)
                : (only, 1);
            if (sample is not var (lines, weight))
                continue;
            weight *= (double)sizes / walks;
            plans += weight;
            var placed = new List<Service>();
            var combinations = weight;
            foreach (var line in lines)
            {
                seconds += combinations * rules.Headways.Length * SecondsPerCombination;
                var (ways, headways) = Place(rules, line, placed, random);
                weight = weight * ways;
                combinations = combinations * headways;
                if (weight == 0)
                    break;
            }
            timetables += weight;
            seconds += weight * SecondsFor(placed);
            each.Add(
                SecondsFor(
                    lines
                        .SelectMany(line => rules.Lines[line])
                        .Select(pattern => new Service(pattern, rules.Headways[rules.Headways.Length / 2], rules.Step))
                )
            );
        }
        return new SearchSize(plans, timetables, seconds, each.DefaultIfEmpty(SecondsPerTimetable).Average());
    }

    public string Describe() =>
        $"the search is too large to enumerate: about {Rough(RoutingPlans)} routing plans and {Rough(Timetables)} "
        + $"conflict-free timetables, some {Rough(Seconds / 60)} minutes on one core";

    private static string Rough(double count) =>
        count < 1e9 ? double.Parse(count.ToString("G2")).ToString("N0") : count.ToString("0.0e0");

    /// <summary>
    /// Adds a line at random, each way of doing so as likely as another. Returns how many ways, and headways, there
    /// were.
    /// </summary>
    private static (double Ways, double Headways) Place(
        ServiceRules rules,
        int line,
        List<Service> placed,
        RandomStream random
    )
    {
        var tried = random.Shuffled(rules.Headways).Take(HeadwaysTried).ToArray();
        var total = 0.0;
        var open = 0;
        var chosen = new List<Service>();
        foreach (var headway in tried)
        {
            var ways = 1.0;
            var services = new List<Service>(placed);
            foreach (var pattern in rules.Lines[line].TakeWhile(_ => ways > 0))
            {
                var offsets = headway / rules.Step;
                var stride = (offsets + OffsetsTried - 1) / OffsetsTried;
                var fitting = new List<Service>();
                var others = services.ToArray();
                for (var k = 1 + random.Below(stride); k <= offsets; k += stride)
                {
                    var service = new Service(pattern, headway, k * rules.Step);
                    if (rules.Fits(service, others) && rules.IsSafeAlone(service))
                        fitting.Add(service);
                }
                ways *= fitting.Count * stride;
                if (ways > 0)
                    services.Add(random.Pick(fitting));
            }
            if (ways == 0)
                continue;
            total = total + ways;
            open = open + 1;
            if (random.Chance(ways / total))
                chosen = services;
        }
        placed.AddRange(chosen.Skip(placed.Count));
        var scale = (double)rules.Headways.Length / tried.Length;
        return (total * scale, open * scale);
    }
}
