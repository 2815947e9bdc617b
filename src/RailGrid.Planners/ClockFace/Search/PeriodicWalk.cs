using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>A timetable that a walk has passed.</summary>
/// <param name="Times">By group.</param>
internal sealed record Timed(int[] Times, Score Score);

/// <param name="Temperature">In scales: about how much worse a step may make the timetable.</param>
/// <param name="Work">It ends after that much of <see cref="PeriodicDraft.Work"/>, if not after its steps.</param>
internal sealed record PeriodicOrder(
    int[] Times,
    PeriodicPrices Prices,
    double Temperature,
    int Steps,
    long Work,
    long Stream
);

/// <param name="Best">The quickest without a fault, for each number of trainsets.</param>
internal sealed record Walked(Timed Last, Timed[] Best, int Steps);

/// <summary>
/// Annealing from one local optimum to another. Weights alone would hold every line to the passengers that it has now,
/// so a step kicks some trains to other times, lets passengers reroute, lets the other lines answer to that, and only
/// then is judged.
/// </summary>
internal sealed class PeriodicWalk
{
    /// <summary>The others are small shifts, which are judged as they are.</summary>
    private const double KickChance = 0.8;

    // A kick's noise, in scales. The least finds a line's next best time, and the most any time at all.
    private const double GentlestKick = 3;
    private const double HardestKick = 60;

    /// <summary>
    /// A kick that loses more scales than this is hardly ever made up for, and is not worth answering.
    /// </summary>
    private const double HopelessLoss = 10;

    /// <summary>After a kick, for each line.</summary>
    private const double Answers = 0.4;

    private const double NoiseOfAShift = 3;

    private readonly PeriodicDraft draft;
    private readonly PeriodicPrices prices;
    private readonly RandomStream random;
    private readonly int lines;

    /// <summary>Each as often as it is to be tried.</summary>
    private readonly IPeriodicMove[] moves;

    public PeriodicWalk(PeriodicModel model, PeriodicDraft draft, PeriodicPrices prices, RandomStream random)
    {
        this.draft = draft;
        this.prices = prices;
        this.random = random;
        lines = model.Chains.Lines.Length;
        moves =
        [
            .. Enumerable.Repeat(new RetimeLine(model.Chains), 6),
            .. Enumerable.Repeat(new ShiftCut(model.Groups, draft.Ties, prices.Scale), 3),
            new ShiftLines(model.Groups, model.Chains, draft.Ties),
        ];
    }

    public Walked Walk(PeriodicOrder order, CancellationToken stop)
    {
        var best = new BestByFleet();
        var now = draft.Load(order.Times, prices);
        best.Offer(draft.Times, now);
        var until = draft.Work + order.Work;
        var steps = 0;
        for (; steps < order.Steps && draft.Work < until && !stop.IsCancellationRequested; steps++)
        {
            now = Step(now, order.Temperature * prices.Scale);
            best.Offer(draft.Times, now);
        }
        return new Walked(new Timed([.. draft.Times], now), [.. best.All], steps);
    }

    /// <summary>
    /// Moves every line a few times by the weights alone, which is quick and gets rid of most faults.
    /// </summary>
    /// <param name="noise">In scales.</param>
    public Score Stir(double noise)
    {
        for (var move = 0; move < 3 * lines; move++)
            draft.Make(random.Pick(moves), new Boldness((float)(noise * prices.Scale), 0), random);
        return draft.Load(draft.Times, prices);
    }

    private Score Step(Score now, double temperature)
    {
        var isKick = random.Chance(KickChance);
        var boldness = isKick ? Kick() : new Boldness((float)(NoiseOfAShift * temperature), 0);
        if (!draft.Make(random.Pick(moves), boldness, random))
            return now;

        var allowed = prices.Of(now) - temperature * Math.Log(1 - random.Fraction());
        var tried = draft.Reroute();
        if (isKick && prices.Of(tried) <= allowed + HopelessLoss * prices.Scale)
            tried = Answer();
        if (prices.Of(tried) > allowed)
        {
            draft.Undo();
            return now;
        }

        draft.Reweigh(prices);
        draft.Keep();
        return tried;
    }

    private Boldness Kick()
    {
        var noise = GentlestKick * Math.Pow(HardestKick / GentlestKick, random.Fraction());
        return new Boldness((float)(noise * prices.Scale), Least: random.Between(1, 4));
    }

    private Score Answer()
    {
        draft.Reweigh(prices);
        for (var move = 0; move < 2 + Answers * lines; move++)
            draft.Make(random.Pick(moves), Boldness.None, random);
        return draft.Reroute();
    }
}
