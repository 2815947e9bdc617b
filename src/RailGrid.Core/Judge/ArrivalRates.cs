namespace RailGrid.Core;

/// <summary>For each origin and destination, the rate at which passengers enter, as a step function of time.</summary>
internal sealed class ArrivalRates
{
    public ArrivalRates(Flow[] flows, int stations)
    {
        Destinations = [.. flows.Select(flow => flow.Destination).Distinct().Order()];
        LaneOf = new int[stations];
        Array.Fill(LaneOf, -1);
        for (var lane = 0; lane < Destinations.Length; lane++)
            LaneOf[Destinations[lane]] = lane;
        Passengers = flows.Sum(flow => flow.Passengers);

        var keys = new long[2 * flows.Length];
        var flowOf = new int[2 * flows.Length];
        foreach (var (index, flow) in flows.Index())
        {
            var pair = flow.Origin * Destinations.Length + LaneOf[flow.Destination];
            keys[2 * index] = FlowEdge.Of(pair, flow.Start, isEnd: false).Key;
            keys[2 * index + 1] = FlowEdge.Of(pair, flow.End, isEnd: true).Key;
            flowOf[2 * index] = index;
            flowOf[2 * index + 1] = index;
        }
        Array.Sort(keys, flowOf);

        var steps = new List<RateStep>();
        FirstStep = new int[stations * Destinations.Length];
        var at = 0;
        for (var pair = 0; pair < FirstStep.Length; pair++)
        {
            FirstStep[pair] = steps.Count;
            steps.Add(new RateStep(-1, 0));
            var rate = 0.0;
            var open = 0;
            for (; at < keys.Length && new FlowEdge(keys[at]).Pair == pair; at++)
            {
                var edge = new FlowEdge(keys[at]);
                var flow = flows[flowOf[at]];
                var sign = edge.IsEnd ? -1 : 1;
                open += sign;

                // With no flow open the rate is exactly 0, whatever rounding has left.
                rate = open == 0 ? 0 : Math.Max(0, rate + sign * flow.Passengers / (flow.End - flow.Start));
                if (steps[^1].From == edge.Time)
                    steps.RemoveAt(steps.Count - 1);
                steps.Add(new RateStep(edge.Time, rate));
            }
            steps.Add(new RateStep(int.MaxValue, 0));
        }
        Steps = [.. steps];
    }

    /// <summary>Passengers a second, until the next step.</summary>
    internal readonly record struct RateStep(int From, double Rate);

    /// <summary>The stations that anyone travels to. A station's place here is its lane.</summary>
    public int[] Destinations { get; }

    /// <summary>By station; -1 if nobody travels to it.</summary>
    public int[] LaneOf { get; }

    public double Passengers { get; }

    /// <summary>
    /// By origin × lanes + lane. Each pair's steps open before time 0 and close with one that never comes.
    /// </summary>
    public int[] FirstStep { get; }

    public RateStep[] Steps { get; }

    /// <summary>The steps of every pair that starts at a station.</summary>
    public ReadOnlySpan<RateStep> StepsFrom(int origin)
    {
        int FirstOf(int station) =>
            station * Destinations.Length < FirstStep.Length ? FirstStep[station * Destinations.Length] : Steps.Length;
        return Steps.AsSpan(FirstOf(origin)..FirstOf(origin + 1));
    }

    /// <summary>
    /// The start or end of a flow, as one number that sorts by pair of stations, then by time, starts first.
    /// </summary>
    private readonly record struct FlowEdge(long Key)
    {
        public int Pair => (int)(Key >> 32);

        public int Time => (int)Key / 2;

        public bool IsEnd => Key % 2 == 1;

        public static FlowEdge Of(int pair, int time, bool isEnd) =>
            new(((long)pair << 32) + 2 * time + (isEnd ? 1 : 0));
    }
}
