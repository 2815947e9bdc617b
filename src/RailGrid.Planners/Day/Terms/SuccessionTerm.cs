using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A rule between each train and the next, on a board whose clock comes round.</summary>
internal abstract class SuccessionTerm(Board board, TrainPool trains) : RuleTerm(board)
{
    protected TrainPool Trains { get; } = trains;

    protected sealed override double Faults()
    {
        var count = Board.Count;
        double faults = 0;
        for (var next = Math.Max(1, Board.First); next <= Board.End && next < count; next++)
            faults += OwnMiss(next - 1, next, later: 0);

        // The first train also follows the day before's last.
        if (count > 1 && (Board.First == 0 || Board.End == count))
            faults += OwnMiss(count - 1, 0, later: Clock.Day);
        return faults;
    }

    /// <summary>The fault between two places on the board.</summary>
    /// <param name="later">To be added to the time of the one behind.</param>
    protected abstract double Miss(int ahead, int behind, int later);

    private double OwnMiss(int ahead, int behind, int later)
    {
        var miss = Miss(ahead, behind, later);
        return miss > 0 && Trains[Board.Entries[ahead]].InheritsWith(Trains[Board.Entries[behind]]) ? 0 : miss;
    }
}
