namespace RailGrid.Planners.Crews;

/// <summary>Duties that drive no piece twice.</summary>
/// <param name="Undriven">The pieces that they leave.</param>
internal sealed record Roster(DutyColumn[] Duties, int[] Undriven)
{
    /// <summary>Costs that differ by less are the same.</summary>
    public const double Rounding = 1e-6;

    internal long Paid => Duties.Sum(duty => (long)duty.Paid);

    public static Roster Of(IEnumerable<DutyColumn> duties, int pieces)
    {
        DutyColumn[] inOrder = [.. duties.OrderBy(duty => duty.Pieces[0])];
        return new Roster(inOrder, [.. Enumerable.Range(0, pieces).Except(inOrder.SelectMany(duty => duty.Pieces))]);
    }

    public double Cost(DutyCost cost) => cost.Of(Duties) + VolumeMaster.Penalty * Undriven.Length;
}
