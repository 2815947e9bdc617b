using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>One unit of annealing. Temperatures are in the unit of <see cref="Rates"/>.</summary>
internal sealed record AnnealOrder(
    int Corridor,
    Rates[] Rates,
    int[] Times,
    int Moves,
    double Hot,
    double Cold,
    int Seed,
    int Chain,
    int Epoch
);

internal sealed record Annealed(int[] Last, int[] Best);

/// <summary>
/// Simulated annealing whose move takes out a train and those in the way of a new path for it, and inserts them all
/// again.
/// </summary>
internal sealed class Annealer
{
    /// <summary>
    /// The shares of moves that pick a costly train, keep it near where it is, may shift it, and take it out alone.
    /// </summary>
    private const double Costly = 0.3,
        Nearby = 0.5,
        Shifting = 0.15,
        Alone = 0.15;

    /// <summary>
    /// The shares that also take out periodic trains, put the dearest trains back sooner, and put the chosen one back
    /// first.
    /// </summary>
    private const double WithPeriodic = 0.15,
        ByWorth = 0.8,
        ChosenFirst = 0.75;
    private const int Rivals = 8;
    private readonly Corridor corridor;
    private readonly Rates[] rates;
    private readonly RandomStream random;
    private readonly Draft draft;
    private readonly int[] kept;
    private readonly List<int> lifted = [];
    private readonly double[] priority;
    private readonly Comparison<int> byPriority;
    private long cost;

    private Annealer(Corridor corridor, AnnealOrder order)
    {
        this.corridor = corridor;
        rates = order.Rates;
        kept = [.. order.Times];
        random = new RandomStream(order.Seed, order.Chain, order.Epoch);
        draft = new Draft(corridor, rates, [.. kept], random);
        cost = Rates.Total(corridor, rates, kept);
        priority = new double[rates.Length];
        byPriority = (a, b) => (priority[b], a).CompareTo((priority[a], b));
    }

    public static Annealed Run(Corridor corridor, AnnealOrder order, CancellationToken stop)
    {
        var annealer = new Annealer(corridor, order);
        var best = order.Times.ToArray();
        var least = annealer.cost;
        var temperature = order.Hot;
        var cooling = Math.Pow(order.Cold / order.Hot, 1.0 / order.Moves);
        for (var move = 0; move < order.Moves && least > 0 && !stop.IsCancellationRequested; move++)
        {
            annealer.Move(temperature *= cooling);
            if (annealer.cost >= least)
                continue;
            least = annealer.cost;
            annealer.kept.CopyTo(best, 0);
        }
        return new Annealed(annealer.kept, best);
    }

    private void Move(double temperature)
    {
        var train = random.Below(rates.Length);
        if (random.Chance(Costly))
        {
            for (var rival = 0; rival < Rivals; rival++)
            {
                train =
                    random.Below(rates.Length) is var other && draft.Cost(other) > draft.Cost(train) ? other : train;
            }
        }
        var step = Aim(train);
        Lift(train, step);

        // The threshold is drawn first, so that a move is given up as soon as it has cost too much.
        var allowed = cost - (long)(temperature * Math.Log(1 - random.Fraction()));
        var total = cost;
        foreach (var other in lifted)
        {
            total -= draft.Cost(other);
            draft.Remove(other);
        }
        var aimed = priority[train] == double.MaxValue;
        foreach (var other in lifted)
        {
            var placed =
                aimed && other == train
                    ? draft.Insert(train, Window.Around(step, random.Chance(0.5) ? 0 : Minutes(3)), allowed - total)
                    : draft.FillSlot(other, shifting: false) || draft.FillSlot(other, shifting: true);
            if (!placed)
                draft.Insert(other, corridor.Paths[other].Any, allowed - total);
            if ((total += draft.Cost(other)) > allowed)
                break;
        }

        var accepted = total <= allowed && corridor.FillsSlots(draft.Times);
        var (from, to) = accepted ? (draft.Times, kept) : (kept, draft.Times);
        foreach (var other in lifted)
            corridor.Paths[other].Of(from).CopyTo(corridor.Paths[other].Of(to));
        if (accepted)
            cost = total;
    }

    /// <summary>A new departure: in a mandatory slot, near the present one, or anywhere.</summary>
    private int Aim(int train)
    {
        var path = corridor.Paths[train];
        if (path.Train.Mandatory && corridor.Slots.Length > 0 && random.Chance(0.5))
        {
            foreach (var (candidate, step) in random.Pick(corridor.Slots).Candidates)
            {
                if (candidate == train)
                    return step;
            }
        }
        if (path.Runs(kept) && random.Chance(Nearby))
        {
            return Math.Clamp(
                kept[path.FirstLeg] + random.Sign() * random.Between(1, Minutes(4)),
                path.Any.First,
                path.Any.Last
            );
        }
        var window = random.Chance(Shifting) ? path.Any : path.Own;
        return random.Between(window.First, window.Last);
    }

    /// <summary>Lists the trains to take out, in the order in which they go back.</summary>
    private void Lift(int train, int step)
    {
        lifted.Clear();
        var swept = Window.Around(step, random.Chance(0.5) ? 0 : random.Between(0, Minutes(3)));
        if (!random.Chance(Alone))
            corridor.Obstacles.InTheWay(train, draft.WindowOf(train, step), swept, kept, lifted);
        var withPeriodic = random.Chance(WithPeriodic);
        var count = 0;
        for (var i = 0; i < lifted.Count; i++)
        {
            if (withPeriodic || !corridor.Paths[lifted[i]].Train.IsPeriodic)
                lifted[count++] = lifted[i];
        }
        lifted.RemoveRange(count, lifted.Count - count);
        lifted.Add(train);

        var byWorth = random.Chance(ByWorth);
        foreach (var other in lifted)
        {
            priority[other] =
                random.Fraction()
                * (byWorth ? rates[other].Cancel : 1)
                * (corridor.Paths[other].Train.Mandatory ? 4 : 1);
        }
        if (random.Chance(ChosenFirst))
            priority[train] = double.MaxValue;
        lifted.Sort(byPriority);
    }

    private int Minutes(int minutes) => Math.Max(1, 60 * minutes / corridor.Step);
}
