using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>The passengers from one station to another.</summary>
internal readonly record struct Journeys(int Origin, int Destination, double Passengers);

/// <summary>
/// The activities that passengers can take, as arcs in the order of the events that they leave. Destinations are the
/// lanes of vectors, in blocks of <see cref="Lanes"/>. Shared between threads.
/// </summary>
internal sealed class RouteGraph
{
    public const int Lanes = 32;

    public RouteGraph(Groups groups, IEnumerable<Journeys> demand)
    {
        Groups = groups;
        var network = groups.Network;
        var events = network.Events;
        var arcs = network
            .Activities.Index()
            .Where(own => own.Item.CarriesPassengers)
            .OrderBy(own => own.Item.From)
            .ToArray();
        Activities = Array.ConvertAll(arcs, arc => arc.Index);
        Tails = Array.ConvertAll(arcs, arc => arc.Item.From);
        Heads = Array.ConvertAll(arcs, arc => arc.Item.To);
        Shortest = Array.ConvertAll(arcs, arc =>
            arc.Item.Lower + (arc.Item.Kind == ActivityKind.Change ? network.ChangePenalty : 0)
        );
        Links = Array.ConvertAll(Activities, activity => groups.Links[activity]);
        FirstArcs = new int[events.Length + 1];
        foreach (var tail in Tails)
            FirstArcs[tail + 1]++;
        for (var @event = 0; @event < events.Length; @event++)
            FirstArcs[@event + 1] += FirstArcs[@event];

        Feeders = Lists(events.Length, arcs.Select(arc => (arc.Item.To, arc.Item.From)));
        var varying = Links.Index().Where(arc => arc.Item.From != arc.Item.To).ToList();
        ArcsOfGroup = Lists(
            groups.Count,
            varying.SelectMany(arc => new[] { (arc.Item.From, arc.Index), (arc.Item.To, arc.Index) })
        );

        ByDestination =
        [
            .. demand.GroupBy(own => own.Destination).OrderBy(own => own.Key).Select(own => own.ToArray()),
        ];
        var all = ByDestination.SelectMany(own => own).ToList();
        var stations = 1 + events.Select(own => own.Station).Concat(all.Select(own => own.Origin)).Max();
        Departures = Lists(
            stations,
            events.Index().Where(own => own.Item.IsDeparture).Select(own => (own.Item.Station, own.Index))
        );
        Origins = [.. all.Select(own => own.Origin).Distinct().Order()];

        var laneOf = ByDestination.Index().ToDictionary(own => own.Item[0].Destination, own => own.Index);
        EndsFor = Array.ConvertAll(events, own => own.IsDeparture ? -1 : laneOf.GetValueOrDefault(own.Station, -1));
        Blocks = (ByDestination.Length + Lanes - 1) / Lanes;
        Passengers = [.. Enumerable.Range(0, Blocks).Select(_ => new double[stations * Lanes])];
        foreach (var (origin, destination, passengers) in all)
            Passengers[laneOf[destination] / Lanes][origin * Lanes + laneOf[destination] % Lanes] += passengers;
    }

    public Groups Groups { get; }

    public int Events => EndsFor.Length;

    public int Blocks { get; }

    /// <summary>By event, and one beyond the last.</summary>
    public int[] FirstArcs { get; }

    /// <summary>By arc, as are the next four.</summary>
    public int[] Activities { get; }

    public int[] Tails { get; }

    public int[] Heads { get; }

    /// <summary>With any penalty.</summary>
    public int[] Shortest { get; }

    public Link[] Links { get; }

    /// <summary>By event: those from which an arc leads to it.</summary>
    public int[][] Feeders { get; }

    /// <summary>By group: the arcs whose lengths depend on its time.</summary>
    public int[][] ArcsOfGroup { get; }

    /// <summary>By station.</summary>
    public int[][] Departures { get; }

    /// <summary>The stations that passengers start from.</summary>
    public int[] Origins { get; }

    public Journeys[][] ByDestination { get; }

    /// <summary>By event: the destination whose journeys end with it, or -1.</summary>
    public int[] EndsFor { get; }

    /// <summary>By block, and then by origin and lane.</summary>
    public double[][] Passengers { get; }

    private static int[][] Lists(int count, IEnumerable<(int Key, int Item)> pairs)
    {
        var lookup = pairs.ToLookup(pair => pair.Key, pair => pair.Item);
        return [.. Enumerable.Range(0, count).Select(key => lookup[key].ToArray())];
    }
}
