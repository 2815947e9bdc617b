using System.Collections.Concurrent;

namespace RailGrid.Core;

/// <summary>Tabulates a <see cref="ConnectionRisk"/> once for each length of walk. Shared between threads.</summary>
internal sealed class ConnectionRisks
{
    /// <summary>Enough that a table is within a percent of the true chances.</summary>
    private const int Draws = 8192;

    private readonly Disturbance disturbance;

    /// <summary>By draw: how much later the feeder is than the train that it meets.</summary>
    private readonly int[] lags;

    private readonly ConcurrentDictionary<int, ConnectionRisk> byWalk = new();
    private readonly ConcurrentDictionary<int, KnockOnRisk> byStops = new();

    public ConnectionRisks(Scenario scenario)
    {
        disturbance = Disturbance.Of(scenario) with { Samples = Draws };

        // Trains are taken to meet halfway along an average line.
        var stops = (int)scenario.Network.Patterns.Average(pattern => pattern.Calls.Length) / 2;
        int Late(Lateness trip, int draw) =>
            Enumerable.Range(0, stops).Aggregate(trip.AtStart(draw), (late, _) => trip.After(late));

        var feeder = new Lateness(disturbance, "feeder");
        var onward = new Lateness(disturbance, "onward");
        lags = [.. Enumerable.Range(0, Draws).Select(draw => Late(feeder, draw) - Late(onward, draw))];
    }

    /// <summary>Null where a search is to take every train to be on time.</summary>
    public static ConnectionRisks? Of(Scenario scenario)
    {
        var matters = scenario.Get(ReliabilitySettings.PlanForDelays) && !Disturbance.Of(scenario).IsCalm;
        return matters ? new ConnectionRisks(scenario) : null;
    }

    public ConnectionRisk After(int walk) => byWalk.GetOrAdd(walk, Tabulate);

    public bool KnocksOn => disturbance.KnocksOn;

    /// <param name="stops">Of the trip that arrives.</param>
    public KnockOnRisk OfATurn(int stops) => byStops.GetOrAdd(stops, own => new KnockOnRisk(disturbance, own));

    private ConnectionRisk Tabulate(int walk) =>
        new([.. lags.Select((lag, draw) => lag + disturbance.Walk(walk, draw) - walk).Order()]);
}
