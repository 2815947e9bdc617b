using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Those whom only a bundle's trains can carry over its busiest section, on one day.</summary>
/// <param name="Room">In one train.</param>
/// <param name="Limits">By bin: the most that a standard lets a train carry. Null if none limits it.</param>
/// <param name="BusyBins">By bin: in how many up to it trains could fill, were there half as many.</param>
/// <param name="Weight">The day's, among those of the timetable.</param>
internal sealed record Crowd(
    Bundle Bundle,
    Curve Passengers,
    double Room,
    double[]? Limits,
    int[] BusyBins,
    double Weight
)
{
    public bool IsBusy(int from, int until) =>
        BusyBins[Passengers.Bins.Of(until) + 1] > BusyBins[Passengers.Bins.Of(from)];
}

/// <summary>How many cross each section through one day, and on which bundles.</summary>
internal sealed class SectionLoads
{
    /// <summary>A bundle's trains are watched wherever they would be full at this multiple of their headway.</summary>
    private const double Thinning = 2;

    /// <summary>In percent. An estimate's loads on the busiest sections are about a tenth out.</summary>
    private const int SpareIfEstimated = 10;

    /// <summary>Without exits, the hour at which a crowd reaches the centre is a guess too.</summary>
    private const int SpareIfEntriesAlone = 25;

    /// <summary>A train's usual load is the mean over this many bins before and after its own.</summary>
    private const int Smoothing = 2;

    private readonly Scenario scenario;
    private readonly RoutedService service;
    private readonly Bins bins;
    private readonly OrderedDictionary<Section, List<Crossing>> crossings = [];

    /// <summary>By course, section and bin: the mean load of a train there.</summary>
    private readonly double[]?[][] aboard;

    public SectionLoads(DayRules rules, Scenario scenario, List<Leg> legs, RoutedService service, Hop[] hops, Bins bins)
    {
        this.scenario = scenario;
        this.service = service;
        this.bins = bins;

        // By bundle and place: those who get on, less those who get off.
        var joining = new OrderedDictionary<Bundle, double[]?[]>();
        foreach (var leg in legs)
        {
            var (bundle, from, to) = leg.Ride;
            if (!joining.TryGetValue(bundle, out var places))
            {
                places = new double[bundle.Sections + 1][];
                joining[bundle] = places;
            }
            places[from] ??= new double[bins.Count + 2];
            places[to] ??= new double[bins.Count + 2];
            var times = service.Within(leg, leg.Ready, spare: 0);
            bins.Spread(places[from], times, leg.Passengers);
            bins.Spread(places[to], times, -leg.Passengers);
        }
        foreach (var (bundle, places) in joining)
            AddCrossings(bundle, places);

        var departures = hops.ToLookup(hop => new Section(hop.Origin, hop.Target), hop => hop.Departure);
        var means = crossings.Keys.ToDictionary(section => section, section => MeanLoads(section, departures[section]));
        aboard = Array.ConvertAll(rules.TripCourses, course =>
            Array.ConvertAll(course.Tracks, track => means.GetValueOrDefault(track.Section))
        );
    }

    public IEnumerable<Section> Sections => crossings.Keys;

    /// <summary>The share of each train that the search leaves for passengers who are not in the demand.</summary>
    public static double SpareShare(Scenario scenario)
    {
        var usual =
            scenario.DemandEstimatedFrom is not { } source ? 0
            : source.StartsWith(Demand.EntriesAlone, StringComparison.Ordinal) ? SpareIfEntriesAlone
            : SpareIfEstimated;
        return (scenario.Get(DaySettings.SpareRoom) ?? usual) / 100.0;
    }

    /// <summary>Those who want to have entered a section by a time.</summary>
    public double CrossingBy(Section section, int time) => crossings[section].Sum(own => own.By(time));

    /// <summary>About how many sit through a train's call.</summary>
    public double StayingAboard(Train train, int call)
    {
        var bin = bins.Of(train[Moment.Arrival(call)]);
        var loads = aboard[train.Course.Id];
        return Math.Max(1, Math.Min(loads[call - 1]?[bin] ?? 0, loads[call]?[bin] ?? 0));
    }

    public IEnumerable<Crowd> Crowds(double weight)
    {
        var standards = LoadRule.LimitsOf(scenario);
        var usable = 1 - SpareShare(scenario);
        var uses = crossings.SelectMany(section => section.Value, (section, own) => (Section: section.Key, Own: own));
        foreach (var alike in uses.GroupBy(use => use.Own.Bundle))
        {
            var bundle = alike.Key;
            var courses = bundle.Members.Select(member => member.Course).ToHashSet();
            var room = usable * courses.Max(course => course.Fleet.Capacity);
            var busiest = new double[bins.Count];
            double[]? limits = null;
            foreach (var (section, own) in alike)
            {
                foreach (var (bin, passengers) in BoundTo(courses, section, own.Lag).Index())
                    busiest[bin] = Math.Max(busiest[bin], passengers);
                foreach (var standard in standards[section].Where(standard => standard.MaxLoadPercent < 100))
                {
                    limits ??= [.. busiest.Select(_ => double.PositiveInfinity)];
                    for (var bin = bins.Of(standard.Start - own.Lag); bin <= bins.Of(standard.End - own.Lag); bin++)
                        limits[bin] = Math.Min(limits[bin], room * (standard.MaxLoadPercent ?? 100) / 100);
                }
            }
            var busyBins = BusyBins(bundle, busiest, room);
            if (busyBins[^1] > 0 || limits is not null)
                yield return new Crowd(bundle, new Curve(bins, busiest), room, limits, busyBins, weight);
        }
    }

