using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Retimes one pattern at a time, weighing all its departures and headways at once, as vector lanes. It holds
/// passengers to their present routes, so that travel time is a short sum of waits and a candidate costs a thousandth
/// of a full evaluation. It only proposes plans: the exact kernel scores them. One a thread.
/// </summary>
internal sealed class HeatBath
{
    private const int MostCandidates = 256;
    private const int NoiseLength = 4096;

    // The rows of the candidates.
    private const int DepartureRow = 0;
    private const int HeadwayRow = 1;
    private const int CostRow = 2;

    /// <summary>The least of cost − temperature × Gumbel noise is a draw from the Boltzmann distribution.</summary>
    private static readonly float[] Noise = new RandomStream(0).Shuffled(
        Enumerable.Range(0, NoiseLength).Select(GumbelQuantile)
    );

    private readonly OpeningRules rules;
    private readonly HeldRoutes held;
    private readonly VectorRows<float> candidates = new(MostCandidates);

    public HeatBath(OpeningRules rules)
    {
        this.rules = rules;
        held = new HeldRoutes(rules.Count);
        candidates.Reserve(CostRow + 1);
    }

    /// <summary>
    /// Passengers who change, over the number of patterns: the scale of what one pattern's move can gain.
    /// </summary>
    public double PassengersPerPattern { get; private set; }

    public void Hold(RouteChange[] routes)
    {
        held.Hold(routes);
        PassengersPerPattern = routes.Sum(change => change.Passengers) / rules.Count;
    }

    /// <summary>Draws each pattern's departure and headway anew, in a random order.</summary>
    /// <param name="price">Passenger minutes that a minute of deviation is worth.</param>
    /// <param name="temperature">In passenger minutes. At 0 each pattern takes its best.</param>
    public int[] Sweep(int[] from, double price, double temperature, RandomStream random)
    {
        var plan = from.AsSpan().ToArray();
        held.Follow(plan);
        foreach (var pattern in random.Shuffled(rules.Patterns))
        {
            var count = ListCandidates(plan, pattern, random);
            Weigh(plan, pattern, count, (float)price / 60, (float)temperature, random);
            Choose(plan, pattern, count);
            held.Follow(plan, pattern);
        }
        return plan;
    }

    private static float GumbelQuantile(int rank)
    {
        var probability = (rank + 0.5) / NoiseLength;
        return (float)Math.Round(-Math.Log(-Math.Log(probability)), 4);
    }

    /// <summary>Every departure with every headway, or a sample if they are too many. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListCandidates(int[] plan, int pattern, RandomStream random)
    {
        var headwayGene = rules.HeadwayGene(pattern);
        var allowedDepartures = rules.Values[pattern];
        var allowedHeadways = rules.Values[headwayGene];
        var departures = candidates.Row(DepartureRow);
        var headways = candidates.Row(HeadwayRow);
        if (allowedDepartures.Length * allowedHeadways.Length >= MostCandidates)
        {
            // Every other one keeps the present headway, and the first is the plan as it stands.
            for (var k = 0; k < MostCandidates; k++)
            {
                departures[k] = random.Pick(allowedDepartures);
                headways[k] = k % 2 == 0 ? plan[headwayGene] : random.Pick(allowedHeadways);
            }
            departures[0] = plan[pattern];
            return MostCandidates;
        }

        var count = 0;
        foreach (var headway in allowedHeadways)
        {
            foreach (var departure in allowedDepartures)
            {
                departures[count] = departure;
                headways[count] = headway;
                count++;
            }
        }
        return count;
    }

    /// <summary>Gives each candidate its cost: waiting, deviation and noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int[] plan, int pattern, int count, float pricePerSecond, float temperature, RandomStream random)
    {
        var departures = candidates.Row(DepartureRow);
        var headways = candidates.Row(HeadwayRow);
        var costs = candidates.Row(CostRow);
        float departureToday = rules.Today[pattern];
        float headwayToday = rules.Today[rules.HeadwayGene(pattern)];
        for (var k = 0; k < count; k += Vector512<float>.Count)
        {
            var departure = Vector512.Create<float>(departures[k..]);
            var headway = Vector512.Create<float>(headways[k..]);
            var departureChange = Vector512.Abs(departure - Vector512.Create(departureToday));
            var headwayChange = Vector512.Abs(headway - Vector512.Create(headwayToday));
            var noise = Vector512.Create(Noise, random.Below(NoiseLength - Vector512<float>.Count));
            var waits = held.WaitMinutes(plan, pattern, departure, headway);
            var cost = waits + (departureChange + headwayChange) * pricePerSecond - noise * temperature;
            cost.CopyTo(costs[k..]);
        }
    }

    /// <summary>Takes the cheapest candidate that keeps clear of the other patterns, if any does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int[] plan, int pattern, int count)
    {
        var headwayGene = rules.HeadwayGene(pattern);
        var departureBefore = plan[pattern];
        var headwayBefore = plan[headwayGene];
        var costs = candidates.Row(CostRow)[..count];
        for (var tried = 0; tried < count; tried++)
        {
            var cheapest = IndexOfLeast(costs);
            plan[pattern] = (int)candidates.Row(DepartureRow)[cheapest];
            plan[headwayGene] = (int)candidates.Row(HeadwayRow)[cheapest];
            if (rules.IsClear(plan, pattern))
                return;
            costs[cheapest] = float.MaxValue;
        }
        plan[pattern] = departureBefore;
        plan[headwayGene] = headwayBefore;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfLeast(ReadOnlySpan<float> costs)
    {
        var best = 0;
        var least = costs[0];
        for (var k = 1; k < costs.Length; k++)
        {
            if (costs[k] < least)
            {
                best = k;
                least = costs[k];
            }
        }
        return best;
    }
}
