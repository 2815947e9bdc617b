using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>Pieces that are left without a driver.</summary>
/// <param name="Rules">
/// The keys without any one of which the first could be driven. Null if each has legal duties, which do not fit
/// together.
/// </param>
internal sealed record Uncoverable(int[] Pieces, string[]? Rules);

/// <summary>Finds the pieces that no legal duty has, and the rules in the way.</summary>
internal sealed class Coverage(DutyGraph graph, CancellationToken stop)
{
    /// <param name="doubtful">Those that a search has found no duty for.</param>
    public Uncoverable Among(int[] doubtful)
    {
        var left = Without(graph, doubtful);
        if (left.Length == 0)
            return new Uncoverable([], []);

        var settings = graph.Rules.Settings;
        bool IsInTheWay(Setting rule) =>
            Without(
                new DutyGraph(new CrewRules(graph.Rules.Network, settings.Without(rule), graph.Pieces), graph.Pieces),
                [left[0]]
            ).Length == 0;

        return new Uncoverable(
            left,
            [.. CrewSettings.Rules.Where(settings.Has).Where(IsInTheWay).Select(rule => rule.Key)]
        );
    }

    /// <summary>Only they have a price, so any duty that has one gains. Those that none has are returned.</summary>
    private int[] Without(DutyGraph under, int[] pieces)
    {
        var pricer = new Pricer(under);
        while (pieces.Length > 0)
        {
            var prices = new double[under.Pieces.Length];
            Array.ForEach(pieces, piece => prices[piece] = 1);
            var latest = under.Pieces[pieces[^1]].Start;
            var starts = under.Starts.Where(own => under.Pieces[own.Pieces[0]].Start <= latest);
            var found = pricer
                .Price(new PricingCall(prices, new DutyCost(0.5, 0), PricingCall.Exact), starts, stop)
                .Duties;
            if (found.Length == 0)
                break;
            pieces = [.. pieces.Except(found.SelectMany(duty => duty.Pieces))];
        }
        return pieces;
    }
}
