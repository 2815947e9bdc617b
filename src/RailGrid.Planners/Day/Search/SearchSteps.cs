using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day, and how it is to be priced.</summary>
/// <param name="Routed">The plan whose passengers' routes price it.</param>
internal sealed record PricedDay(Packed<int> Genes, Packed<int> Routed, Prices Prices, Leniency Leniency);

/// <param name="Stream">It starts the walk's random numbers.</param>
internal sealed record WalkOrder(PricedDay Day, DayPart Part, int Steps, long Stream);

/// <summary>A whole day as the search prices it.</summary>
internal sealed record Reading(double Cost, double Minutes, double Faults, double Roughness, int Trains)
{
    public double ServiceFaults { get; init; }

    public double TrainsetFaults { get; init; }
    public double StubbornFaults { get; init; }

    public int Changes { get; init; }

    public int Trainsets { get; init; }

    public double TrainsetCost { get; init; }

    public static Reading Of(Draft draft)
    {
        var total = draft.Total();
        return new(total.Cost, total.Seconds / 60, total.Faults, total.Roughness, Math.Max(1, draft.Movable.Count))
        {
            ServiceFaults = total.Faults > 0 ? draft.Pricing.ServiceFaults() : 0,
            StubbornFaults = total.Faults > 0 ? draft.Pricing.StubbornFaults() : 0,
            TrainsetFaults = draft.Pricing.Trainsets.Total().Faults,
            Changes = total.Changes,
            Trainsets = draft.Pricing.Trainsets.Termini.Sum(terminus => terminus.Kept.Sets),
            TrainsetCost = draft.Pricing.Trainsets.Total().Cost,
        };
    }

    /// <summary>Rounded, so that equal plans tie whatever the order of their sums.</summary>
    /// <param name="unseen">The passenger minutes that the judge finds and the prices leave out.</param>
    public Fitness Objectives(double unseen) =>
        new(Math.Round(Cost, 5), Math.Round(Minutes + unseen, 3), Faults + Math.Max(0, Roughness));
}

/// <summary>What the judge finds with every train on time, on the mean of a timetable's days.</summary>
internal sealed record OnPaper(double Minutes, double Unserved);

/// <param name="Seeds">For the first epoch.</param>
internal sealed record IslandOrder(
    EpochOrder Epoch,
    PricedDay Leader,
    double Unseen,
    double[] Weights,
    Packed<int>[] Seeds
);

/// <summary>The units of a search, and the routings that they share on one silo.</summary>
internal sealed class SearchSteps
{
    /// <summary>Mending may take this many steps a train. It needs far fewer, unless it cannot be done.</summary>
    public const int MendingSteps = 15;

    /// <summary>And this many besides, since a small day's faults are no easier than a large one's.</summary>
    private const int LeastMendingSteps = 150_000;

    private const int SpareMendingCut = 5;

    private readonly DayProblem problem;
    private readonly RoutingCache routings;

    public SearchSteps(DayProblem problem)
    {
        this.problem = problem;
        routings = new RoutingCache(problem);
        Start = new("start", (_, _) => Packed.Of(new DayStart(problem).Usual()));
        Read = new("read", (day, _) => Reading.Of(DraftOf(day, DayPart.Whole)));
        Judge = new("judge", (genes, _) => JudgeOnPaper(genes.ToArray()));
        Walk = new("walk", (order, stop) => Anneal(order, isMending: false, stop));
        Mend = new("mend", (order, stop) => Anneal(order, isMending: true, stop));
        Home = new("home", (order, stop) => Homing.Run(problem, order, stop));
        Evolve = new("evolve", (order, stop) =>
            new Island(new DayBreeder(problem, order, stop), order.Epoch, cache: null, stop).Evolve()
        );
    }

    public Step<bool, Packed<int>> Start { get; }

    public Step<PricedDay, Reading> Read { get; }

    public Step<Packed<int>, OnPaper> Judge { get; }

    /// <summary>Returns the part's trains.</summary>
    public Step<WalkOrder, Packed<int>> Walk { get; }

    public Step<WalkOrder, Packed<int>> Mend { get; }

    public Step<HomingOrder, Approach> Home { get; }

    public Step<IslandOrder, EpochResult> Evolve { get; }

    public IEnumerable<IStep> All => [Start, Read, Judge, Walk, Mend, Home, Evolve];

    public Routing RoutingOf(Packed<int> genes) => routings.Of(genes);

    public Draft DraftOf(PricedDay day, DayPart part) =>
        new(problem.Rules, routings.Of(day.Routed), part, day.Genes.ToArray(), day.Leniency);

    /// <param name="isSpare">The front can do without it.</param>
    /// <param name="reroutes">It is priced by its own passengers' routes, and their losses.</param>
    public int[] Mended(PricedDay day, bool isSpare, bool reroutes, long stream, CancellationToken stop)
    {
        var routing = reroutes ? routings.WatchingAll(day.Genes) : routings.Of(day.Routed);
        var draft = new Draft(problem.Rules, routing, DayPart.Whole, day.Genes.ToArray(), day.Leniency);
        var steps = (MendingSteps * draft.Movable.Count + LeastMendingSteps) / (isSpare ? SpareMendingCut : 1);
        new Annealer(draft).Mend(steps, day.Prices, new RandomStream(stream), stop);
        return draft.Genes();
    }

    private Packed<int> Anneal(WalkOrder order, bool isMending, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        var draft = DraftOf(order.Day, order.Part);
        var random = new RandomStream(order.Stream);
        if (isMending)
            new Annealer(draft).Mend(order.Steps, order.Day.Prices, random, stop);
        else
            new Annealer(draft).Walk(order.Steps, order.Day.Prices, random, stop);
        return Packed.Of(draft.Genes());
    }

    private OnPaper JudgeOnPaper(int[] genes)
    {
        var trips = problem.Rules.Trips(genes);
        var loadings = Array.ConvertAll(problem.Days, day => day.Model.Load(trips));
        return new OnPaper(loadings.Average(day => day.PassengerMinutes), loadings.Average(day => day.Unserved));
    }
}
