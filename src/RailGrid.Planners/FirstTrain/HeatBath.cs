using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Retimes one pattern at a time, weighing all its departures and headways at once, as vector lanes. It holds
/// passengers to their present routes, so that travel time is a short sum of waits and a candidate costs a thousandth
/// of a full evaluation. It only proposes plans: the exact kernel scores them. One a thread.
/// </summary>
internal sealed class HeatBath(OpeningRules rules)
{
    private const int MostCandidates = 256;
    private const int MostChangesPerPattern = 40;
    private const int NoiseLength = 4096;

    /// <summary>The least of cost − temperature × Gumbel noise is a draw from the Boltzmann distribution.</summary>
    private static readonly float[] Noise = new RandomStream(0).Shuffled(
        Enumerable
            .Range(0, NoiseLength)
            .Select(k => (float)Math.Round(-Math.Log(-Math.Log((k + 0.5) / NoiseLength)), 4))
    );

    private readonly VectorRows<float> candidates = new(MostCandidates);
    private readonly VectorRows<float> trains = new(Vector512<float>.Count);
    private readonly List<int>[] affected = [.. rules.Openings.Select(_ => new List<int>())];
    private Term[] terms = [];

    /// <summary>
    /// Passengers who change, over the number of patterns: the scale of what one pattern's move can gain.
    /// </summary>
    public double PassengersPerPattern { get; private set; }

    /// <summary>
    /// Keeps the busiest changes. A change is never busier than its parent, so they are still a tree.
    /// </summary>
    public void Hold(RouteChange[] routes)
    {
        var least = routes
            .Select(change => change.Passengers)
            .OrderDescending()
            .Skip(MostChangesPerPattern * rules.Count)
            .FirstOrDefault();
        var kept = new List<Term>();
        var rowOf = new int[routes.Length];
        foreach (var list in affected)
            list.Clear();
        foreach (var (index, change) in routes.Index().Where(change => change.Item.Passengers > least))
        {
            rowOf[index] = rules.Count + kept.Count;
            kept.Add(
                new Term(
                    change.Parent < 0 ? ~change.Parent : rowOf[change.Parent],
                    change.Onto,
                    change.Lead,
                    (float)change.Passengers / 60
                )
            );
            for (var row = rowOf[index]; row >= 0; row = row < rules.Count ? -1 : kept[row - rules.Count].ParentRow)
            {
                var list = affected[row < rules.Count ? row : kept[row - rules.Count].Onto];
                if (list.Count == 0 || list[^1] != kept.Count - 1)
                    list.Add(kept.Count - 1);
            }
        }
        terms = [.. kept];
        PassengersPerPattern = routes.Sum(change => change.Passengers) / rules.Count;
        trains.Reserve(rules.Count + terms.Length);
        candidates.Reserve(3);
    }

    /// <summary>Draws each pattern's departure and headway anew, in a random order.</summary>
    /// <param name="price">Passenger minutes that a minute of deviation is worth.</param>
    /// <param name="temperature">In passenger minutes. At 0 each pattern takes its best.</param>
    public int[] Sweep(int[] from, double price, double temperature, RandomStream random)
    {
        var plan = from.AsSpan().ToArray();
        for (var pattern = 0; pattern < rules.Count; pattern++)
            Row(pattern) = Vector512.Create((float)plan[pattern]);
        Waits(plan, [.. Enumerable.Range(0, terms.Length)], -1, default, default);
        foreach (var pattern in random.Shuffled(Enumerable.Range(0, rules.Count)))
        {
            Choose(plan, pattern, Weigh(plan, pattern, (float)price / 60, (float)temperature, random));
            Waits(
                plan,
                affected[pattern],
                pattern,
                Vector512.Create((float)plan[pattern]),
                Vector512.Create((float)plan[rules.Count + pattern])
            );
        }
        return plan;
    }

    /// <summary>When the train that a group is on set out: the first trains, then one row a change.</summary>
    private ref Vector512<float> Row(int row) => ref Unsafe.Add(ref trains.First, row);

