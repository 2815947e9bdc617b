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

        // Each key is (pair, time, ends); its item is the flow that starts or ends then.
        var keys = new long[2 * flows.Length];
        var items = new int[2 * flows.Length];
        for (var i = 0; i < flows.Length; i++)
        {
            var pair = (long)(flows[i].Origin * Destinations.Length + LaneOf[flows[i].Destination]) << 32;
            keys[2 * i] = pair + 2 * flows[i].Start;
            keys[2 * i + 1] = pair + 2 * flows[i].End + 1;
            items[2 * i] = i;
            items[2 * i + 1] = i;
        }
        Array.Sort(keys, items);

        var steps = new List<Step>();
        FirstStep = new int[stations * Destinations.Length];
        for (int pair = 0, at = 0; pair < FirstStep.Length; pair++)
        {
            FirstStep[pair] = steps.Count;
            steps.Add(new Step(-1, 0));
            var rate = 0.0;
            var open = 0;
            for (; at < keys.Length && keys[at] >> 32 == pair; at++)
            {
                var flow = flows[items[at]];
                var time = (int)keys[at] / 2;
                var sign = keys[at] % 2 == 0 ? 1 : -1;
                open += sign;
                rate = open == 0 ? 0 : Math.Max(0, rate + sign * flow.Passengers / (flow.End - flow.Start));
                if (steps[^1].From == time)
                    steps.RemoveAt(steps.Count - 1);
                steps.Add(new Step(time, rate));
            }
            steps.Add(new Step(int.MaxValue, 0));
        }
        Steps = [.. steps];
    }

    /// <summary>Passengers a second, until the next step.</summary>
    internal readonly record struct Step(int From, double Rate);

    /// <summary>The stations that anyone travels to. A station's place here is its lane.</summary>
    public int[] Destinations { get; }

    /// <summary>By station; -1 if nobody travels to it.</summary>
    public int[] LaneOf { get; }

    public double Passengers { get; }

    /// <summary>
    /// By origin × lanes + lane. Each pair's steps open before time 0 and close with one that never comes.
    /// </summary>
    public int[] FirstStep { get; }

    public Step[] Steps { get; }
}
