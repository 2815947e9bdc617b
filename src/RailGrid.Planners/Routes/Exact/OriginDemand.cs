using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>The passengers at one origin who can use the same trains.</summary>
internal sealed class OriginDemand(int[] departures, IEnumerable<Flow> flows)
{
    private readonly SteadyDemand[] busiestFirst = [.. CutAtChanges(flows).OrderByDescending(span => span.Rate)];

    /// <summary>By pattern: how often one trip offers these passengers a departure.</summary>
    public int[] Departures => departures;

    /// <summary>How many enter at other times than the period's busiest seconds.</summary>
    public double OutsideBusiest(double seconds)
    {
        double outside = 0;
        foreach (var span in busiestFirst)
        {
            outside += span.Rate * Math.Clamp(span.Seconds - seconds, 0, span.Seconds);
            seconds -= span.Seconds;
        }
        return outside;
    }

    private static IEnumerable<SteadyDemand> CutAtChanges(IEnumerable<Flow> flows)
    {
        var changes = new SortedDictionary<int, double>();
        foreach (var flow in flows)
        {
            var rate = flow.Passengers / (flow.End - flow.Start);
            changes[flow.Start] = changes.GetValueOrDefault(flow.Start) + rate;
            changes[flow.End] = changes.GetValueOrDefault(flow.End) - rate;
        }

        double total = 0;
        foreach (var (from, until) in changes.Keys.Zip(changes.Keys.Skip(1)))
        {
            total += changes[from];
            yield return new SteadyDemand(until - from, total);
        }
    }

    private readonly record struct SteadyDemand(double Seconds, double Rate);
}
