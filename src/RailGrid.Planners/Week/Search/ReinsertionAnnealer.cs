using RailGrid.Search;

namespace RailGrid.Planners.Weekly;

/// <summary>One unit of annealing. Temperatures are in the unit of <see cref="PenaltyRates"/>.</summary>
/// <param name="Unit">With the seed and <paramref name="Stream"/>, it picks the random stream.</param>
internal sealed record AnnealOrder(
    int Corridor,
    PenaltyRates[] Rates,
    int[] Times,
    int Moves,
    double Hot,
    double Cold,
    int Seed,
    int Unit,
    int Stream
);

/// <summary>The timetable at which a unit of annealing ended, and the cheapest that it passed.</summary>
internal sealed record AnnealResult(int[] Last, int[] Best);

/// <summary>
/// Simulated annealing whose move aims one train at a new departure, takes it out with those in its way there, and
/// inserts them all again.
/// </summary>
internal sealed class ReinsertionAnnealer
{
    /// <summary>The share of moves whose train is the costliest of itself and some random rivals.</summary>
    private const double CostlyShare = 0.3;
    private const int Rivals = 8;

    /// <summary>
    /// The shares of aims at a slot, near the present departure, and in any period. Each is tried in turn.
    /// </summary>
    private const double SlotShare = 0.5;
    private const double NearbyShare = 0.5;
    private const double AnyPeriodShare = 0.15;
    private const int NearbyMinutes = 4;

    /// <summary>How often the aim is taken to the step. Otherwise it has a margin of some minutes.</summary>
    private const double ExactShare = 0.5;
    private const int MarginMinutes = 3;

    /// <summary>The shares of moves that take out no other train, and that may take out periodic ones.</summary>
    private const double AloneShare = 0.15;
    private const double WithPeriodicShare = 0.15;

    /// <summary>The shares of moves that put dear trains back sooner, and the aimed train first of all.</summary>
    private const double DearestFirstShare = 0.8;
    private const double AimedFirstShare = 0.75;

    /// <summary>Mandatory trains tend to go back sooner, since a move that leaves a slot open is lost.</summary>
    private const int MandatoryPriority = 4;

    private readonly Corridor corridor;
    private readonly PenaltyRates[] rates;
    private readonly RandomStream random;

    /// <summary>The timetable as last accepted. Between moves, <see cref="trial"/> equals it.</summary>
    private readonly int[] current;
    private readonly PartialTimetable trial;
    private long cost;

    /// <summary>The trains that the present move takes out.</summary>
    private readonly List<int> removed = [];
    private readonly double[] priority;

    // Made once, so that a move allocates nothing.
    private readonly Comparison<int> highestPriorityFirst;
    private readonly Predicate<int> isPeriodic;

    private ReinsertionAnnealer(Corridor corridor, AnnealOrder order)
    {
        this.corridor = corridor;
        rates = order.Rates;
        random = new RandomStream(order.Seed, order.Unit, order.Stream);
        current = [.. order.Times];
        trial = new PartialTimetable(corridor, rates, current, random);
        cost = PenaltyRates.Total(corridor, rates, current);
        priority = new double[rates.Length];
        highestPriorityFirst = (a, b) => priority[a] != priority[b] ? priority[b].CompareTo(priority[a]) : a - b;
        isPeriodic = train => corridor.Planned(train).IsPeriodic;
    }

    public static AnnealResult Run(Corridor corridor, AnnealOrder order, CancellationToken stop)
    {
        var annealer = new ReinsertionAnnealer(corridor, order);
        var best = order.Times.ToArray();
        var leastCost = annealer.cost;
        var temperature = order.Hot;
        var cooling = Math.Pow(order.Cold / order.Hot, 1.0 / order.Moves);
        for (var move = 0; move < order.Moves && leastCost > 0 && !stop.IsCancellationRequested; move++)
        {
            temperature *= cooling;
            annealer.Move(temperature);
            if (annealer.cost < leastCost)
            {
                leastCost = annealer.cost;
                annealer.current.CopyTo(best, 0);
            }
        }
        return new AnnealResult(annealer.current, best);
    }

