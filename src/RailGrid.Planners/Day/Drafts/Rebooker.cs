using System.Runtime.InteropServices;

namespace RailGrid.Planners.Day;

/// <summary>A train taken out of a draft, one put in, or both.</summary>
internal readonly record struct Swap(Train? Old, Train? Fresh);

/// <summary>The order in which boards are rebooked and priced. Most moves are refused before the last.</summary>
internal enum Stage
{
    /// <summary>Lines, waiting passengers and termini, which a move looks at as it goes.</summary>
    Service,
    Track,
    Connections,

    /// <summary>Platforms and the order of trains, which few moves upset.</summary>
    Stations,
}

/// <summary>
/// Carries a batch of swaps out on the boards of one stage. It is priced by the terms on the boards that it touches,
/// around the times that it touches, before and after.
/// </summary>
internal sealed class Rebooker(Pricing pricing)
{
    private readonly List<Board> open = [];
    private readonly List<OpenTerm> terms = [];

    public BoardLog Log { get; } = new();

    public Tally Apply(ReadOnlySpan<Swap> batch, Stage stage)
    {
        foreach (var (old, fresh) in batch)
        {
            Touch(old, stage);
            Touch(fresh, stage);
        }
        foreach (var board in open)
            Open(board);
        var before = Price();
        foreach (var (old, fresh) in batch)
            Rebook(old, fresh, stage);
        var after = Price();
        foreach (var board in open)
            board.Close();
        foreach (var own in terms)
            own.Term.IsOpen = false;
        open.Clear();
        terms.Clear();
        return after - before;
    }

    private Booking[] BookingsOf(Train? train, Stage stage) =>
        train is null ? [] : pricing.BookingsOf(train.Course, stage);

    private void Touch(Train? train, Stage stage)
    {
        foreach (var booking in BookingsOf(train, stage))
        {
            if (booking.Board.Touch(booking.TimeOf(train!)))
                open.Add(booking.Board);
        }
    }

    private void Open(Board board)
    {
        board.Locate();
        foreach (var term in board.Terms)
        {
            if (!term.IsOpen)
                terms.Add(new OpenTerm(term));
            term.IsOpen = true;
        }
    }

    private Tally Price()
    {
        Tally tally = default;
        foreach (var own in CollectionsMarshal.AsSpan(terms))
            own.Term.AddTo(ref tally);
        return tally;
    }

    private void Rebook(Train? old, Train? fresh, Stage stage)
    {
        if (old is not null && ReferenceEquals(old.Course, fresh?.Course))
        {
            foreach (var own in BookingsOf(old, stage))
            {
                own.Board.Replace(
                    new Entry(old.Id, own.Moment),
                    own.TimeOf(fresh),
                    new Entry(fresh.Id, own.Moment),
                    Log
                );
            }

            return;
        }
        foreach (var (board, moment) in BookingsOf(old, stage))
            board.Remove(new Entry(old!.Id, moment), Log);
        foreach (var own in BookingsOf(fresh, stage))
            own.Board.Insert(own.TimeOf(fresh!), new Entry(fresh!.Id, own.Moment), Log);
    }

    /// <summary>In a struct, so that storing one takes no check of its type.</summary>
    private readonly record struct OpenTerm(Term Term);
}
