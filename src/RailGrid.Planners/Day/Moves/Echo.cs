using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Makes a move again an hour later and an hour earlier, and so on for as long as those hours have the same trains. So
/// any move also works on a whole band of a clock face, and one that stops short parts a band.
/// </summary>
internal sealed class Echo(Editor editor, Repetition repetition)
{
    /// <summary>That it goes on to the band's end, on either side.</summary>
    private const double WholeBandChance = 0.7;

    /// <summary>In hours, for one that does not.</summary>
    private const int FurthestShort = 5;

    private readonly List<Swap> made = [];
    private readonly List<Swap> going = [];

    /// <summary>False if the move cannot be completed.</summary>
    public bool Follow(RandomStream random)
    {
        made.Clear();
        foreach (var (old, fresh) in editor.Draft.Swapped)
        {
            // An empty run serves the edge of a band, and comes only once.
            if (old is { Course.IsEmpty: true } || fresh is { Course.IsEmpty: true })
                return true;
            var net = new Swap(old is { Place: >= 0 } ? old : null, fresh is { IsMovable: true } ? fresh : null);
            if (net != default)
                made.Add(net);
        }

        // New trains replace none, so they would find no band's end.
        var hasEnd = made.Exists(swap => swap.Old is not null);
        int Hours() =>
            hasEnd && random.Chance(WholeBandChance) ? Clock.Day / Clock.Hour : random.Below(FurthestShort + 1);
        return Repeat(Clock.Hour, Hours()) && Repeat(-Clock.Hour, Hours());
    }

    private static bool IsRetiming(Swap swap) => swap.Old?.Course == swap.Fresh?.Course;

    private bool Repeat(int step, int hours)
    {
        going.Clear();
        going.AddRange(made);
        for (var later = step; later != step * (hours + 1); later += step)
        {
            // Trains that come and go must keep the termini in balance, so they all end together.
            foreach (var swap in going)
            {
                if (!IsRetiming(swap) && !CanRepeat(swap, later))
                    return true;
            }

            for (var at = going.Count - 1; at >= 0; at--)
            {
                if (!CanRepeat(going[at], later) || !RepeatOnce(going[at], later))
                    going.RemoveAt(at);
            }
            if (going.Count == 0)
                return true;
            if (!editor.Commit())
                return false;
        }
        return true;
    }

    private bool CanRepeat(Swap swap, int later) =>
        (swap.Old is null || TwinOf(swap.Old, later) is not null)
        && (
            swap.Fresh is null
            || swap.Fresh.Given is not null
            || swap.Fresh.Course.Hours.Contains(swap.Fresh.Departure + later)
        );

    private bool RepeatOnce(Swap swap, int later)
    {
        var twin = swap.Old is null ? null : TwinOf(swap.Old, later);
        if (swap.Fresh is null)
            editor.Withdraw(twin!);
        else if (!editor.Copy(swap.Fresh, later, twin))
            return false;
        twin?.IsLeaving = true;
        return true;
    }

    /// <summary>One that the move has not touched.</summary>
    private Train? TwinOf(Train train, int later) =>
        repetition.At(train.Course, train.Departure + later) is { IsMovable: true, IsLeaving: false, Place: >= 0 } twin
            ? twin
            : null;
}
