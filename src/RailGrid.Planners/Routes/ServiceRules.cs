using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The services there are to choose from, when their trains leave, what they cost, and which cannot share track.
/// </summary>
internal sealed class ServiceRules
{
    private readonly bool startsEmpty;
    private readonly int tail;
    private readonly int safetyHeadway;
    private readonly int[] runningTime;

    public ServiceRules(Scenario scenario)
    {
        scenario.Settings.RequireOrder(RoutesSettings.MinHeadway, RoutesSettings.MaxHeadway);
        Start = scenario.Start;
        End = scenario.End;
        Step = scenario.Get(RoutesSettings.Step);
        var least = scenario.Get(RoutesSettings.MinHeadway);
        var most = scenario.Get(RoutesSettings.MaxHeadway);
        Headways =
        [
            .. Enumerable
                .Range(0, (most - least) / Step + 1)
                .Select(k => least + k * Step)
                .Where(headway => headway >= Step),
        ];
        if (Headways.Length == 0)
        {
            throw new InputException(
                scenario.Settings.Where(RoutesSettings.Step),
                $"routes.step_s ({Step}) is longer than every headway allowed",
                "Lower it, or raise routes.max_headway_s"
            );
        }

        startsEmpty = scenario.Get(RoutesSettings.Boundary) == "empty";
        tail = scenario.Get(RoutesSettings.Tail);
        safetyHeadway = scenario.Get(ScenarioSettings.SafetyHeadway);
        Patterns = scenario.Get(RoutesSettings.Generate)
            ? ShortTurns.AddTo(scenario.Network)
            : scenario.Network.Patterns;
        Lines =
        [
            .. Patterns
                .Index()
                .GroupBy(pattern => pattern.Item.Line, pattern => pattern.Index)
                .Select(line => line.ToArray()),
        ];
        LineOf =
        [
            .. Enumerable
                .Range(0, Patterns.Length)
                .Select(pattern => Array.FindIndex(Lines, line => line.Contains(pattern))),
        ];
        runningTime = [.. Patterns.Select(pattern => pattern.RunningTime())];
        Separation = new Separation(Patterns, safetyHeadway);
    }

    public int Start { get; }

    public int End { get; }

    public int Step { get; }

    /// <summary>Rising.</summary>
    public int[] Headways { get; }

    public Pattern[] Patterns { get; }

    /// <summary>Each line's patterns.</summary>
    public int[][] Lines { get; }

    public int[] LineOf { get; }

    public Separation Separation { get; }

    public bool StartsEmpty => startsEmpty;

    /// <summary>No train leaves its first station later.</summary>
    public int LastDeparture => startsEmpty ? End : End + tail;

    public Departures DeparturesOf(Service service)
    {
        var first = Start + service.Offset;
        if (!startsEmpty)
            first -= (service.Offset + Patterns[service.Pattern].Duration()) / service.Headway * service.Headway;
        return Departures.Until(first, service.Headway, LastDeparture);
    }

    /// <summary>
    /// The cost before its price, so that one search serves every price. Rounded, so that equal costs reached by
    /// different sums are equal.
    /// </summary>
    public double TrainMinutes(ReadOnlySpan<Service> services) => Math.Round(RunningSeconds(services) / 60, 7);

    public double Cost(ReadOnlySpan<Service> services, double perTrainMinute) =>
        Math.Round(perTrainMinute * RunningSeconds(services) / 60, 6);

    private double RunningSeconds(ReadOnlySpan<Service> services)
    {
        double seconds = 0;
        foreach (var service in services)
        {
            seconds +=
                runningTime[service.Pattern]
                * (startsEmpty ? DeparturesOf(service).Count : (double)(End - Start) / service.Headway);
        }
        return seconds;
    }

    /// <summary>Whether a service's own trains keep clear of each other.</summary>
    public bool IsSafeAlone(Service service) =>
        DeparturesOf(service) is var departures
        && !departures.ClashAmongThemselves(Separation.Forbidden(service.Pattern, service.Pattern))
        && (departures.Count == 0 || !CatchesItsOwnTail(Patterns[service.Pattern].Calls));

    /// <summary>
    /// Compares the trains that really run, since over a finite period two headways may fit that would clash for ever
    /// after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Clash(Service a, Service b) =>
        Separation.Forbidden(a.Pattern, b.Pattern) is [_, ..] windows
        && DeparturesOf(a).Clash(DeparturesOf(b), windows);

    /// <summary>The service some steps of the grid later, wrapping round its headway.</summary>
    public Service Shifted(Service service, int steps)
    {
        var count = service.Headway / Step;
        return service with { Offset = (((service.Offset / Step - 1 + steps) % count + count) % count + 1) * Step };
    }

    /// <summary>One of the services, and all that share track with it, directly or through others.</summary>
    public List<int> TrackGroup(Service[] services, int member)
    {
        List<int> group = [member];
        for (var next = 0; next < group.Count; next++)
        {
            for (var other = 0; other < services.Length; other++)
            {
                if (
                    Separation.Forbidden(services[group[next]].Pattern, services[other].Pattern).Length > 0
                    && !group.Contains(other)
                )
                {
                    group.Add(other);
                }
            }
        }
        return group;
    }

    public string LineName(int line) => Patterns[Lines[line][0]].Line;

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
    public string Describe(IEnumerable<Service> services) =>
        string.Join(
            ' ',
            services.Select(s => $"{Patterns[s.Pattern].Line}/{Patterns[s.Pattern].Direction}:{s.Headway}+{s.Offset}")
        );

    /// <summary>A line that laps a loop faster than the safety headway conflicts with itself.</summary>
    private bool CatchesItsOwnTail(Call[] calls)
    {
        for (var i = 0; i + 1 < calls.Length; i++)
        {
            for (var j = i + 1; j + 1 < calls.Length; j++)
            {
                var lap = Math.Min(
                    calls[j].Departure - calls[i].Departure,
                    calls[j + 1].Arrival - calls[i + 1].Arrival
                );
                if (lap >= safetyHeadway)
                    break;
                if (calls[i].Station == calls[j].Station && calls[i + 1].Station == calls[j + 1].Station)
                    return true;
            }
        }
        return false;
    }
}
