using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The services there are to choose from, when their trains leave, what they cost, and which cannot share track.
/// </summary>
internal sealed class ServiceRules
{
    private readonly int tail;
    private readonly Headways safety;
    private readonly int[] runningTime;

    public ServiceRules(Scenario scenario)
    {
        scenario.Settings.RequireOrder(RoutesSettings.MinHeadway, RoutesSettings.MaxHeadway);
        Start = scenario.Start;
        End = scenario.End;
        Step = scenario.Get(RoutesSettings.Step);
        Headways = HeadwayGrid(scenario.Settings, Step);
        StartsEmpty = scenario.Get(RoutesSettings.Boundary) == "empty";
        tail = scenario.Get(RoutesSettings.Tail);
        safety = Core.Headways.Safety(scenario);

        var network = scenario.Network;
        Patterns = scenario.Get(RoutesSettings.Generate) ? ShortTurns.AddTo(network) : network.Patterns;
        int[] patterns = [.. Enumerable.Range(0, Patterns.Length)];
        Lines = [.. patterns.GroupBy(pattern => Patterns[pattern].Line).Select(line => line.ToArray())];
        LineOf = Array.ConvertAll(patterns, pattern => Array.FindIndex(Lines, line => line.Contains(pattern)));
        runningTime = Array.ConvertAll(Patterns, pattern => pattern.RunningTime());
        Separation = new Separation(Patterns, scenario.Get(ScenarioSettings.SafetyHeadway));
    }

    public int Start { get; }

    public int End { get; }

    public int Step { get; }

    /// <summary>Rising.</summary>
    public int[] Headways { get; }

    public int LongestHeadway => Headways[^1];

    public Pattern[] Patterns { get; }

    /// <summary>Each line's patterns.</summary>
    public int[][] Lines { get; }

    /// <summary>By pattern.</summary>
    public int[] LineOf { get; }

    public Separation Separation { get; }

    /// <summary>No train is under way as the period starts, and none leaves after it.</summary>
    public bool StartsEmpty { get; }

    /// <summary>No train leaves its first station later.</summary>
    public int LastDeparture => StartsEmpty ? End : End + tail;

    public Departures DeparturesOf(Service service)
    {
        var first = Start + service.Offset;
        if (!StartsEmpty)
        {
            // Back to the earliest train that has not ended its trip when the period starts.
            var earlierTrains = (service.Offset + Patterns[service.Pattern].Duration()) / service.Headway;
            first -= earlierTrains * service.Headway;
        }
        return Departures.Until(first, service.Headway, LastDeparture);
    }

    /// <summary>
    /// The cost before its price, so that one search serves every price. Rounded, so that equal costs reached by
    /// different sums are equal.
    /// </summary>
    public double TrainMinutes(ReadOnlySpan<Service> services) => Math.Round(RunningSeconds(services) / 60, 7);

    public double Cost(ReadOnlySpan<Service> services, double perTrainMinute) =>
        Math.Round(perTrainMinute * RunningSeconds(services) / 60, 6);

    /// <summary>Some lines at given headways, each with as few trains in the period as it can have.</summary>
    public Service[] AtLatestOffsets(int[] lines, int[] headways)
    {
        var services = new List<Service>();
        foreach (var (line, headway) in lines.Zip(headways))
        {
            foreach (var pattern in Lines[line])
                services.Add(new Service(pattern, headway, Offset: headway));
        }
        return [.. services];
    }

    public bool ShareTrack(int pattern, int other) => Separation.Forbidden(pattern, other).Length > 0;

    /// <summary>Whether a service's own trains keep clear of each other.</summary>
    public bool IsSafeAlone(Service service)
    {
        var departures = DeparturesOf(service);
        if (departures.ClashAmongThemselves(Separation.Forbidden(service.Pattern, service.Pattern)))
            return false;
        return departures.Count == 0 || !CatchesItsOwnTail(Patterns[service.Pattern].Calls);
    }

