using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Puts one train in or takes one out, and has its neighbours make room or close up.</summary>
internal sealed class Exchanger(Editor editor)
{
    /// <summary>Fewer than this many trains on either side move.</summary>
    private const int WidestRespacing = 6;

    private readonly Respacer respacer = new(editor);
    private readonly Lanes lanes = editor.Draft.Pricing.Lanes;
    private int width;
    private bool evenly;

    /// <summary>Starts a move. All its trains are treated alike, so that a way back keeps step with the way out.</summary>
    public void Begin(RandomStream random)
    {
        width = random.Below(WidestRespacing);
        evenly = random.Chance(0.4);
    }

    public bool Withdraw(Train train, RandomStream random)
    {
        if (!train.IsMovable)
            return false;
        if (
            lanes.Pick(train.Course, random) is var (board, moment)
            && board.PlaceOf(train, moment) is > 0 and var place
            && place < board.Count - 1
        )
        {
            respacer.Open(board, place - 1, place + 1, width, width);
            respacer.WithdrawAt(place);
            return respacer.Lay(evenly, random);
        }
        editor.Withdraw(train);
        return editor.Commit();
    }

    /// <summary>Within a lane's hours it takes its turn among the others, and elsewhere the very time.</summary>
    public bool Add(Course course, int departure, RandomStream random)
    {
        if (!course.Hours.Contains(departure) || !editor.Draft.Pricing.Has(course))
            return false;
        if (lanes.Pick(course, random) is var (board, moment))
        {
            var next = board.From(editor.Sketch(course, departure)[moment]);
            var isInService =
                next > 0 && next < board.Count && board.Times[next] - board.Times[next - 1] <= 2 * course.LongGap;
            if (isInService && (width > 0 || evenly))
            {
                respacer.Open(board, next - 1, next, width, width);
                respacer.InsertAt(next, course, moment);
                return respacer.Lay(evenly, random);
            }
        }
        editor.Add(course, departure);
        return editor.Commit();
    }
}
