using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Moves a train a little, alone or with those that follow it on one of its lanes.</summary>
/// <param name="longestRun">Of trains.</param>
internal sealed class Slide(Editor editor, int longestRun) : IMove
{
    public bool Try(Train train, RandomStream random)
    {
        // The product of fractions makes most runs short.
        var count =
            longestRun == 1 ? 1 : 2 + (int)(longestRun * random.Fraction() * random.Fraction() * random.Fraction());
        return Try(train, count, editor.RandomShift(random), random);
    }

    public bool Try(Train train, int count, int shift, RandomStream random)
    {
        if (!train.IsMovable)
            return false;
        if (count == 1 || editor.Draft.Pricing.Lanes.Pick(train.Course, random) is not var (board, moment))
        {
            // An empty run is tied to no passengers, so it may go far.
            var isFar = train.Course.IsEmpty && random.Chance(0.5);
            editor.Retime(train, train.Departure + (isFar ? shift * random.Between(2, 40) : shift));
            return editor.Commit();
        }
        var entries = board.Entries;
        var first = Math.Max(0, board.PlaceOf(train, moment) - (random.Chance(0.5) ? 0 : count - 1));
        foreach (var entry in entries[first..Math.Min(entries.Length, first + count)])
        {
            var own = editor.Draft.Trains[entry];
            if (own.IsMovable)
                editor.Retime(own, own.Departure + shift);
        }
        return editor.Commit();
    }
}
