using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Refuses a network that the <see cref="Router"/> would get wrong. No real railway comes near these.
/// </summary>
internal sealed class RoutingLimits(PeriodicModel model, RouteGraph graph)
{
    public void Require()
    {
        var crowded = Enumerable
            .Range(0, graph.Events)
            .Where(own => graph.FirstArcs[own + 1] - graph.FirstArcs[own] > Ways.MostArcs)
            .Select(own => model.Network.Events[own].Station)
            .Concat(graph.Departures.Index().Where(own => own.Item.Length > Ways.MostArcs).Select(own => own.Index));
        foreach (var station in crowded.Take(1))
        {
            throw new InputException(
                new(Settings.File),
                $"more than {Ways.MostArcs:N0} trains leave {model.Scenario.Network.Stations[station].Name} in a "
                    + $"period",
                "Plan a shorter period, or fewer lines"
            );
        }

        if (ArcOnATimelessRing() is not { } arc)
            return;
        var (words, where) = model.Describe(graph.Activities[arc]);
        throw new InputException(
            where,
            $"{words} leads to a ring that passengers could go round in no time",
            "Give its runs a lower bound of 1 or more"
        );
    }

    /// <summary>Events that lead nowhere without taking time are peeled off, until only rings are left.</summary>
    private int? ArcOnATimelessRing()
    {
        var timeless = Enumerable.Range(0, graph.Shortest.Length).Where(arc => graph.Shortest[arc] == 0).ToHashSet();
        var leaving = timeless.CountBy(arc => graph.Tails[arc]).ToDictionary();
        var reaching = timeless.ToLookup(arc => graph.Heads[arc]);
        var ends = new Stack<int>(reaching.Select(own => own.Key).Where(own => !leaving.ContainsKey(own)));
        while (ends.TryPop(out var end))
        {
            foreach (var arc in reaching[end])
            {
                timeless.Remove(arc);
                leaving[graph.Tails[arc]]--;
                if (leaving[graph.Tails[arc]] == 0)
                    ends.Push(graph.Tails[arc]);
            }
        }
        return timeless.Count > 0 ? timeless.Min() : null;
    }
}
