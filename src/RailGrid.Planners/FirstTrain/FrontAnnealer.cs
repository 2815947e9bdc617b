using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The local search. Good plans differ in several first trains at once, too many for single moves to cross. So a point
/// of the front is melted and cooled again, at the front's own price of deviation there, and the outcome is followed to
/// other prices. A price is the passenger minutes that a minute of deviation is worth.
/// </summary>
/// <param name="routes">The changes that passengers make under a plan.</param>
internal sealed class FrontAnnealer(OpeningRules rules, OpeningMutations mutations, Func<int[], RouteChange[]> routes)
{
    private const int Sweeps = 80;
    private const int SweepsPerRouting = 8;

    /// <summary>
    /// The first temperature, as a share of what one step of the grid costs one pattern's passengers.
    /// </summary>
    private const double Heat = 0.35;

    /// <summary>The temperature falls evenly by this share of the first, and the last sweeps are at 0.</summary>
    private const double CooledShare = 0.9;
    private const int FrozenSweeps = 2;

    /// <summary>The front's slope at a point is measured over one such part of it to either side.</summary>
    private const int FrontParts = 12;

    /// <summary>A price is that slope times a random factor from 0.7 to 1.3.</summary>
    private const double LeastPriceFactor = 0.7;
    private const double PriceFactorSpread = 0.6;

    /// <summary>An annealed plan is followed through this many lower prices, and as many higher ones.</summary>
    private const int PricesFollowed = 6;
    private const double LowerPriceRatio = 0.7;
    private const double HigherPriceRatio = 1.4;

    private const int DescentStepsPerGene = 5;

    private readonly HeatBath bath = new(rules);

    public void Improve(Island island)
    {
        if (island.Archive.Members.Count == 0)
            return;
        var (start, price) = PickPoint(island);
        var annealed = Anneal(island, start, price);
        FollowPrices(island, annealed, price, LowerPriceRatio);
        FollowPrices(island, annealed, price, HigherPriceRatio);
        island.Adopt(Descend(island, annealed, price));

        var (other, otherPrice) = PickPoint(island);
        island.Adopt(Descend(island, other, otherPrice));
    }

    private static (Individual Point, double Price) PickPoint(Island island)
    {
        var front = island.Archive.Members;
        var at = island.Random.Below(front.Count);
        var reach = Math.Max(1, front.Count / FrontParts);
        var left = front[Math.Max(0, at - reach)].Fitness;
        var right = front[Math.Min(front.Count - 1, at + reach)].Fitness;
        if (right.First <= left.First)
            return (front[at], 0);
        var slope = (left.Second - right.Second) / (right.First - left.First);
        var factor = LeastPriceFactor + PriceFactorSpread * island.Random.Fraction();
        return (front[at], slope * factor);
    }

    private static double Cost(Individual plan, double price) => plan.Fitness.Second + price * plan.Fitness.First;

    private Individual Anneal(Island island, Individual plan, double price)
    {
        var heat = Heat * (0.5 + island.Random.Fraction()) * rules.Step / 60;
        for (var sweep = 0; sweep < Sweeps && island.Remaining > 0; sweep++)
        {
            if (sweep % SweepsPerRouting == 0)
                bath.Hold(routes(plan.Genes));
            var isFrozen = sweep >= Sweeps - FrozenSweeps;
            var warmth = isFrozen ? 0 : 1 - CooledShare * sweep / Sweeps;
            var temperature = heat * bath.PassengersPerPattern * warmth;
            plan = island.Score(bath.Sweep(plan.Genes, price, temperature, island.Random));
        }
        return plan;
    }

    /// <summary>Scoring offers each plan on the way to the island's front.</summary>
    private void FollowPrices(Island island, Individual plan, double price, double ratio)
    {
        for (var step = 1; step <= PricesFollowed && island.Remaining > 0; step++)
            plan = island.Score(bath.Sweep(plan.Genes, price * Math.Pow(ratio, step), temperature: 0, island.Random));
    }

    /// <summary>With the exact kernel, which sees the gains from passengers changing their routes.</summary>
    private Individual Descend(Island island, Individual plan, double price)
    {
        var steps = DescentStepsPerGene * rules.FreeGenes.Length;
        for (var step = 0; step < steps && island.Remaining > 0; step++)
        {
            var kind = island.Random.Below(mutations.Kinds);
            var next = island.Score(mutations.Apply(kind, plan.Genes, island.Random));
            if (next.Fitness.Violation == 0 && Cost(next, price) <= Cost(plan, price))
                plan = next;
        }
        return plan;
    }
}
