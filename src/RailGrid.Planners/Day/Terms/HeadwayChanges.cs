using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="RegularHeadwayRule"/>.</summary>
internal sealed class HeadwayChanges(Board board, int most) : RuleTerm(board)
{
    /// <summary>A change too many counts like the least of conflicts.</summary>
    private const double FaultOfAChange = 0.3;

    public override string Rule => RegularHeadwayRule.RuleName;

    protected override double Faults() => FaultOfAChange * Math.Max(0, RegularHeadwayRule.Changes(Board.Times) - most);
}
