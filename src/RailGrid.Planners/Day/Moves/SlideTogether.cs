using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Moves every train that is under way in a span, on one corridor or on all. That keeps their connections, their turns
/// and their order on shared track.
/// </summary>
internal sealed class SlideTogether(Editor editor) : IMove
{
    public bool Try(Train train, RandomStream random)
    {
        var corridors = editor.Rules.Corridors;
        int? corridor = random.Chance(0.5) ? corridors.Of(train.Course.Id) : null;
        var from = Halfway(train);
        var span = (int)(train.Course.LongGap * (0.3 + 6 * random.Fraction() * random.Fraction() * random.Fraction()));
        var shift = editor.RandomShift(random);
        var movable = editor.Draft.Movable;
        for (var at = 0; at < movable.Count; at++)
        {
            var own = movable[at];
            if ((uint)(Halfway(own) - from) <= span && (corridor is null || corridors.Of(own.Course.Id) == corridor))
                editor.Retime(own, own.Departure + shift);
        }
        return editor.Commit();
    }

    private static int Halfway(Train train) => (train.Departure + train.Arrival) / 2;
}