    /// <summary>
    /// Fills the rows of <see cref="candidates"/> with departures, headways and costs, and returns how many there are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Weigh(int[] plan, int pattern, float pricePerSecond, float temperature, RandomStream random)
    {
        int[] departures = rules.Values[pattern];
        int[] headways = rules.Values[rules.Count + pattern];
        var count = Math.Min(MostCandidates, departures.Length * headways.Length);
        Span<float> departure = candidates.Row(0);
        Span<float> headway = candidates.Row(1);
        Span<float> cost = candidates.Row(2);
        if (count < MostCandidates)
        {
            for (int h = 0, k = 0; h < headways.Length; h++)
            {
                foreach (var time in departures)
                {
                    departure[k] = time;
                    headway[k++] = headways[h];
                }
            }
        }
        else
        {
            for (var k = 0; k < count; k++)
            {
                departure[k] = random.Pick(departures);
                headway[k] = k % 2 == 0 ? plan[rules.Count + pattern] : random.Pick(headways);
            }
            departure[0] = plan[pattern];
        }

        for (var k = 0; k < count; k += Vector512<float>.Count)
        {
            var first = Vector512.Create<float>(departure[k..]);
            var every = Vector512.Create<float>(headway[k..]);
            var deviation =
                Vector512.Abs(first - Vector512.Create((float)rules.Today[pattern]))
                + Vector512.Abs(every - Vector512.Create((float)rules.Today[rules.Count + pattern]));
            var noise = Vector512.Create(Noise, random.Below(NoiseLength - Vector512<float>.Count));
            (
                Waits(plan, affected[pattern], pattern, first, every) + deviation * pricePerSecond - noise * temperature
            ).CopyTo(cost[k..]);
        }
        return count;
    }

    /// <summary>Takes the cheapest candidate that keeps clear of the other patterns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int[] plan, int pattern, int count)
    {
        var before = (plan[pattern], plan[rules.Count + pattern]);
        var cost = candidates.Row(2)[..count];
        for (var tried = 0; tried < count; tried++)
        {
            var best = 0;
            var least = cost[0];
            for (var k = 1; k < cost.Length; k++)
            {
                if (cost[k] < least)
                {
                    best = k;
                    least = cost[k];
                }
            }
            plan[pattern] = (int)candidates.Row(0)[best];
            plan[rules.Count + pattern] = (int)candidates.Row(1)[best];
            cost[best] = float.MaxValue;
            if (rules.IsClear(plan, pattern))
                return;
        }
        (plan[pattern], plan[rules.Count + pattern]) = before;
    }

    /// <summary>
    /// Passenger minutes of waiting at some changes, with one pattern's departure and headway differing by lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<float> Waits(
        int[] plan,
        List<int> changes,
        int varied,
        Vector512<float> variedFirst,
        Vector512<float> variedHeadway
    )
    {
        if (varied >= 0)
            Row(varied) = variedFirst;
        var total = Vector512<float>.Zero;
        var perVaried = Vector512<float>.One / variedHeadway;
        var count = rules.Count;
        ref var rows = ref trains.First;
        foreach (var change in CollectionsMarshal.AsSpan(changes))
        {
            var (parent, onto, lead, weight) = terms[change];
            float seconds = plan[count + onto];
            var headway = onto == varied ? variedHeadway : Vector512.Create(seconds);
            var perHeadway = onto == varied ? perVaried : Vector512.Create(1 / seconds);
            var ready = Unsafe.Add(ref rows, parent) + Vector512.Create(lead);
            var first = Unsafe.Add(ref rows, onto);
            var missed = Vector512.MaxNative(
                Vector512.Ceiling((ready - first - Vector512.Create(0.5f)) * perHeadway),
                Vector512<float>.Zero
            );
            total += ((Unsafe.Add(ref rows, count + change) = first + missed * headway) - ready) * weight;
        }
        return total;
    }

    /// <param name="Weight">Minutes of all its passengers for each second of waiting.</param>
    private readonly record struct Term(int ParentRow, int Onto, float Lead, float Weight);
}
