using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Total travel time on disturbed mornings. As with trains on time, each passenger takes a first train at their origin,
/// and then the quickest connections that there really are.
/// </summary>
internal sealed class LateOpening(Scenario scenario, JourneyTables tables, int[] plan)
{
    private const int Unreached = int.MaxValue;

    private readonly Disturbance disturbance = Disturbance.Of(scenario);
    private readonly Interchanges graph = tables.Graph;

    /// <summary>By station.</summary>
    private readonly Node[][] firstCalls =
    [
        .. Enumerable.Range(0, tables.Stations).Select(station => tables.Graph.FirstCallsAt(station).ToArray()),
    ];

    /// <summary>By pattern, then train: its stops in the current sample.</summary>
    private Call[][][] trains = [];

    private int sample;

    /// <param name="until">Trains that set out up to this time run late. Any later keeps the last one's times.</param>
    public Expectation Sample(int until)
    {
        // A train is named by its place and not its time, so that it has the same luck in every plan.
        IEnumerable<Trip> TripsOf(Pattern pattern, int index) =>
            Departures
                .Until(plan[index], HeadwayOf(index), Math.Max(until, plan[index]))
                .Times()
                .Select((time, train) => pattern.TripAt(time) with { Name = $"{index}/{train}" });

        var byPattern = graph.Patterns.Select((pattern, index) => TripsOf(pattern, index).ToArray()).ToArray();
        Trip[] trips = [.. byPattern.SelectMany(own => own)];
        var running = new LateRunning(scenario, disturbance, trips, Hop.InOrder(trips));
        var stops = new Queue<Call[]>(running.Stops);
        trains = Array.ConvertAll(byPattern, own => Array.ConvertAll(own, _ => stops.Dequeue()));

        var minutes = new double[disturbance.Samples];
        foreach (var number in running.Samples())
        {
            sample = number;
            minutes[sample] = TotalSeconds() / 60;
        }

        return Expectation.OfJourneys(minutes);
    }

    private int HeadwayOf(int pattern) => plan[graph.Patterns.Length + pattern];

    private Call CallOf(Node node, int train)
    {
        var own = trains[node.Pattern];
        var beyond = Math.Max(0, train - own.Length + 1);
        return own[train - beyond][node.Call].Shifted(beyond * HeadwayOf(node.Pattern));
    }

    private double TotalSeconds()
    {
        var arrivals = Array.ConvertAll(tables.Sources, ArrivalsFrom);
        var quickest = new int[tables.Stations];
        double seconds = 0;
        for (var origin = 0; origin < tables.Stations; origin++)
        {
            Array.Fill(quickest, Unreached);
            foreach (var call in firstCalls[origin])
                Board(call, quickest);

            foreach (var (source, pattern, after) in tables.Boardings[origin])
            {
                var call = Array.FindIndex(graph.Patterns[pattern].Calls, own =>
                    own.Station == origin && own.Departure == after
                );
                var start = trains[pattern][0][call].Departure;
                for (var destination = 0; destination < quickest.Length; destination++)
                    quickest[destination] = Math.Min(quickest[destination], arrivals[source][destination] - start);
            }

            var demand = tables.Demand.Row(origin);
            for (var destination = 0; destination < quickest.Length; destination++)
                seconds += demand[destination] * quickest[destination];
        }

        return seconds;
    }

    /// <summary>The rides on a first train that need no change.</summary>
    private void Board(Node call, int[] quickest)
    {
        var stops = trains[call.Pattern][0];
        foreach (var stop in stops.AsSpan(call.Call + 1))
            quickest[stop.Station] = Math.Min(quickest[stop.Station], stop.Arrival - stops[call.Call].Departure);
    }

    /// <summary>By destination, for those who reach a node on a first train.</summary>
    private int[] ArrivalsFrom(int source)
    {
        var leaving = TrainsLeaving(source);
        var arrivals = new int[tables.Stations];
        Array.Fill(arrivals, Unreached);
        foreach (var (index, node) in graph.Nodes.Index().Where(node => leaving[node.Index] != Unreached))
        {
            var next = tables.Next[index];
            var last = next >= 0 ? graph.Nodes[next].Call : graph.Patterns[node.Pattern].Calls.Length - 1;
            for (var call = node.Call + 1; call <= last; call++)
            {
                var stop = CallOf(node with { Call = call }, leaving[index]);
                arrivals[stop.Station] = Math.Min(arrivals[stop.Station], stop.Arrival);
            }
        }

        return arrivals;
    }

    /// <summary>By node: the earliest train that one can leave it on. Trains of one pattern never overtake.</summary>
    private int[] TrainsLeaving(int source)
    {
        var leaving = new int[graph.Nodes.Length];
        Array.Fill(leaving, Unreached);
        var open = new PriorityQueue<(int Node, int Train), int>();

        void Leave(int node, int train)
        {
            if (train >= leaving[node])
                return;
            leaving[node] = train;
            if (tables.Next[node] is >= 0 and var next)
                open.Enqueue((next, train), CallOf(graph.Nodes[next], train).Arrival);
        }

        open.Enqueue((source, 0), CallOf(graph.Nodes[source], 0).Arrival);
        while (open.TryDequeue(out var aboard, out var arrival))
        {
            Leave(aboard.Node, aboard.Train);
            foreach (var link in tables.LinksFrom[aboard.Node])
            {
                var ready = arrival + disturbance.Walk(link.Walk, sample);
                var train = 0;
                while (train < leaving[link.To] && CallOf(graph.Nodes[link.To], train).Departure < ready)
                    train++;
                Leave(link.To, train);
            }
        }

        return leaving;
    }
}
