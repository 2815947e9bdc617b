namespace RailGrid.Core;

/// <summary>The changes of a timetable that most passengers miss on disturbed days.</summary>
internal static class MissedConnections
{
    public const string File = "missed_connections.csv";

    private const int MostListed = 50;

    private static readonly string[] Header =
    [
        "station",
        "from_line",
        "from_direction",
        "from_trip",
        "arrival",
        "to_line",
        "to_direction",
        "to_trip",
        "departure",
        "margin_s",
        "passengers",
        "missed_pct",
        "missed_passengers",
    ];

    /// <summary>Worst first. A margin is what is left after the walk, with every train on time.</summary>
    public static Sheet Of(Scenario scenario, Judgement judged)
    {
        var hops = judged.Loading.Hops;
        var changes = judged.Loading.Changes;

        object?[] Row(Change change, double share)
        {
            var feeder = judged.Trips[hops[change.From].Trip];
            var onward = judged.Trips[hops[change.To].Trip];
            var arrival = hops[change.From].Arrival;
            var departure = hops[change.To].Departure;
            return
            [
                scenario.Network.Stations[hops[change.From].Target].Id,
                feeder.Line,
                feeder.Direction,
                feeder.Name,
                Clock.Format(arrival),
                onward.Line,
                onward.Direction,
                onward.Name,
                Clock.Format(departure),
                departure - arrival - change.Walk,
                new Figure(change.Passengers),
                new Figure(100 * share, 1),
                new Figure(change.Passengers * share),
            ];
        }

        var worst = changes
            .Zip(SharesMissed(scenario, judged), (change, share) => (change, share))
            .Where(risk => risk.share > 0)
            .OrderByDescending(risk => risk.change.Passengers * risk.share)
            .Take(MostListed);
        return new Sheet(File, Header, [.. worst.Select(risk => Row(risk.change, risk.share))]);
    }

    /// <summary>By change: the share of the samples in which its train has gone.</summary>
    private static double[] SharesMissed(Scenario scenario, Judgement judged)
    {
        var changes = judged.Loading.Changes;
        var hops = judged.Loading.Hops;
        var disturbance = Disturbance.Of(scenario);
        var running = new LateRunning(scenario, disturbance, judged.Trips, hops)
        {
            Turns = disturbance.KnocksOn ? Turn.Of(judged.Trips, judged.Circulation, scenario) : [],
            Planned = disturbance.DwellPerBoarder > 0 ? judged.Loading : null,
        };
        var misses = new int[changes.Count];
        foreach (var sample in running.Samples())
        {
            for (var at = 0; at < changes.Count; at++)
            {
                var (from, to, walk, _) = changes[at];
                var ready = running.ArrivalOf(hops[from]) + Math.Max(1, disturbance.Walk(walk, sample));
                if (running.DepartureOf(hops[to]) < ready)
                    misses[at]++;
            }
        }

        return Array.ConvertAll(misses, count => (double)count / disturbance.Samples);
    }
}