    /// <summary>
    /// Compares the trains that really run, since over a finite period two headways may fit that would clash for ever
    /// after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Clash(Service a, Service b)
    {
        var forbidden = Separation.Forbidden(a.Pattern, b.Pattern);
        return forbidden.Length > 0 && DeparturesOf(a).Clash(DeparturesOf(b), forbidden);
    }

    /// <summary>The service some steps of the grid later, wrapping round its headway.</summary>
    public Service Shifted(Service service, int steps)
    {
        // Offsets run from one step up to the headway, and C#'s remainder keeps the sign of a shift backwards.
        var offsets = service.Headway / Step;
        var index = service.Offset / Step - 1 + steps;
        var wrapped = (index % offsets + offsets) % offsets;
        return service with { Offset = (wrapped + 1) * Step };
    }

    /// <summary>One of the services, and all that share track with it, directly or through others.</summary>
    public List<int> TrackGroup(Service[] services, int member)
    {
        List<int> group = [member];
        for (var next = 0; next < group.Count; next++)
        {
            for (var other = 0; other < services.Length; other++)
            {
                if (ShareTrack(services[group[next]].Pattern, services[other].Pattern) && !group.Contains(other))
                    group.Add(other);
            }
        }
        return group;
    }

    public string LineName(int line) => Patterns[Lines[line][0]].Line;

    /// <summary>Whether a service keeps clear of the others, and of itself.</summary>
    public bool CanJoin(Service service, ReadOnlySpan<Service> others) => Fits(service, others) && IsSafeAlone(service);

    public bool Fits(Service service, ReadOnlySpan<Service> others)
    {
        foreach (var other in others)
        {
            if (Clash(service, other))
                return false;
        }
        return true;
    }

    public IEnumerable<Trip> Trips(IEnumerable<Service> services) =>
        services.SelectMany(service => DeparturesOf(service).Times().Select(Patterns[service.Pattern].TripAt));

    /// <summary>As in <c>front.csv</c>: <c>4/0:120+60 8/0:240+180</c>.</summary>
    public string Describe(IEnumerable<Service> services) => string.Join(' ', services.Select(Describe));

    /// <summary>A headway shorter than a step would have no offset on the grid.</summary>
    private static int[] HeadwayGrid(Settings settings, int step)
    {
        var least = settings.Get(RoutesSettings.MinHeadway);
        var most = settings.Get(RoutesSettings.MaxHeadway);
        var grid = Enumerable.Range(0, (most - least) / step + 1).Select(steps => least + steps * step);
        int[] headways = [.. grid.Where(headway => headway >= step)];
        if (headways.Length == 0)
        {
            throw new InputException(
                settings.Where(RoutesSettings.Step),
                $"routes.step_s ({step}) is longer than every headway allowed",
                "Lower it, or raise routes.max_headway_s"
            );
        }
        return headways;
    }

    private string Describe(Service service)
    {
        var pattern = Patterns[service.Pattern];
        return $"{pattern.Line}/{pattern.Direction}:{service.Headway}+{service.Offset}";
    }

    private double RunningSeconds(ReadOnlySpan<Service> services)
    {
        double seconds = 0;
        foreach (var service in services)
        {
            var tripsPaidFor = StartsEmpty ? DeparturesOf(service).Count : (double)(End - Start) / service.Headway;
            seconds += runningTime[service.Pattern] * tripsPaidFor;
        }
        return seconds;
    }

    /// <summary>A line that laps a loop faster than the safety headway conflicts with itself.</summary>
    private bool CatchesItsOwnTail(Call[] calls)
    {
        for (var i = 0; i + 1 < calls.Length; i++)
        {
            for (var j = i + 1; j + 1 < calls.Length; j++)
            {
                var entryGap = calls[j].Departure - calls[i].Departure;
                var exitGap = calls[j + 1].Arrival - calls[i + 1].Arrival;
                if (safety.Shortfall(entryGap, exitGap) <= 0)
                    break;
                if (calls[i].Station == calls[j].Station && calls[i + 1].Station == calls[j + 1].Station)
                    return true;
            }
        }
        return false;
    }
}
