using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>
/// <see cref="PassengerKernel"/> for many timetables of the same lines, where those form a tree. Choices on a stretch
/// depend only on the stretches ahead, and its loads on its choices and the stretches behind. So each is worked out
/// once, and recalled for every timetable that agrees on those. One a thread.
/// </summary>
internal sealed class StretchKernel
{
    /// <summary>Beyond this, all is forgotten. That changes no result.</summary>
    private const long MostBytes = 48 << 20;

    /// <summary>Of a key, its entry and the objects' headers.</summary>
    private const int BytesOfAnEntry = 160;

    private readonly ArrivalTable demand;
    private readonly Pattern[] patterns;
    private readonly List<Stretch> stretches;
    private readonly StretchChoicePass choosing;
    private readonly StretchLoadingPass loading;
    private readonly Func<int, int> number;
    private readonly int[] key;
    private Node[] nodes = [];
    private int numbers;
    private long bytes;
    private int trips;

    /// <param name="patterns">In the order of their trips' names. Their <see cref="StretchMap"/> is a tree.</param>
    public StretchKernel(ArrivalTable demand, Pattern[] patterns)
    {
        this.demand = demand;
        this.patterns = patterns;
        stretches = new StretchMap(patterns).Stretches(demand.LaneOf);
        choosing = new StretchChoicePass(demand);
        loading = new StretchLoadingPass(
            demand,
            Array.ConvertAll(patterns, pattern => demand.Model.Fleets.Of(pattern).Accommodation)
        );
        number = Number;
        key = new int[3 * patterns.Length + stretches.Count];
        Forget();
    }

    /// <summary>How far the last result may be from the model's, in minutes.</summary>
    public double Tolerance { get; private set; }

    /// <param name="departures">By pattern.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PassengerMinutes(ReadOnlySpan<Departures> departures)
    {
        if (bytes > MostBytes)
            Forget();

        trips = 0;
        var horizon = 0;
        for (var pattern = 0; pattern < patterns.Length; pattern++)
        {
            trips = Math.Max(trips, departures[pattern].Count * patterns.Length);
            horizon = Math.Max(horizon, departures[pattern].Last + patterns[pattern].Calls[^1].Arrival - demand.Start);
        }

        Tolerance = demand.Tolerance(horizon);
        foreach (var node in nodes)
            Choose(node, Lay(node, departures));

        // Everyone is unserved until a stretch brings them home.
        var minutes = demand.Model.Rules.PassengerMinutes(0, 0, 0, demand.Model.Rates.Passengers, 0);
        for (var n = nodes.Length - 1; n >= 0; n--)
            minutes += Load(nodes[n]);
        return minutes;
    }

    private void Forget()
    {
        var made = new OrderedDictionary<Stretch, Node>();
        foreach (var stretch in stretches)
        {
            var sections = stretch
                .Stations.Zip(stretch.Stations.Skip(1), (from, to) => new Section(from, to))
                .ToHashSet();
            var running = Enumerable
                .Range(0, patterns.Length)
                .Where(pattern => sections.Overlaps(patterns[pattern].Sections()));
            made.Add(stretch, new Node(stretch, [.. running], Array.ConvertAll(stretch.Onward, next => made[next])));
        }

        nodes = [.. made.Values];
        foreach (var node in nodes)
            node.Feeders = [.. node.Stretch.Feeders.Select(feeder => made[feeder])];
        numbers = 0;
        bytes = 0;
    }

    private int Number(int size)
    {
        bytes += size + BytesOfAnEntry;
        numbers++;
        return numbers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Laid Lay(Node node, ReadOnlySpan<Departures> departures)
    {
        var own = key.AsSpan(0, 3 * node.Patterns.Length);
        for (var n = 0; n < node.Patterns.Length; n++)
            (own[3 * n], own[3 * n + 1], own[3 * n + 2]) = departures[node.Patterns[n]];
        if (node.Trains.TryGet(own, out var known))
            return known;

        var trains = new StretchTrains(node.Stretch, demand, patterns, departures);
        return node.Trains.Keep(
            own,
            new Laid(Number(trains.Hops.Length * Unsafe.SizeOf<StretchTrains.Entry>()), trains)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Node node, Laid laid)
    {
        var own = key.AsSpan(0, node.Onward.Length + 1);
        own[0] = laid.Id;
        for (var n = 0; n < node.Onward.Length; n++)
            own[n + 1] = node.Onward[n].Chosen.Id;
        node.Chosen = node.Choices.TryGet(own, out var known) ? known : node.Choices.Keep(own, ChooseAnew(node, laid));
    }

    private Chosen ChooseAnew(Node node, Laid laid)
    {
        var onward = Array.ConvertAll(node.Onward, next => next.Chosen.Outlook!);
        var bits = laid.Choices.Of(choosing.Run(laid.Trains, onward, trips), number);
        var outlook = node.Feeders.Length > 0 ? choosing.OutlookOf(laid.Trains) : null;
        var size = 2 * (outlook?.Waiting.Length ?? 0) * Unsafe.SizeOf<Vector512<int>>();
        return new Chosen(Number(size), laid, bits, outlook);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Load(Node node)
    {
        var own = key.AsSpan(0, node.Feeders.Length + 1);
        own[0] = node.Chosen.Bits.Id;
        for (var n = 0; n < node.Feeders.Length; n++)
            own[n + 1] = node.Feeders[n].Loaded.Outflow.Id;
        node.Loaded = node.Loads.TryGet(own, out var known) ? known : node.Loads.Keep(own, LoadAnew(node));
        return node.Loaded.Minutes;
    }

    private Loaded LoadAnew(Node node)
    {
        var laid = node.Chosen.Laid;
        var feeders = Array.ConvertAll(node.Feeders, feeder => new Outflow(
            feeder.Chosen.Laid.Trains,
            feeder.Loaded.Outflow.Cells
        ));
        var minutes = loading.Run(laid.Trains, node.Chosen.Bits.Cells, feeders, trips);
        bytes += BytesOfAnEntry;
        return new Loaded(
            minutes,
            laid.Outflows.Of(node.Onward.Length > 0 ? loading.OutflowOf(laid.Trains) : [], number)
        );
    }

    private sealed record Laid(int Id, StretchTrains Trains)
    {
        public Variants<ushort> Choices { get; } = new();

        public Variants<Vector512<float>> Outflows { get; } = new();
    }

    /// <param name="Outlook">Null if no stretch leads to this one.</param>
    private readonly record struct Chosen(int Id, Laid Laid, Variant<ushort> Bits, Outlook? Outlook);

    private readonly record struct Loaded(double Minutes, Variant<Vector512<float>> Outflow);

    /// <summary>A stretch, what is known of it, and how it stands in the present timetable.</summary>
    private sealed class Node(Stretch stretch, int[] patterns, Node[] onward)
    {
        public Stretch Stretch => stretch;

        /// <summary>Those that run on it.</summary>
        public int[] Patterns => patterns;

        public Node[] Onward => onward;

        public Node[] Feeders { get; set; } = [];

        public Memo<Laid> Trains { get; } = new();

        public Memo<Chosen> Choices { get; } = new();

        public Memo<Loaded> Loads { get; } = new();

        public Chosen Chosen { get; set; }

        public Loaded Loaded { get; set; }
    }
}
