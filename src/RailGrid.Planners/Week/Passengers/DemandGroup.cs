using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>w: the passengers between two stations who want to leave in one period of one day.</summary>
internal sealed record DemandGroup(int Origin, int Destination, int Period, double Passengers)
{
    /// <summary>A flow that spans several periods is shared out by its seconds in each.</summary>
    public static DemandGroup[] On(Scenario day, Periods periods)
    {
        var totals = new Dictionary<(int Origin, int Destination, int Period), double>();
        foreach (var flow in day.Flows().Where(flow => flow.Passengers > 0))
        {
            for (var period = periods.At(flow.Start); period <= periods.At(flow.End - 1); period++)
            {
                var times = new TimeRange(periods.StartOf(period), periods.StartOf(period + 1));
                var passengers = flow.Passengers * times.SecondsOf(flow.Start, flow.End) / (flow.End - flow.Start);
                var key = (flow.Origin, flow.Destination, period);
                totals[key] = totals.GetValueOrDefault(key) + passengers;
            }
        }
        var keys = totals.Keys.Order();
        return [.. keys.Select(key => new DemandGroup(key.Origin, key.Destination, key.Period, totals[key]))];
    }
}
