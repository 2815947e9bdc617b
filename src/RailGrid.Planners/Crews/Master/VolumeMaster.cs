using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Crews;

/// <summary>
/// Prices the pieces of a set partitioning problem by the volume algorithm (Barahona and Anbil, 2000): a subgradient
/// method whose running mean is also a fractional solution. It takes milliseconds where the simplex method takes
/// seconds, and its prices move smoothly, which is what generating columns needs.
/// </summary>
/// <param name="prices">
/// By piece, to start from. <see cref="PricingCall.Taken"/> for one that is out of the problem.
/// </param>
internal sealed class VolumeMaster(ColumnPool pool, double[] prices)
{
    /// <summary>What leaving a piece out costs, and so the most that its price can be: a few duties.</summary>
    public const double Penalty = 3;

    /// <summary>Of an entry in a pass, in about nanoseconds.</summary>
    private const double WorkOfAnEntry = 1.2;

    private const int Passes = 160;

    // The length of a step, as a share of the way to the value that is hoped for.
    private const double LeastBoldness = 0.02;
    private const double MostBoldness = 1;

    /// <summary>Passes without a gain, after which steps get shorter.</summary>
    private const int Patience = 10;

    /// <summary>The weight of a pass in the mean.</summary>
    private const double Newest = 0.03;

    // How far a price may rise in one call. The pool knows only the duties that were good at the old prices.
    private const double WaryReach = 0.01;
    private const double BoldReach = 0.04;

    /// <summary>A piece that lacks more of a driver than this at its ceiling doubles its reach.</summary>
    private const double Neglected = 0.6;

    /// <summary>By piece: how much of it the fractional solution leaves undriven.</summary>
    private readonly double[] lacking = new double[prices.Length];
    private readonly double[] lackingNow = new double[prices.Length];
    private readonly double[] tried = new double[prices.Length];
    private readonly double[] ceilings = [.. prices.Select(_ => double.MaxValue)];
    private readonly double[] before = [.. prices];
    private readonly double[] reaches = new double[prices.Length];
    private readonly List<int> chosen = [];
    private double boldness = 2 * LeastBoldness;

    // The pool laid flat, since it is passed over hundreds of times.
    private PooledDuty[] duties = [];
    private int[] entries = [];
    private int[] ends = [];
    private double[] costs = [];
    private double[] shares = [];

    public double[] Prices => prices;

    /// <summary>No solution from the pool costs less.</summary>
    public double Value { get; private set; }

    /// <summary>So far, in about nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// No solution at all costs less, if these are the duties that gain most for each last piece. A piece ends one duty
    /// at most.
    /// </summary>
    public static double Bound(double[] prices, DutyCost cost, IEnumerable<DutyColumn> best) =>
        prices.Where(price => price != PricingCall.Taken).Sum()
        + best.GroupBy(duty => duty.Pieces[^1])
            .Sum(alike => Math.Min(0, alike.Min(duty => cost.Of(duty.Paid) - duty.Pieces.Sum(piece => prices[piece]))));

    /// <param name="isWary">Prices settle surely, but follow a change of the problem too slowly for a dive.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(bool isWary)
    {
        Flatten();
        Value = Evaluate(prices);
        if (isWary)
            StepBack();
        RaiseCeilings(isWary ? WaryReach : BoldReach);
        boldness = Math.Max(boldness, LeastBoldness);

        // Shares are kept divided by this, so that a pass need not touch those that it does not choose.
        var fading = 1.0;
        var failures = 0;
        for (var pass = 0; pass < Passes; pass++)
        {
            Step();
            var value = Evaluate(tried);
            fading *= 1 - Newest;
            foreach (var duty in chosen)
                shares[duty] += Newest / fading;
            var agreement = Blend();

            failures = value > Value ? 0 : failures + 1;
            if (value > Value && agreement >= 0)
                boldness = Math.Min(MostBoldness, 1.1 * boldness);
            else if (failures > 0 && failures % Patience == 0)
                boldness *= 0.66;
            if (value <= Value)
                continue;
            Value = value;
            tried.CopyTo(prices, 0);
        }

        for (var duty = 0; duty < duties.Length; duty++)
            duties[duty].Share = fading * shares[duty];
        Work += (long)(WorkOfAnEntry * (Passes + 20) * (entries.Length + 3 * duties.Length + 4 * prices.Length));
    }

