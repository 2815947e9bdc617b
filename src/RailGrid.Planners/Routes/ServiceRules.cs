using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>The services there are to choose from, when their trains leave, what they cost, and which cannot share track.</summary>
internal sealed class ServiceRules
{
    private readonly bool startsEmpty;
    private readonly int tail, safetyHeadway;
    private readonly int[] runningTime;

    public ServiceRules(Scenario scenario)
    {
        scenario.Settings.RequireOrder(RoutesSettings.MinHeadway, RoutesSettings.MaxHeadway);
        (Start, End, Step) = (scenario.Start, scenario.End, scenario.Get(RoutesSettings.Step));
        var (least, most) = (scenario.Get(RoutesSettings.MinHeadway), scenario.Get(RoutesSettings.MaxHeadway));
        Headways = [.. Enumerable.Range(0, (most - least) / Step + 1).Select(k => least + k * Step).Where(headway => headway >= Step)];
        if (Headways.Length == 0)
        {
            throw new InputException(scenario.Settings.Where(RoutesSettings.Step),
                $"routes.step_s ({Step}) is longer than every headway allowed", "Lower it, or raise routes.max_headway_s");
        }

        startsEmpty = scenario.Get(RoutesSettings.Boundary) == "empty";
        (tail, safetyHeadway) = (scenario.Get(RoutesSettings.Tail), scenario.Get(ScenarioSettings.SafetyHeadway));
        Patterns = scenario.Get(RoutesSettings.Generate) ? ShortTurns.AddTo(scenario.Network) : scenario.Network.Patterns;
        Lines = [.. Patterns.Index().GroupBy(pattern => pattern.Item.Line, pattern => pattern.Index).Select(line => line.ToArray())];
        LineOf = [.. Enumerable.Range(0, Patterns.Length).Select(pattern => Array.FindIndex(Lines, line => line.Contains(pattern)))];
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
        if (!startsEmpty) first -= (service.Offset + Patterns[service.Pattern].Duration()) / service.Headway * service.Headway;
        return new Departures(first, service.Headway, first > LastDeparture ? 0 : (LastDeparture - first) / service.Headway + 1);
    }

    /// <summary>
    /// The cost before its price, so that one search serves every price. Rounded, so that equal costs reached by
    /// different sums are equal.
    /// </summary>
    public double TrainMinutes(ReadOnlySpan<Service> services) => Math.Round(RunningSeconds(services) / 60, 7);

    public double Cost(ReadOnlySpan<Service> services, double perTrainMinute) => Math.Round(perTrainMinute * RunningSeconds(services) / 60, 6);

    private double RunningSeconds(ReadOnlySpan<Service> services)
    {
        double seconds = 0;
        foreach (var service in services)
            seconds += runningTime[service.Pattern] * (startsEmpty ? DeparturesOf(service).Count : (double)(End - Start) / service.Headway);
        return seconds;
    }

    /// <summary>Whether a service's own trains keep clear of each other.</summary>
    public bool IsSafeAlone(Service service)
    {
        var count = DeparturesOf(service).Count;
        var gaps = new Departures(service.Headway, service.Headway, count - 1);
        return !Array.Exists(Separation.Forbidden(service.Pattern, service.Pattern), window => gaps.AnyWithin(window.From, window.To))
            && (count == 0 || !CatchesItsOwnTail(Patterns[service.Pattern].Calls));
    }

    /// <summary>Compares the trains that really run, since over a finite period two headways may fit that would clash for ever after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Clash(Service a, Service b)
    {
        var windows = Separation.Forbidden(a.Pattern, b.Pattern);
        if (windows.Length == 0) return false;
        var (ours, theirs) = (DeparturesOf(a), DeparturesOf(b));
        foreach (var (from, to) in windows)
        {
            if (a.Headway == b.Headway && ours.Count > 0 && theirs.Count > 0)
            {
                if (new Departures(ours.First - theirs.Last, a.Headway, ours.Count + theirs.Count - 1).AnyWithin(from, to)) return true;
                continue;
            }
            for (var time = ours.First; time <= ours.Last; time += a.Headway)
            {
                if (theirs.AnyWithin(time - to, time - from)) return true;
            }
        }
        return false;
    }

    public bool Fits(Service service, ReadOnlySpan<Service> others)
    {
        foreach (var other in others)
        {
            if (Clash(service, other)) return false;
        }
        return true;
    }

    public IEnumerable<Trip> Trips(IEnumerable<Service> services) =>
        from service in services
        let departures = DeparturesOf(service)
        from k in Enumerable.Range(0, departures.Count)
        select Patterns[service.Pattern].TripAt(departures.First + k * service.Headway);

    /// <summary>As in <c>front.csv</c>: <c>4/0:120+60 8/0:240+180</c>.</summary>
    public string Describe(IEnumerable<Service> services) =>
        string.Join(' ', services.Select(s => $"{Patterns[s.Pattern].Line}/{Patterns[s.Pattern].Direction}:{s.Headway}+{s.Offset}"));

    /// <summary>A line that laps a loop faster than the safety headway conflicts with itself.</summary>
    private bool CatchesItsOwnTail(Call[] calls)
    {
        for (var i = 0; i + 1 < calls.Length; i++)
        {
            for (var j = i + 1; j + 1 < calls.Length; j++)
            {
                var lap = Math.Min(calls[j].Departure - calls[i].Departure, calls[j + 1].Arrival - calls[i + 1].Arrival);
                if (lap >= safetyHeadway) break;
                if (calls[i].Station == calls[j].Station && calls[i + 1].Station == calls[j + 1].Station) return true;
            }
        }
        return false;
    }
}
