namespace RailGrid.Core;

/// <summary>
/// The least seconds of riding and walking between each two stations, at the times of <c>lines.csv</c>.
/// </summary>
internal sealed class QuickestRides
{
    /// <summary>By station: the lines that leave it, each as the node of its next call.</summary>
    private readonly List<Step>[] boardings;

    /// <summary>By node, which is a line's arrival at a call: riding on, and changing.</summary>
    private readonly List<Step[]> steps = [];

    private readonly List<int> stationOf = [];
    private readonly int[][] seconds;

    public QuickestRides(Network network)
    {
        boardings = Array.ConvertAll(network.Stations, _ => new List<Step>());
        var lineOf = new List<LineWay>();
        var staying = new List<Step[]>();
        foreach (var pattern in network.Patterns)
        {
            var calls = pattern.Calls;
            for (var call = 1; call < calls.Length; call++)
            {
                var node = stationOf.Count;
                boardings[calls[call - 1].Station].Add(new Step(node, pattern.RunningTimeFrom(call - 1)));
                stationOf.Add(calls[call].Station);
                lineOf.Add(LineWay.Of(pattern));
                staying.Add(
                    call + 1 < calls.Length ? [new Step(node + 1, calls[call + 1].Arrival - calls[call].Arrival)] : []
                );
            }
        }
        foreach (var (node, station) in stationOf.Index())
        {
            int Walk(Step onward) => Math.Max(1, network.Walk(station, lineOf[node].Line, lineOf[onward.Node].Line));
            var changing = boardings[station]
                .Where(onward => Walk(onward) != Transfer.Forbidden)
                .Select(onward => onward with { Seconds = onward.Seconds + Walk(onward) });
            var seated =
                from link in network.Through.After(lineOf[node], station)
                from onward in boardings[station]
                where lineOf[onward.Node] == link.To
                select onward with
                {
                    Seconds = onward.Seconds + link.Stand,
                };
            steps.Add([.. staying[node], .. changing, .. seated]);
        }
        seconds = new int[network.Stations.Length][];
    }

    /// <summary>By destination; 0 where no lines lead.</summary>
    public int[] From(int origin) => LazyInitializer.EnsureInitialized(ref seconds[origin], () => Search(origin));

    private int[] Search(int origin)
    {
        var found = new int[seconds.Length];
        var least = new int[steps.Count];
        Array.Fill(least, int.MaxValue);
        var open = new PriorityQueue<int, int>(boardings[origin].Select(step => (step.Node, step.Seconds)));
        while (open.TryDequeue(out var node, out var time))
        {
            if (time > least[node])
                continue;
            if (found[stationOf[node]] == 0 && stationOf[node] != origin)
                found[stationOf[node]] = time;
            foreach (var (next, more) in steps[node])
            {
                if (time + more >= least[next])
                    continue;
                least[next] = time + more;
                open.Enqueue(next, time + more);
            }
        }
        return found;
    }

    private readonly record struct Step(int Node, int Seconds);
}
