using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>What a duty costs. Searches keep a full one at about 1.</summary>
internal readonly record struct DutyCost(double PerDuty, double PerSecond)
{
    public double Of(int paid) => PerDuty + PerSecond * paid;

    public double Of(IEnumerable<DutyColumn> duties) => duties.Select(duty => duty.Paid).Sum(Of);
}

/// <summary>A legal duty, as a column of the master problem.</summary>
/// <param name="Pieces">In order.</param>
/// <param name="Paid">In seconds.</param>
internal sealed record DutyColumn(int[] Pieces, int Paid);

/// <summary>A call for the duties that gain most at some prices.</summary>
/// <param name="Prices">By piece. <see cref="Taken"/> for one that is not to be driven.</param>
/// <param name="Width">The most labels that a piece keeps. With fewer than there are, some duties are missed.</param>
internal sealed record PricingCall(double[] Prices, DutyCost Cost, int Width)
{
    public const double Taken = double.NegativeInfinity;

    /// <summary>More than usual rules ever leave, so that the best duty is sure to be found.</summary>
    public const int Exact = 400;
}

/// <param name="Duties">For each piece, the one that gains most of those that end with it, if any gains.</param>
/// <param name="IsExact">No label was dropped for lack of room.</param>
/// <param name="Work">In about nanoseconds.</param>
internal sealed record Priced(DutyColumn[] Duties, bool IsExact, long Work);

/// <summary>Finds the duties that gain most, as shortest paths with resources. One a thread.</summary>
internal sealed class Pricer(DutyGraph graph)
{
    // In about nanoseconds.
    private const int WorkOfAnExtension = 12;
    private const int WorkOfAComparison = 2;

    /// <summary>A smaller gain is rounding.</summary>
    private const double LeastGain = 1e-7;

    private readonly CrewRules rules = graph.Rules;
    private readonly Label[][] labels = Array.ConvertAll(graph.Pieces, _ => Array.Empty<Label>());
    private readonly int[] counts = new int[graph.Pieces.Length];
    private readonly double[] bestGains = new double[graph.Pieces.Length];
    private readonly DutyColumn?[] best = new DutyColumn?[graph.Pieces.Length];
    private PricingCall call = null!;

    /// <summary>About what a second that is left to a duty can gain.</summary>
    private double worthOfASecond;
    private bool isExact;
    private long work;

    public Priced Price(PricingCall asked, IEnumerable<Starts> some, CancellationToken stop)
    {
        call = asked;
        worthOfASecond = call.Cost.PerDuty / graph.UsualWork;
        isExact = true;
        work = 0;
        Array.Fill(bestGains, LeastGain);
        Array.Clear(best);
        foreach (var starts in some)
        {
            stop.ThrowIfCancellationRequested();
            Price(starts);
        }
        return new Priced([.. best.OfType<DutyColumn>()], isExact, work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(Starts starts)
    {
        foreach (var (first, rideIn) in starts.Pieces.Zip(starts.RidesIn))
        {
            if (call.Prices[first] == PricingCall.Taken)
                continue;
            if (!Label.Begin(rules, graph.Pieces[first], rideIn, out var label))
                continue;
            label.Gain = call.Prices[first] - call.Cost.Of(label.Paid);
            Offer(first, label);
        }

        // Every way to a piece comes from an earlier one, so its labels are final when its turn comes.
        for (var piece = starts.Pieces[0]; piece < counts.Length; piece++)
        {
            if (counts[piece] == 0)
                continue;
            End(piece, starts.RideHome[graph.Pieces[piece].To]);
            Extend(piece, starts.IsHome);
            counts[piece] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int piece, bool[] isHome)
    {
        var own = labels[piece].AsSpan(0, counts[piece]);
        foreach (ref readonly var onward in graph.Onwards[piece].AsSpan())
        {
            var price = call.Prices[onward.Next];
            if (price == PricingCall.Taken)
                continue;
            ref readonly var next = ref graph.Pieces[onward.Next];
            work += WorkOfAnExtension * (own.Length + 1);
            for (var slot = 0; slot < own.Length; slot++)
            {
                var label = own[slot];
                if (!label.Add(rules, onward.Gap, next, isHome))
                    continue;
                label.Gain += price - call.Cost.PerSecond * (label.Paid - own[slot].Paid);
                label.Before = piece;
                label.Slot = slot;
                Offer(onward.Next, label);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int piece, in Label label)
    {
        var own = labels[piece].AsSpan(0, counts[piece]);
        var count = own.Length;
        work += WorkOfAComparison * count;
        for (var slot = count - 1; slot >= 0; slot--)
        {
            if (own[slot].Covers(label))
                return;
            if (!label.Covers(own[slot]))
                continue;
            count--;
            own[slot] = own[count];
        }

        if (count == call.Width)
        {
            Displace(own, label);
            return;
        }
        if (count == labels[piece].Length)
            Array.Resize(ref labels[piece], 2 * count + 4);
        labels[piece][count] = label;
        counts[piece] = count + 1;
    }

    /// <summary>Of a full list and one more, the least promising is dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Displace(Span<Label> own, in Label label)
    {
        isExact = false;
        var least = label.Gain + worthOfASecond * label.Outlook(rules);
        var worst = -1;
        for (var slot = 0; slot < own.Length; slot++)
        {
            var promise = own[slot].Gain + worthOfASecond * own[slot].Outlook(rules);
            worst = promise < least ? slot : worst;
            least = Math.Min(least, promise);
        }
        if (worst >= 0)
            own[worst] = label;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void End(int piece, int rideHome)
    {
        if (rideHome == CrewRules.Unlimited)
            return;

        var after = rideHome + rules.SignOff;
        var chosen = -1;
        for (var slot = 0; slot < counts[piece]; slot++)
        {
            ref readonly var label = ref labels[piece][slot];
            var gain = label.Gain - call.Cost.PerSecond * after;
            if (gain <= bestGains[piece] || !label.MaySignOffAt(rules, graph.Pieces[piece].End + after))
                continue;
            bestGains[piece] = gain;
            chosen = slot;
        }
        if (chosen >= 0)
            best[piece] = new DutyColumn(PiecesOf(piece, chosen), labels[piece][chosen].Paid + after);
    }

    private int[] PiecesOf(int last, int slot)
    {
        var pieces = new Stack<int>([last]);
        for (var label = labels[last][slot]; label.Before >= 0; label = labels[label.Before][label.Slot])
            pieces.Push(label.Before);
        return [.. pieces];
    }
}
