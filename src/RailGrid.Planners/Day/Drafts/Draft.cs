using System.Runtime.InteropServices;

namespace RailGrid.Planners.Day;

/// <summary>
/// A day being edited. A move swaps some trains for others, in one batch or several, and is then priced stage by stage
/// until it is undone or kept. One a thread.
/// </summary>
internal sealed class Draft
{
    private readonly List<Train> standing = [];
    private readonly List<Train> movable = [];
    private readonly List<Train> taken = [];
    private readonly List<Swap> swaps = [];

    /// <summary>In <see cref="swaps"/>.</summary>
    private readonly List<Range> batches = [];

    private readonly Rebooker rebooker;
    private Tally change;

    /// <param name="genes">The day that it starts from. Others that it loads should be like it.</param>
    public Draft(DayRules rules, Routing routing, DayPart part, int[] genes, Leniency leniency)
    {
        Rules = rules;
        Part = part;
        Trains = new TrainPool(rules.Courses.Length);
        Pricing = new Pricing(rules, routing, part, Chromosome.Read(genes), leniency, Trains);
        rebooker = new Rebooker(Pricing);
        Load(genes, part.Own);
    }

    public DayRules Rules { get; }

    public DayPart Part { get; }

    public TrainPool Trains { get; }

    public Pricing Pricing { get; }

    /// <summary>As of the last <see cref="Keep"/>.</summary>
    public List<Train> Movable => movable;

    /// <summary>Those of them that carry nobody.</summary>
    public List<Train> EmptyRuns { get; } = [];

    /// <summary>In the present move.</summary>
    public int Swaps => swaps.Count;

    /// <summary>So far in the present move. A train may have come in and gone out again.</summary>
    public ReadOnlySpan<Swap> Swapped => CollectionsMarshal.AsSpan(swaps);

    /// <param name="own">The trains that may be moved, counted in the order of the genes.</param>
    public void Load(int[] genes, TrainRange own)
    {
        Trains.Clear();
        standing.Clear();
        movable.Clear();
        EmptyRuns.Clear();
        foreach (var board in Pricing.Boards)
            board.Clear();
        foreach (var (index, train) in Rules.Trains(genes).Index().OrderBy(train => train.Item.Departure))
        {
            Trains.Number(train);
            for (var stage = Stage.Service; stage <= Stage.Stations; stage++)
            {
                foreach (var booking in Pricing.BookingsOf(train.Course, stage))
                    booking.Board.Append(booking.TimeOf(train), new Entry(train.Id, booking.Moment));
            }
            if (!own.Contains(index) || train.Given is { IsFixed: true })
            {
                standing.Add(train);
                continue;
            }
            train.Own = Pricing.OwnTally(train);
            AddMovable(train);
        }
        Pricing.Recount();
        Pricing.Changes.Recount(standing, movable);
        Pricing.Repetition?.Recount(standing, movable);
    }

    /// <summary>Those of the movable trains, in order.</summary>
    public int[] Genes(Memes memes = default)
    {
        var inOrder = movable.OrderBy(train => train.Departure).ThenBy(train => train.Course.Id);
        return Chromosome.Of(inOrder.Select(train => train.ToGene()), memes);
    }

    /// <summary>Of everything that is priced, from scratch.</summary>
    public Tally Total() =>
        standing.Concat(movable).Aggregate(Pricing.Total(), (sum, train) => sum + Pricing.OwnTally(train));

    /// <inheritdoc cref="Pricing.Faults"/>
    public List<Spot> Faults(double insistence)
    {
        var spots = Pricing.Faults(insistence);
        if (Pricing.Repetition is { IsUnderItsLimit: true } repetition)
        {
            repetition.Weight *= insistence;
            spots.AddRange(movable.Where(repetition.Breaks).Select(Spot.Of));
        }
        if (!Pricing.Changes.IsOverLimit)
            return spots;
        Pricing.Changes.Weight *= insistence;
        var gone = Rules
            .Given.All.Where(Pricing.Changes.IsFree)
            .Select(train => new Spot(train.Course, train.Departure));
        return [.. spots, .. gone, .. movable.Where(train => train.Given is null).Select(Spot.Of)];
    }

    /// <summary>A train for this move, which is not in the draft unless it is swapped in.</summary>
    public Train Take(Course course)
    {
        taken.Add(Trains.Take(course));
        return taken[^1];
    }

    /// <summary>Carries a batch out on the boards that moves look at.</summary>
    /// <param name="batch">Movable trains, for some from <see cref="Take"/> with their times.</param>
    public void Apply(ReadOnlySpan<Swap> batch)
    {
        batches.Add(swaps.Count..(swaps.Count + batch.Length));
        swaps.AddRange(batch);
        foreach (var (old, fresh) in batch)
        {
            if (old is not null)
                Lift(old);
            if (fresh is not null)
                SetDown(fresh);
        }
        change += rebooker.Apply(batch, Stage.Service);
    }

    /// <summary>What the whole move changes at a stage. Each must be asked once, in order, for it to be kept.</summary>
    public Tally Change(Stage stage)
    {
        if (stage == Stage.Service)
            return change + Pricing.Trainsets.Try() + Pricing.Changes.Try() + (Pricing.Repetition?.Try() ?? default);
        Tally further = default;
        foreach (var batch in batches)
            further += rebooker.Apply(CollectionsMarshal.AsSpan(swaps)[batch], stage);
        return further;
    }

    public void Keep()
    {
        foreach (var (old, _) in swaps)
        {
            if (old is { Place: >= 0 })
                RemoveMovable(old);
        }
        foreach (var train in taken)
        {
            if (train.IsMovable)
                AddMovable(train);
            else
                Trains.Return(train);
        }
        rebooker.Log.Keep();
        Pricing.Keep();
        EndMove();
    }

    public void Undo()
    {
        foreach (var (old, _) in swaps)
        {
            old?.IsMovable = true;
            old?.IsLeaving = false;
        }
        foreach (var train in taken)
            Trains.Return(train);
        rebooker.Log.Undo();
        Pricing.Undo();
        EndMove();
    }

    private void Lift(Train train)
    {
        train.IsMovable = false;
        train.IsLeaving = true;
        change -= train.Own;
        Pricing.Notice(train, isAdded: false);
    }

    private void SetDown(Train train)
    {
        train.IsMovable = true;
        train.Own = Pricing.OwnTally(train);
        change += train.Own;
        Pricing.Notice(train, isAdded: true);
    }

    private void EndMove()
    {
        swaps.Clear();
        batches.Clear();
        taken.Clear();
        change = default;
    }

    private void AddMovable(Train train)
    {
        train.IsMovable = true;
        train.Place = movable.Count;
        movable.Add(train);
        if (train.Course.IsEmpty)
            EmptyRuns.Add(train);
    }

    private void RemoveMovable(Train train)
    {
        movable[train.Place] = movable[^1];
        movable[train.Place].Place = train.Place;
        movable.RemoveAt(movable.Count - 1);
        if (train.Course.IsEmpty)
            EmptyRuns.Remove(train);
        Trains.Return(train);
    }
}