    /// <summary>
    /// For the bundles whose seats could fill. Each section counts with the one that has most of its trains.
    /// </summary>
    public IEnumerable<Standees> Standing(double weight)
    {
        var widest = crossings.Select(section =>
            (Section: section.Key, Own: section.Value.MaxBy(own => own.Bundle.Members.Length)!)
        );
        foreach (var alike in widest.Where(_ => weight > 0).GroupBy(use => use.Own.Bundle))
        {
            var bundle = alike.Key;
            var courses = bundle.Members.Select(member => member.Course).ToHashSet();
            var train = courses.MaxBy(course => course.Fleet.Capacity)!.Fleet.Accommodation;
            var sections = alike
                .Select(use => new SectionProfile(use.Own.Seconds, BoundTo(courses, use.Section, use.Own.Lag)))
                .ToList();
            if (train.HasStanding && sections.Exists(own => BusyBins(bundle, own.Passengers, train.Seats)[^1] > 0))
                yield return new Standees(bundle, bins, sections, train, weight);
        }
    }

    /// <summary>By bin: those who cross a section in some courses' trains, or can take only some of them.</summary>
    private double[] BoundTo(HashSet<Course> courses, Section section, int lag)
    {
        var bound = crossings[section]
            .FindAll(other => Array.TrueForAll(other.Bundle.Members, member => courses.Contains(member.Course)));
        var passengers = new double[bins.Count];
        double before = 0;
        for (var bin = 0; bin < bins.Count; bin++)
        {
            double come = 0;
            foreach (var crossing in bound)
                come += crossing.By(bins.StartOf(bin + 1) + lag);
            passengers[bin] = come - before;
            before = come;
        }
        return passengers;
    }

    private int[] BusyBins(Bundle bundle, double[] passengers, double room)
    {
        var counts = new int[bins.Count + 1];
        for (var bin = 0; bin < bins.Count; bin++)
        {
            var headway = service.HeadwayAt(bundle, bins.StartOf(bin)) ?? bins.Length;
            counts[bin + 1] = counts[bin] + (Thinning * headway * passengers[bin] / bins.Length > room ? 1 : 0);
        }
        return counts;
    }

    private void AddCrossings(Bundle bundle, double[]?[] joining)
    {
        var steps = new double[bins.Count + 2];
        var first = Array.FindIndex(joining, place => place is not null);
        var last = Array.FindLastIndex(joining, place => place is not null);
        for (var place = first; place < last; place++)
        {
            for (var bin = 0; bin < steps.Length && joining[place] is { } own; bin++)
                steps[bin] += own[bin];
            var section = new Section(bundle.StationAt(place), bundle.StationAt(place + 1));
            var lag = bundle.Lag(place);
            crossings.TryAdd(section, []);
            crossings[section]
                .Add(new Crossing(bundle, lag, bundle.Lag(place + 1) - lag, Curve.OfSteps(bins, [.. steps])));
        }
    }

    private double[] MeanLoads(Section section, IEnumerable<int> departures)
    {
        var trainsBefore = new int[bins.Count + 1];
        foreach (var departure in departures)
            trainsBefore[bins.Of(departure) + 1]++;
        var comeBefore = new double[bins.Count + 1];
        for (var bin = 1; bin <= bins.Count; bin++)
        {
            trainsBefore[bin] += trainsBefore[bin - 1];
            foreach (var crossing in crossings[section])
                comeBefore[bin] += crossing.By(bins.StartOf(bin));
        }
        double Mean(int bin)
        {
            var first = Math.Max(0, bin - Smoothing);
            var end = Math.Min(bins.Count, bin + Smoothing + 1);
            return (comeBefore[end] - comeBefore[first]) / Math.Max(1, trainsBefore[end] - trainsBefore[first]);
        }
        return [.. Enumerable.Range(0, bins.Count).Select(Mean)];
    }

    /// <summary>One bundle's passengers over a section.</summary>
    /// <param name="Lag">From the bundle's clock to the time at which they enter it.</param>
    private sealed record Crossing(Bundle Bundle, int Lag, int Seconds, Curve Passengers)
    {
        public double By(int time) => Passengers.At(time - Lag);
    }
}
