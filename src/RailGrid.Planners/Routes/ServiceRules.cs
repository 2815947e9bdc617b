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

    /// <summary>By pattern: its seconds in motion, times its fleet's share of <see cref="TopPrice"/>.</summary>
    private readonly double[] pricedSeconds;

    public ServiceRules(Scenario scenario)
    {
        Start = scenario.Start;
        End = scenario.End;
        Step = scenario.Get(RoutesSettings.Step);
        StartsEmpty = scenario.Get(RoutesSettings.Boundary) == "empty";
        tail = scenario.Get(RoutesSettings.Tail);
        safety = Core.Headways.Safety(scenario);

        Grid = new HeadwayGrid(scenario);
        Offered = OfferedLine.All(scenario);
        HeadwaysOf = Array.ConvertAll(Offered, line => Grid.Of(line.Parent));
        Headways = [.. HeadwaysOf.SelectMany(own => own).Distinct().Order()];

        // Genes follow the order of the patterns, which is that of lines.csv even where it mixes the rows of its lines.
        var offered = Offered.SelectMany(line => line.Patterns).ToList();
        Patterns = [.. scenario.Network.Patterns.Intersect(offered).Union(offered)];
        Lines = Array.ConvertAll(Offered, line =>
            Array.ConvertAll(line.Patterns, pattern => Array.IndexOf(Patterns, pattern))
        );
        LineOf = Array.ConvertAll(Patterns, pattern =>
            Array.FindIndex(Offered, line => line.Patterns.Contains(pattern))
        );
        Separation = new Separation(Patterns, scenario);

        NamesInterleave = Patterns.Any(a => Patterns.Any(b => Interleave(a, b)));

        FleetOf = Array.ConvertAll(Patterns, scenario.Operating.Fleets.Of);
        TopPrice = FleetOf.Max(fleet => fleet.PerTrainMinute);
        double Share(Fleet fleet) => TopPrice > 0 ? fleet.PerTrainMinute / TopPrice : 1;
        PriceShares = [.. FleetOf.Distinct().Select(Share)];
        pricedSeconds = [.. Patterns.Zip(FleetOf, (pattern, fleet) => pattern.RunningTime() * Share(fleet))];
    }

    public int Start { get; }

    public int End { get; }

    public int Step { get; }

    public HeadwayGrid Grid { get; }

    /// <summary>By line.</summary>
    public OfferedLine[] Offered { get; }

    /// <summary>By line, rising.</summary>
    public int[][] HeadwaysOf { get; }

    /// <summary>Those that some line may have, rising.</summary>
    public int[] Headways { get; }

    public int LongestHeadway => Headways[^1];

    public Pattern[] Patterns { get; }

    /// <summary>Each line's patterns.</summary>
    public int[][] Lines { get; }

    /// <summary>By pattern.</summary>
    public int[] LineOf { get; }

    /// <summary>By pattern.</summary>
    public Fleet[] FleetOf { get; }

    /// <summary>Of a train-minute of the dearest fleet.</summary>
    public double TopPrice { get; }

    /// <summary>
    /// Each fleet's price over the top one. Searches that differ only in <c>cost.per_train_minute</c> reuse each
    /// other's units by their inputs, so every unit that weighs cost has these among its own.
    /// </summary>
    public double[] PriceShares { get; }

    public Separation Separation { get; }

    /// <summary>
    /// With lines called "A" and "A-0", which trip is first by name depends on the hour, and a kernel's one order
    /// cannot follow.
    /// </summary>
    public bool NamesInterleave { get; }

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
    /// The cost in minutes at <see cref="TopPrice"/>, so that with one price, one search serves whatever it is.
    /// Rounded, so that equal costs reached by different sums are equal.
    /// </summary>
    public double TrainMinutes(ReadOnlySpan<Service> services) => Math.Round(PricedSeconds(services) / 60, 7);

    public double Cost(ReadOnlySpan<Service> services) => Math.Round(TopPrice * PricedSeconds(services) / 60, 6);

    public int[] LongestHeadways(int[] lines) => Array.ConvertAll(lines, line => HeadwaysOf[line][^1]);

    public int[] ShortestHeadways(int[] lines) => Array.ConvertAll(lines, line => HeadwaysOf[line][0]);

    /// <summary>Those that each of some lines may have, rising.</summary>
    public IEnumerable<int> CommonHeadways(IEnumerable<int> lines) =>
        Headways.Where(headway => lines.All(line => HeadwaysOf[line].Contains(headway)));

    /// <summary>Of those that a line may have.</summary>
    public int NearestHeadway(int line, double seconds)
    {
        var own = HeadwaysOf[line];
        var onGrid = own[0] + Step * Math.Round((seconds - own[0]) / Step);
        return own.MinBy(headway => Math.Abs(headway - onGrid));
    }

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
        return departures.Count == 0 || !CatchesItsOwnTail(Patterns[service.Pattern]);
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

    public string LineName(int line) => Offered[line].Name;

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

    private string Describe(Service service)
    {
        var pattern = Patterns[service.Pattern];
        return $"{LineName(LineOf[service.Pattern])}/{pattern.Direction}:{service.Headway}+{service.Offset}";
    }

    private static bool Interleave(Pattern a, Pattern b)
    {
        var prefix = a.TripName(0)[..^Clock.Format(0).Length];
        return $"{b.Line}-".StartsWith(prefix, StringComparison.Ordinal);
    }

    private double PricedSeconds(ReadOnlySpan<Service> services)
    {
        double seconds = 0;
        foreach (var service in services)
        {
            var tripsPaidFor = StartsEmpty ? DeparturesOf(service).Count : (double)(End - Start) / service.Headway;
            seconds += pricedSeconds[service.Pattern] * tripsPaidFor;
        }
        return seconds;
    }

    /// <summary>A line that laps a loop faster than the safety headway conflicts with itself.</summary>
    private bool CatchesItsOwnTail(Pattern pattern)
    {
        var calls = pattern.Calls;
        for (var i = 0; i + 1 < calls.Length; i++)
        {
            for (var j = i + 1; j + 1 < calls.Length; j++)
            {
                var entryGap = calls[j].Departure - calls[i].Departure;
                var exitGap = calls[j + 1].Arrival - calls[i + 1].Arrival;
                if (safety.Shortfall(entryGap, exitGap) <= 0)
                    break;
                var isSameSection =
                    calls[i].Station == calls[j].Station && calls[i + 1].Station == calls[j + 1].Station;
                if (isSameSection && pattern.Tracks?[i + 1] == pattern.Tracks?[j + 1])
                    return true;
            }
        }
        return false;
    }
}
