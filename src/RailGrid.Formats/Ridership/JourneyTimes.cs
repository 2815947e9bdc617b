using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The quickest ride between each two stations, with the walk at each change and without waiting.</summary>
internal sealed class JourneyTimes(Network network)
{
    private readonly ILookup<int, (Pattern Pattern, int Call)> boardable = network
        .Patterns.SelectMany(
            pattern => Enumerable.Range(0, pattern.Calls.Length - 1),
            (pattern, call) => (pattern, call)
        )
        .ToLookup(at => at.pattern.Calls[at.call].Station);
    private readonly int[]?[] fromOrigin = new int[network.Stations.Length][];

    /// <summary>0 where no lines join the two.</summary>
    public int Between(int origin, int destination) =>
        (fromOrigin[origin] ??= Search(origin))[destination] is var seconds and < int.MaxValue ? seconds : 0;

    private int[] Search(int origin)
    {
        var arrival = new int[network.Stations.Length];
        Array.Fill(arrival, int.MaxValue);
        var open = new PriorityQueue<int, int>([(origin, arrival[origin] = 0)]);
        while (open.TryDequeue(out var station, out var time))
        {
            if (time > arrival[station])
                continue;
            foreach (var (pattern, boarding) in boardable[station])
            {
                var shift =
                    time + (station == origin ? 0 : network.Stations[station].Walk) - pattern.Calls[boarding].Departure;
                foreach (var call in pattern.Calls.AsSpan(boarding + 1))
                {
                    if (shift + call.Arrival < arrival[call.Station])
                        open.Enqueue(call.Station, arrival[call.Station] = shift + call.Arrival);
                }
            }
        }
        return arrival;
    }
}
