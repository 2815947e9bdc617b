using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Crews;

/// <summary>A duty of the master problem.</summary>
internal sealed class PooledDuty(DutyColumn duty, double cost)
{
    public DutyColumn Duty => duty;

    public double Cost => cost;

    /// <summary>How much of it the linear solution runs.</summary>
    public double Share { get; set; }

    /// <summary>Its cost, less the prices of its pieces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Loss(double[] prices)
    {
        var loss = cost;
        foreach (var piece in duty.Pieces)
            loss -= prices[piece];
        return loss;
    }
}

/// <summary>The duties that have been found, each once, by their last pieces.</summary>
internal sealed class ColumnPool(int pieces, DutyCost cost)
{
    public List<PooledDuty>[] ByLastPiece { get; } =
    [.. Enumerable.Range(0, pieces).Select(_ => new List<PooledDuty>())];

    public IEnumerable<PooledDuty> All => ByLastPiece.SelectMany(own => own);

    public void Add(DutyColumn duty)
    {
        var alike = ByLastPiece[duty.Pieces[^1]];
        foreach (var known in alike)
        {
            if (known.Duty.Pieces.AsSpan().SequenceEqual(duty.Pieces))
                return;
        }
        alike.Add(new PooledDuty(duty, cost.Of(duty.Paid)));
    }

    /// <summary>A pool of those that have no piece that is taken.</summary>
    public ColumnPool Left(double[] prices)
    {
        var left = new ColumnPool(pieces, cost);
        foreach (var duty in All.Where(duty => double.IsFinite(duty.Loss(prices))))
            left.ByLastPiece[duty.Duty.Pieces[^1]].Add(new PooledDuty(duty.Duty, duty.Cost) { Share = duty.Share });
        return left;
    }

    private void RemoveAll(Predicate<PooledDuty> isUnwanted) =>
        Array.ForEach(ByLastPiece, alike => alike.RemoveAll(isUnwanted));

    /// <summary>Keeps about so many: those that lose least, and any that the solution runs.</summary>
    public void Thin(double[] prices, int most)
    {
        const double Hardly = 0.01;
        double[] losses = [.. All.Select(duty => duty.Loss(prices))];
        if (losses.Length <= most)
            return;
        Array.Sort(losses);
        RemoveAll(duty => duty.Share < Hardly && duty.Loss(prices) >= losses[most]);
    }
}
