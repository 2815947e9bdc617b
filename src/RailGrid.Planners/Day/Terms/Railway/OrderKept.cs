using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="OvertakingRule"/>, where one stretch leads into another. Its board has the trains that
/// go that way, by arrival.
/// </summary>
internal sealed class OrderKept(Board board, TrainPool trains) : SuccessionTerm(board, trains)
{
    public override string Rule => OvertakingRule.RuleName;
    public override Stage Stage => Stage.Stations;

    protected override double Miss(int ahead, int behind, int later)
    {
        var gap = Board.Times[behind] + later - Board.Times[ahead];
        var outstays = Stand(ahead) - gap;
        return outstays > 0 && gap > 0 ? Tally.Miss(outstays - Stand(behind)) : 0;
    }

    private int Stand(int place)
    {
        var entry = Board.Entries[place];
        var times = Trains[entry].Times;
        return times[entry.Moment.Index + 1] - times[entry.Moment.Index];
    }
}
