using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One line's share of <see cref="RoughnessRule"/>, which limits a mean over all lines.</summary>
internal sealed class Evenness(Board board, double most) : Term(board)
{
    private readonly Board board = board;

    public override string Rule => RoughnessRule.RuleName;

    public override void AddTo(ref Tally tally)
    {
        var times = board.Times;
        for (var train = Math.Max(2, board.First); train <= board.End + 1 && train < times.Length; train++)
        {
            if (Roughness.Step(times[train - 1] - times[train - 2], times[train] - times[train - 1]) is { } step)
                tally.Roughness += step - most;
        }
    }
}
