using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="LineServiceRule"/>.</summary>
/// <param name="hours">The length of the period. A line with no train misses by more than one with any.</param>
internal sealed class LineHeadways(Board board, PatternLimits limits, int hours, TrainPool trains) : RuleTerm(board)
{
    public override string Rule => LineServiceRule.RuleName;

    protected override double Faults()
    {
        var times = Board.Times;
        if (times.IsEmpty)
            return limits.IsOptional ? 0 : 2 * Tally.Miss(hours + 1);
        double faults = 0;
        if (Board.First == 0)
            faults += Tally.Miss(times[0] - limits.First);
        if (Board.End == times.Length)
            faults += Tally.Miss(limits.Last - times[^1]);
        for (var next = Math.Max(1, Board.First); next <= Board.End && next < times.Length; next++)
        {
            var gap = times[next] - times[next - 1];
            if (gap > limits.MaxGap)
                faults += Tally.Miss(gap - limits.MaxGap);
            else if (gap < limits.MinGap && !trains[Board.Entries[next - 1]].InheritsWith(trains[Board.Entries[next]]))
                faults += Tally.Miss(limits.MinGap - gap);
        }
        return faults;
    }
}
