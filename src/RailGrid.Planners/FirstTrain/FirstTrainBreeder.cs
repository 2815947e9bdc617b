using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Evolution's moves on first departures and headways, and the annealing that does most of the work.</summary>
/// <param name="routes">The changes that passengers make under a plan.</param>
internal sealed class FirstTrainBreeder(
    OpeningRules rules,
    Func<int[], double> passengerMinutes,
    Func<int[], RouteChange[]> routes
) : IBreeder
{
    private const int Sweeps = 80;
    private const int SweepsPerRouting = 8;
    private const int Prices = 6;
    private const int DescentPerGene = 5;
    private const int MostRepairs = 6;

    /// <summary>
    /// The first temperature, as a share of what one step of the grid costs one pattern's passengers.
    /// </summary>
    private const double Heat = 0.35;
    private readonly HeatBath bath = new(rules);
    private readonly int count = rules.Count;
    private readonly bool sharesTrack = rules.SharesTrack;
    private readonly int[] free =
    [
        .. Enumerable.Range(0, rules.Values.Length).Where(gene => rules.Values[gene].Length > 1),
    ];

    private enum Move
    {
        Nudge,
        Leap,
        TowardsToday,
        Trade,
        ShiftTwo,
        Retime,
        CommonHeadway,
    }

    public (int Crossovers, int Mutations) Operators =>
        (1, sharesTrack ? (int)Move.CommonHeadway + 1 : (int)Move.CommonHeadway);

    /// <summary>A plan with clashes loses to any without, so its passengers are not worth counting.</summary>
    public Fitness Evaluate(int[] genes) =>
        rules.Clashes(genes) is > 0 and var clashes
            ? new(rules.DeviationMinutes(genes), 0, clashes)
            : new(rules.DeviationMinutes(genes), Math.Round(passengerMinutes(genes), 6));

    /// <summary>
    /// Today; then, on shared track, today with one headway for all, which always fits best; then today changed more
    /// and more.
    /// </summary>
    public IEnumerable<int[]> Seeds(Island island)
    {
        int[] today = [.. rules.Today.Select((seconds, gene) => rules.Nearest(gene, seconds))];
        yield return Repair([.. today], island.Random);
        for (var seed = 1; ; seed++)
        {
            var plan = today.ToArray();
            var share = (double)seed / island.Order.Options.Population;
            foreach (var gene in free.Where(_ => island.Random.Chance(share)))
                plan[gene] = island.Random.Pick(rules.Values[gene]);
            if (sharesTrack && seed % 2 == 1)
            {
                var headway = seed == 1 ? rules.Values[count][^1] : island.Random.Pick(rules.Values[count]);
                plan = rules.AtOneHeadway(headway) ?? plan;
            }
            yield return Repair(plan, island.Random);
        }
    }

    /// <summary>A pattern's departure and headway suit each other, so they are inherited together.</summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var child = mother.ToArray();
        for (var pattern = 0; pattern < count; pattern++)
        {
            if (random.Chance(0.5))
            {
                child[pattern] = father[pattern];
                child[count + pattern] = father[count + pattern];
            }
        }
        return child;
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var plan = genes.AsSpan().ToArray();
        var gene = random.Pick(free);
        var other = random.Pick(free);
        var sign = random.Sign();
        var pattern = gene % count;
        switch ((Move)kind)
        {
            case Move.Nudge:
                Step(plan, gene, sign);
                break;
            case Move.Leap:
                plan[gene] = random.Pick(rules.Values[gene]);
                break;
            case Move.TowardsToday:
                plan[gene] = rules.Nearest(
                    gene,
                    rules.Today[gene] + (int)((plan[gene] - rules.Today[gene]) * random.Fraction())
                );
                break;
            case Move.Trade:
                Step(plan, gene, sign);
                Step(plan, other, Math.Sign(rules.Today[other] - plan[other]));
                break;
            case Move.ShiftTwo:
                Step(plan, pattern, sign);
                Step(plan, other % count, sign);
                break;
            case Move.Retime:
                Step(plan, count + pattern, sign);
                Step(plan, pattern, random.Between(-3, 3));
                break;
            default:
                Step(plan, count + pattern, sign * random.Between(1, 3));
                foreach (var sharer in Sharing(pattern))
                    plan[count + sharer] = rules.Nearest(count + sharer, plan[count + pattern]);
                break;
        }
        return sharesTrack ? Repair(plan, random, pattern) : plan;
    }

    /// <summary>
    /// Good plans differ in several first trains at once, too many for single moves to cross. So a point of the front
    /// is melted and cooled again, at the front's own price of deviation there, and the outcome is followed to other
    /// prices.
    /// </summary>
    public void Improve(Island island)
    {
        var random = island.Random;
        if (island.Archive.Members.Count == 0)
            return;
        var (start, price) = PointOfFront(island);
        var annealed = Anneal(island, start, price);
        foreach (var factor in new[] { 0.7, 1.4 })
        {
            var plan = annealed;
            for (var step = 1; step <= Prices && island.Remaining > 0; step++)
                plan = island.Score(bath.Sweep(plan.Genes, price * Math.Pow(factor, step), 0, random));
        }
        island.Adopt(Descend(island, annealed, price));
        (start, price) = PointOfFront(island);
        island.Adopt(Descend(island, start, price));
    }

    private static (Individual Point, double Price) PointOfFront(Island island)
    {
        var front = island.Archive.Members;
        var at = island.Random.Below(front.Count);
        var reach = Math.Max(1, front.Count / 12);
        var left = front[Math.Max(0, at - reach)].Fitness;
        var right = front[Math.Min(front.Count - 1, at + reach)].Fitness;
        return (
            front[at],
            right.First > left.First
                ? (left.Second - right.Second) / (right.First - left.First) * (0.7 + 0.6 * island.Random.Fraction())
                : 0
        );
    }

    private Individual Anneal(Island island, Individual plan, double price)
    {
        var heat = Heat * (0.5 + island.Random.Fraction()) * rules.Step / 60;
        for (var sweep = 0; sweep < Sweeps && island.Remaining > 0; sweep++)
        {
            if (sweep % SweepsPerRouting == 0)
                bath.Hold(routes(plan.Genes));
            var temperature = sweep + 2 >= Sweeps ? 0 : heat * bath.PassengersPerPattern * (1 - 0.9 * sweep / Sweeps);
            plan = island.Score(bath.Sweep(plan.Genes, price, temperature, island.Random));
        }
        return plan;
    }

    /// <summary>With the exact kernel, which sees the gains from passengers changing their routes.</summary>
    private Individual Descend(Island island, Individual plan, double price)
    {
        for (var steps = DescentPerGene * free.Length; steps > 0 && island.Remaining > 0; steps--)
        {
            var next = island.Score(Mutate(island.Random.Below(Operators.Mutations), plan.Genes, island.Random));
            if (
                next.Fitness.Violation == 0
                && next.Fitness.Second + price * next.Fitness.First <= plan.Fitness.Second + price * plan.Fitness.First
            )
            {
                plan = next;
            }
        }
        return plan;
    }

    private void Step(int[] plan, int gene, int steps) =>
        plan[gene] = rules.Values[gene][
            Math.Clamp(Array.BinarySearch(rules.Values[gene], plan[gene]) + steps, 0, rules.Values[gene].Length - 1)
        ];

    /// <summary>The pattern and all that share track with it, directly or through others.</summary>
    private List<int> Sharing(int pattern)
    {
        List<int> group = [pattern];
        for (var next = 0; next < group.Count; next++)
        {
            group.AddRange(
                Enumerable
                    .Range(0, count)
                    .Where(other => rules.ShareTrack(group[next], other) && !group.Contains(other))
                    .ToList()
            );
        }
        return group;
    }

    /// <summary>
    /// Moves clashing first trains, other than <paramref name="kept"/>, to the nearest time that is clear. Not always a
    /// success.
    /// </summary>
    private int[] Repair(int[] plan, RandomStream random, int kept = -1)
    {
        if (rules.Clashes(plan) == 0)
            return plan;
        var placed = new List<int>();
        var failures = 0;
        foreach (var pattern in random.Shuffled(Enumerable.Range(0, count)).OrderBy(pattern => pattern != kept))
        {
            var wanted = plan[pattern];
            placed.Add(pattern);
            bool IsClearAt(int time)
            {
                plan[pattern] = time;
                return !placed.Exists(other => rules.Clash(plan, pattern, other));
            }
            if (IsClearAt(wanted) || rules.Values[pattern].OrderBy(time => Math.Abs(time - wanted)).Any(IsClearAt))
                continue;
            plan[pattern] = wanted;
            if (++failures == MostRepairs)
                break;
        }
        return plan;
    }
}