    /// <summary>
    /// Duties found since may show that the last move went too far. It then keeps the part that was good.
    /// </summary>
    private void StepBack()
    {
        const int MostHalvings = 3;
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            for (var piece = 0; piece < prices.Length; piece++)
                tried[piece] = (prices[piece] + before[piece]) / 2;
            var value = Evaluate(tried);
            if (value <= Value)
                break;
            Value = value;
            tried.CopyTo(prices, 0);
        }
        prices.CopyTo(before, 0);
    }

    private void RaiseCeilings(double reach)
    {
        for (var piece = 0; piece < prices.Length; piece++)
        {
            var isNeglected = prices[piece] >= ceilings[piece] && lacking[piece] > Neglected;
            reaches[piece] = isNeglected ? Math.Min(Penalty, 2 * reaches[piece]) : reach;
            ceilings[piece] = Math.Min(Penalty, prices[piece] + reaches[piece]);
        }
    }

    private void Flatten()
    {
        duties = [.. pool.All];
        costs = Array.ConvertAll(duties, duty => duty.Cost);
        shares = Array.ConvertAll(duties, duty => duty.Share);
        ends = new int[duties.Length];
        entries = new int[duties.Sum(duty => duty.Duty.Pieces.Length)];
        for (var piece = 0; piece < prices.Length; piece++)
            lacking[piece] = prices[piece] == PricingCall.Taken ? 0 : 1;
        var count = 0;
        for (var duty = 0; duty < duties.Length; duty++)
        {
            foreach (var piece in duties[duty].Duty.Pieces)
            {
                entries[count] = piece;
                lacking[piece] -= shares[duty];
                count++;
            }
            ends[duty] = count;
        }
    }

    /// <summary>Raises the prices of the pieces that lack a driver, and lowers those that have several.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step()
    {
        // How far the value is taken to be from its best.
        const double Hope = 0.02;
        double length = 1e-9;
        for (var piece = 0; piece < prices.Length; piece++)
            length += IsHeld(piece) ? 0 : lacking[piece] * lacking[piece];
        var step = boldness * (1 + Hope * Math.Abs(Value)) / length;
        for (var piece = 0; piece < prices.Length; piece++)
            tried[piece] = Math.Min(ceilings[piece], prices[piece] + step * lacking[piece]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHeld(int piece) => prices[piece] >= ceilings[piece] && lacking[piece] > 0;

    /// <summary>Takes the last pass into the mean. Returns how far the two point the same way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Blend()
    {
        double agreement = 0;
        for (var piece = 0; piece < prices.Length; piece++)
        {
            lacking[piece] += Newest * (lackingNow[piece] - lacking[piece]);
            agreement += IsHeld(piece) ? 0 : lacking[piece] * lackingNow[piece];
        }
        return agreement;
    }

    /// <summary>As <see cref="Bound"/>, over the pool. Chooses the duties that make it up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double[] at)
    {
        double value = 0;
        for (var piece = 0; piece < at.Length; piece++)
        {
            value += at[piece] == PricingCall.Taken ? 0 : at[piece];
            lackingNow[piece] = at[piece] == PricingCall.Taken ? 0 : 1;
        }

        chosen.Clear();
        var first = 0;
        var last = -1;
        double least = 0;
        for (var duty = 0; duty < ends.Length; duty++)
        {
            var own = entries.AsSpan(first..ends[duty]);
            first = ends[duty];
            var loss = costs[duty];
            foreach (var piece in own)
                loss -= at[piece];
            if (loss >= 0)
                continue;

            // Those with the same last piece come together, and only the best of them is taken.
            if (own[^1] != last)
            {
                last = own[^1];
                least = 0;
                chosen.Add(duty);
            }
            if (loss >= least)
                continue;
            value += loss - least;
            least = loss;
            chosen[^1] = duty;
        }

        foreach (var duty in chosen)
        {
            foreach (var piece in duties[duty].Duty.Pieces)
                lackingNow[piece]--;
        }
        return value;
    }
}
