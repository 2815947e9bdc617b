using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>What a periodic timetable comes to.</summary>
/// <param name="TravelTime">Of all passengers, in steps.</param>
/// <param name="Trainsets">0 where the model has none.</param>
internal readonly record struct Score(double TravelTime, double Trainsets, int Faults);

/// <summary>What a walk weighs a timetable by, in passengers' time.</summary>
/// <param name="Scale">As <see cref="PeriodicStart.Scale"/>.</param>
/// <param name="Trainset">In scales.</param>
internal sealed record PeriodicPrices(double Scale, double Trainset)
{
    /// <summary>In scales: far more than any move can gain.</summary>
    private const double FaultPrice = 2000;

    internal double Fault => FaultPrice * Scale;

    public double Of(Score score) => score.TravelTime + Trainset * Scale * score.Trainsets + Fault * score.Faults;
}

/// <summary>A timetable being edited, with its passengers' routes. One a thread.</summary>
internal sealed class PeriodicDraft
{
    /// <summary>Of looking at one activity, in about nanoseconds.</summary>
    private const int WorkOfAnActivity = 3;

    private readonly PeriodicModel model;
    private readonly Router router;
    private readonly Tracer tracer;
    private readonly IBoarding boarding;
    private readonly Termini? termini;
    private readonly Selection selection;
    private readonly int[] keptTimes;
    private readonly Ties keptTies;
    private long work;

    public PeriodicDraft(PeriodicModel model)
    {
        this.model = model;
        var groups = model.Groups;
        router = new Router(model.Graph);
        tracer = new Tracer(model.Graph);
        boarding = model.NewBoarding();
        termini = model.NewTermini();
        Weights = new Weights(groups.Links.Length);
        Ties = new Ties(groups);
        keptTies = new Ties(groups);
        selection = new Selection(groups.Count);
        Retimer = new Retimer(groups, model.Chains, Ties, selection);
        Times = new int[groups.Count];
        keptTimes = new int[groups.Count];
    }

    /// <summary>By group.</summary>
    public int[] Times { get; }

    /// <summary>As of the last <see cref="Reweigh"/>.</summary>
    public Weights Weights { get; }

    public Ties Ties { get; }

    /// <summary>
    /// So far, in about nanoseconds. It is counted and not timed, so that a budget of it is repeatable.
    /// </summary>
    public long Work => work + router.Work + tracer.Work + Retimer.Work;

    private Retimer Retimer { get; }

    public Score Load(int[] times, PeriodicPrices prices)
    {
        times.CopyTo(Times, 0);
        Retimer.FaultPrice = (float)prices.Fault;
        var score = Reroute();
        Reweigh(prices);
        Keep();
        return score;
    }

    /// <summary>Shifts what a move chooses, by the weights as they are. Returns whether any time has changed.</summary>
    public bool Make(IPeriodicMove move, Boldness boldness, RandomStream random)
    {
        selection.Clear();
        var hasMoved = move.Select(selection, Times, random) && Retimer.Shift(Times, boldness, random);
        work += 100 * WorkOfAnActivity + 20 * WorkOfAnActivity * selection.Members.Length;
        return hasMoved;
    }

    /// <summary>Lets passengers and trainsets make the best of the present times.</summary>
    public Score Reroute()
    {
        router.Update(Times);
        var turns = termini?.Turn(Times) ?? default;
        work += WorkOfAnActivity * (model.Groups.Limits.Length + model.Graph.Events * model.Graph.Blocks);
        return new Score(
            boarding.TravelTime(router, Times),
            turns.Trainsets,
            model.Groups.Faults(Times) + turns.Faults
        );
    }

    /// <summary>By the routes of the last <see cref="Reroute"/>.</summary>
    public void Reweigh(PeriodicPrices prices)
    {
        Weights.Clear();
        boarding.Weigh(router, tracer, Weights);
        termini?.Weigh(Weights, prices.Trainset * prices.Scale);
        Ties.Take(Weights);
        work += WorkOfAnActivity * Weights.Linear.Length;
    }

    public void Keep()
    {
        router.Keep();
        Times.CopyTo(keptTimes, 0);
        keptTies.Take(Ties);
    }

    public void Undo()
    {
        router.Undo();
        keptTimes.CopyTo(Times, 0);
        Ties.Take(keptTies);
    }
}
