using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RailGrid.Planners.ClockFace;

/// <summary>Passengers come in time for the train with their quickest journey, as TimPassLib has it.</summary>
internal sealed class BestDeparture(RouteGraph graph) : IBoarding
{
    /// <summary>By block and station. A way's arc is then the departure that it starts with.</summary>
    private readonly Ways[][] best = [.. graph.Passengers.Select(_ => new Ways[graph.Departures.Length])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TravelTime(Router router, int[] times)
    {
        double total = 0;
        for (var block = 0; block < graph.Blocks; block++)
        {
            var ways = router.InBlock(block);
            foreach (var origin in graph.Origins)
            {
                var departures = graph.Departures[origin];
                var quickest = Ways.None;
                for (var train = 0; train < departures.Length; train++)
                    quickest = quickest.OrBy(Ways.Arc(0, train), ways[departures[train]]);
                best[block][origin] = quickest;
                total += quickest.Times.Weighed(graph.Passengers[block].AsSpan(origin * RouteGraph.Lanes));
            }
        }
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Router router, Tracer tracer, Weights weights)
    {
        for (var destination = 0; destination < graph.ByDestination.Length; destination++)
        {
            var ways = router.To(destination);
            foreach (var (origin, _, passengers) in graph.ByDestination[destination])
            {
                tracer.Board(
                    ways,
                    graph.Departures[origin][Ways.NumberIn(Way(origin, destination))],
                    (float)passengers
                );
            }

            tracer.AddTo(weights.Linear);
        }
    }

    /// <summary>Those that had no way in the last <see cref="TravelTime"/>.</summary>
    public IEnumerable<Journeys> Stranded() =>
        graph.ByDestination.SelectMany(
            (all, destination) => all.Where(own => Way(own.Origin, destination) >= Ways.NoWay)
        );

    private int Way(int origin, int destination) =>
        MemoryMarshal.Cast<Ways, int>(best[destination / RouteGraph.Lanes].AsSpan(origin))[
            destination % RouteGraph.Lanes
        ];
}