    private void Move(double temperature)
    {
        var train = PickTrain();
        var aim = PickDeparture(train);
        ListRemoved(train, aim);
        var goesFirst = SortRemoved(train);

        // The threshold is drawn first, so that a move is given up as soon as it has cost too much.
        var allowed = cost - (long)(temperature * Math.Log(1 - random.Fraction()));
        var total = cost;
        foreach (var other in removed)
        {
            total -= trial.Cost(other);
            trial.Remove(other);
        }
        foreach (var other in removed)
        {
            var isAimed = goesFirst && other == train;
            Reinsert(other, isAimed ? aim : null, ceiling: allowed - total);
            total += trial.Cost(other);
            if (total > allowed)
                break;
        }

        if (total <= allowed && corridor.FillsSlots(trial.Times))
        {
            CopyRemoved(from: trial.Times, to: current);
            cost = total;
        }
        else
        {
            CopyRemoved(from: current, to: trial.Times);
        }
    }

    private int PickTrain()
    {
        var train = random.Below(rates.Length);
        if (!random.Chance(CostlyShare))
            return train;
        for (var drawn = 0; drawn < Rivals; drawn++)
        {
            var rival = random.Below(rates.Length);
            if (trial.Cost(rival) > trial.Cost(train))
                train = rival;
        }
        return train;
    }

    /// <summary>A new departure: in a mandatory slot, near the present one, or anywhere.</summary>
    private int PickDeparture(int train)
    {
        var path = corridor.Paths[train];
        if (path.Train.Mandatory && corridor.Slots.Length > 0 && random.Chance(SlotShare))
        {
            var slot = random.Pick(corridor.Slots);
            if (slot.StepFor(train) is { } step)
                return step;
        }
        if (path.Runs(current) && random.Chance(NearbyShare))
        {
            var change = random.Sign() * random.Between(1, corridor.StepsIn(NearbyMinutes));
            return Math.Clamp(path.Departure(current) + change, path.AnyPeriod.First, path.AnyPeriod.Last);
        }
        var steps = random.Chance(AnyPeriodShare) ? path.AnyPeriod : path.OwnPeriod;
        return random.Between(steps.First, steps.Last);
    }

    private void ListRemoved(int train, int aim)
    {
        removed.Clear();
        var margin = random.Chance(ExactShare) ? 0 : random.Between(0, corridor.StepsIn(MarginMinutes));
        if (!random.Chance(AloneShare))
        {
            var choice = corridor.Paths[train].ChoiceAt(aim);
            corridor.Obstacles.AddTrainsInTheWay(train, choice, StepRange.Around(aim, margin), current, removed);
        }
        if (!random.Chance(WithPeriodicShare))
            removed.RemoveAll(isPeriodic);
        removed.Add(train);
    }

    /// <summary>Draws the order in which the trains go back. Returns whether the aimed one was put first.</summary>
    private bool SortRemoved(int aimed)
    {
        var isDearestFirst = random.Chance(DearestFirstShare);
        foreach (var train in removed)
        {
            var worth = isDearestFirst ? rates[train].Cancel : 1;
            var urgency = corridor.Planned(train).Mandatory ? MandatoryPriority : 1;
            priority[train] = random.Fraction() * worth * urgency;
        }
        var goesFirst = random.Chance(AimedFirstShare);
        if (goesFirst)
            priority[aimed] = double.MaxValue;
        removed.Sort(highestPriorityFirst);
        return goesFirst;
    }

    /// <summary>At its aim if it has one, or else in an open slot. Failing that, wherever it is cheapest.</summary>
    private void Reinsert(int train, int? aim, long ceiling)
    {
        if (aim is { } step)
        {
            var margin = random.Chance(ExactShare) ? 0 : corridor.StepsIn(MarginMinutes);
            if (trial.TryInsert(train, StepRange.Around(step, margin), ceiling))
                return;
        }
        else if (trial.TryFillSlot(train, shifted: false) || trial.TryFillSlot(train, shifted: true))
        {
            return;
        }
        trial.TryInsert(train, corridor.Paths[train].AnyPeriod, ceiling);
    }

    private void CopyRemoved(int[] from, int[] to)
    {
        foreach (var train in removed)
            corridor.Paths[train].Copy(from, to);
    }
}
