namespace RailGrid.Planners.Crews;

/// <summary>A call for pricing, which whoever runs a search answers: on the farm, or inside a unit.</summary>
internal sealed class Question(PricingCall call)
{
    public PricingCall Call => call;

    /// <summary>One for each share of the starts.</summary>
    public List<Priced> Answers { get; } = [];
}

/// <summary>
/// Solves the linear problem over all legal duties, by finding the few that matter. Some duties may be settled, and it
/// is then that of the pieces that they leave.
/// </summary>
internal sealed class ColumnGeneration
{
    private const int DutiesAPiece = 8;

    // The labels that pricing keeps at a piece, as far as it then takes no more than so many times the master's work.
    private const int LeastWidth = 2;
    private const int MostWidth = 32;
    private const int PricingToMaster = 5;

    private readonly DutyCost cost;
    private readonly ColumnPool pool;
    private readonly VolumeMaster master;
    private long pricingWork;
    private int width = LeastWidth;

    private ColumnGeneration(DutyCost cost, ColumnPool pool, double[] prices, DutyColumn[] settled)
    {
        this.cost = cost;
        this.pool = pool;
        master = new VolumeMaster(pool, prices);
        Settled = settled;
        Open = prices.Count(price => price != PricingCall.Taken);
    }

    public DutyColumn[] Settled { get; }

    /// <summary>How many pieces they leave.</summary>
    public int Open { get; }

    public double[] Prices => master.Prices;

    /// <summary>
    /// About what the best roster with the settled duties would cost, if it could run parts of duties.
    /// </summary>
    public double Value => cost.Of(Settled) + master.Value;

    public IEnumerable<PooledDuty> Duties => pool.All;

    /// <summary>No roster of the open pieces costs less. 0 until it has been proved.</summary>
    public double Bound { get; private set; }

    /// <summary>So far, in about nanoseconds.</summary>
    public long Work => pricingWork + master.Work;

    /// <param name="known">Duties to start from.</param>
    /// <param name="prices">Null if none are known.</param>
    public static ColumnGeneration Begin(
        DutyGraph graph,
        DutyCost cost,
        IEnumerable<DutyColumn> known,
        double[]? prices
    )
    {
        // Somewhat more than a piece's share of a full duty, so that the first duties gain.
        const double Generosity = 1.1;
        var pool = new ColumnPool(graph.Pieces.Length, cost);
        foreach (var duty in known)
            pool.Add(duty);
        var ofASecond = Generosity * cost.Of(graph.UsualDuty) / graph.UsualWork;
        prices ??= Array.ConvertAll(graph.Pieces, piece => Math.Min(1, ofASecond * piece.Seconds));
        return new ColumnGeneration(cost, pool, prices, []);
    }

    public bool IsOpen(int piece) => Prices[piece] != PricingCall.Taken;

    /// <summary>The problem that is left by the first so many of some duties that have no piece in common.</summary>
    public ColumnGeneration Settle(IEnumerable<DutyColumn> duties, int count)
    {
        double[] prices = [.. Prices];
        var settled = new List<DutyColumn>();
        foreach (
            var duty in duties.Where(duty => duty.Pieces.All(piece => prices[piece] != PricingCall.Taken)).Take(count)
        )
        {
            settled.Add(duty);
            Array.ForEach(duty.Pieces, piece => prices[piece] = PricingCall.Taken);
        }
        var left = new ColumnGeneration(cost, pool.Left(prices), prices, [.. Settled, .. settled]) { width = width };
        left.master.Improve(isWary: false);
        return left;
    }

    /// <param name="isExact">Whether it looks at every duty, and so proves a bound.</param>
    public Question Ask(bool isExact = false) =>
        new(new PricingCall([.. Prices], cost, isExact ? PricingCall.Exact : width));

    /// <summary>Takes the duties that were found, and finds new prices with them.</summary>
    public void Take(Question question)
    {
        var found = question.Answers.SelectMany(answer => answer.Duties).ToList();
        if (question.Answers.TrueForAll(answer => answer.IsExact))
            Bound = Math.Max(Bound, VolumeMaster.Bound(question.Call.Prices, cost, found));
        found.ForEach(pool.Add);
        var before = master.Work;
        master.Improve(isWary: Settled.Length == 0);
        pool.Thin(Prices, DutiesAPiece * Open);

        var spent = question.Answers.Sum(answer => answer.Work);
        pricingWork += spent;
        width = Math.Clamp(width + (spent < PricingToMaster * (master.Work - before) ? 2 : -1), LeastWidth, MostWidth);
    }
}
