using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Where a search should look to mend a fault: near a train of some course, or where one is missing.</summary>
internal readonly record struct Spot(Course Course, int Departure)
{
    public static Spot Of(Train train) => new(train.Course, train.Departure);
}

/// <summary>One share of a day's tally, which depends only on its boards.</summary>
internal abstract class Term(params Board[] boards)
{
    public Board[] Boards => boards;

    /// <summary>The checker's name for the rule that it is the fast form of, if any.</summary>
    public virtual string? Rule => null;

    /// <summary>That of its boards.</summary>
    public virtual Stage Stage => Stage.Service;

    /// <summary>
    /// Its faults take a hot day to mend, like those of trainsets, since they limit how many trains can run.
    /// </summary>
    public virtual bool IsStubborn => false;

    /// <summary>The factor on its faults.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>It is being priced for the present edit.</summary>
    public bool IsOpen { get; set; }

    /// <summary>
    /// Adds all that the changing times of its open boards can affect. That must be the same part of the day before
    /// an edit and after it.
    /// </summary>
    public abstract void AddTo(ref Tally tally);

    /// <param name="insistence">If it has any, they then count this many times as much as they did.</param>
    public virtual void AddFaults(List<Spot> spots, TrainPool trains, double insistence) { }

    /// <summary>The times that are changing on any of its boards.</summary>
    protected TimeRange Changing()
    {
        var changing = new TimeRange(int.MaxValue, int.MinValue);
        foreach (var board in boards)
            changing = board.IsOpen ? changing.Union(board.Changing) : changing;
        return changing;
    }
}

/// <summary>A rule on the trains of one board.</summary>
internal abstract class RuleTerm(Board board) : Term(board)
{
    protected Board Board { get; } = board;

    public override void AddTo(ref Tally tally) => tally.Faults += Weight * Faults();

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        Board.Open(0, Board.Count);
        if (Faults() > 0)
        {
            Weight *= insistence;
            if (Board.Count == 0)
            {
                spots.AddRange(
                    Board.Members.Select(own => new Spot(own.Course, (own.Course.Hours.From + own.Course.Hours.To) / 2))
                );
            }

            for (var place = 0; place < Board.Count; place++)
            {
                // The other trains' faults are for other parts.
                var train = trains[Board.Entries[place]];
                if (!train.IsMovable && train.Given is not { IsFixed: true })
                    continue;
                Board.Open(place, place + 1);
                if (Faults() > 0)
                    spots.Add(Spot.Of(train));
            }
        }
        Board.Close();
    }

    /// <summary>From the entry before the board's open ones to the entry after them.</summary>
    protected abstract double Faults();
}
