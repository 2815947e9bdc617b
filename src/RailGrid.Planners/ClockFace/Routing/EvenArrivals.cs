using System.Runtime.CompilerServices;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Passengers come evenly over the period, as the judge has it, and take the train that gets them there first. So
/// trains that share a trunk are drawn apart.
/// </summary>
/// <param name="gaps">By station: the activity from each of its departures to each other, as they are listed.</param>
internal sealed class EvenArrivals(RouteGraph graph, int[][,] gaps) : IBoarding
{
    private readonly int period = graph.Groups.Period;

    /// <summary>By station: its departures in the order of their times.</summary>
    private readonly (int Time, int Place)[][] boards = Array.ConvertAll(graph.Departures, own =>
        own.Select((_, place) => (0, place)).ToArray()
    );

    private readonly int[] taken = new int[graph.Departures.Max(own => own.Length)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TravelTime(Router router, int[] times)
    {
        double total = 0;
        foreach (var origin in graph.Origins)
        {
            var board = boards[origin];
            foreach (ref var train in board.AsSpan())
                train.Time = graph.Groups.TimeOf(graph.Departures[origin][train.Place], times);
            Array.Sort(board);
            for (var block = 0; block < graph.Blocks; block++)
                total += From(origin, router.InBlock(block), graph.Passengers[block].AsSpan(origin * RouteGraph.Lanes));
        }
        return total / period;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Router router, Tracer tracer, Weights weights)
    {
        for (var destination = 0; destination < graph.ByDestination.Length; destination++)
        {
            var ways = router.To(destination);
            foreach (var (origin, _, passengers) in graph.ByDestination[destination])
                Board(origin, (float)(passengers / period), ways, tracer, weights);
            tracer.AddTo(weights.Linear);
        }
    }

    /// <summary>Each journey's time, summed over the moments at which it may begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double From(int origin, ReadOnlySpan<Ways> ways, ReadOnlySpan<double> passengers)
    {
        var board = boards[origin];
        var departures = graph.Departures[origin];

        // Backwards from the period's end, with the next period's trains to wait for.
        var onward = Ways.None;
        foreach (var (time, place) in board)
            onward = onward.OrBy(Ways.Arc(period + time - board[^1].Time, 0), ways[departures[place]]);

        double total = 0;
        for (var train = board.Length - 1; train >= 0; train--)
        {
            var gap = board[train].Time - (train > 0 ? board[train - 1].Time : board[^1].Time - period);
            onward = onward.OrBy(0, ways[departures[board[train].Place]]);

            // The mean of the journeys that begin at the gap's two ends.
            var fromItsStart = Ways.None.OrBy(Ways.Arc(gap, 0), onward);
            var both = new Ways(onward.Times.Low + fromItsStart.Times.Low, onward.Times.High + fromItsStart.Times.High);
            total += gap * both.Weighed(passengers) / 2;
            onward = fromItsStart;
        }
        return total;
    }

    /// <param name="rate">Passengers in a step of time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Board(int origin, float rate, ReadOnlySpan<int> ways, Tracer tracer, Weights weights)
    {
        var board = boards[origin];
        var departures = graph.Departures[origin];
        var soonest = int.MaxValue;
        var quickest = int.MaxValue;
        foreach (var (time, place) in board)
        {
            var ride = Ways.TimeIn(ways[departures[place] * RouteGraph.Lanes]);
            soonest = Math.Min(soonest, period + time + ride);
            quickest = Math.Min(quickest, ride);
        }

        // A train is taken if no later one gets there as soon.
        var count = 0;
        for (var train = board.Length - 1; train >= 0; train--)
        {
            var arrival = board[train].Time + Ways.TimeIn(ways[departures[board[train].Place] * RouteGraph.Lanes]);
            if (arrival >= soonest)
                continue;
            soonest = arrival;
            taken[count] = train;
            count++;
        }

        for (var at = 0; at < count; at++)
        {
            var (time, place) = board[taken[at]];
            var before = board[taken[(at + 1) % count]];
            var gap = time - before.Time + (at + 1 == count ? period : 0);
            tracer.Board(ways, departures[place], rate * gap);
            if (count == 1)
                return;
            var activity = gaps[origin][before.Place, place];
            weights.Square[activity] += rate / 2;
            weights.Linear[activity] += rate * (Ways.TimeIn(ways[departures[place] * RouteGraph.Lanes]) - quickest);
        }
    }
}
