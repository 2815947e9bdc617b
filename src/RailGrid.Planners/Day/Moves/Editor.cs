using System.Runtime.InteropServices;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Turns a move's wishes into trains with their own times, and hands them to the draft in batches.</summary>
internal sealed class Editor(Draft draft)
{
    /// <summary>A re-timed trip otherwise keeps its holds, which may be there for a connection.</summary>
    private const double RepathChance = 0.5;

    /// <summary>
    /// Timetables are worked in half minutes, so no move is smaller than about that, whatever the grid.
    /// </summary>
    private const int UsualStep = 30;

    /// <summary>By which a part's first and last trips may move out of its hours.</summary>
    private const int Overlap = 2 * Core.Clock.Minute;

    private readonly List<(Train? Old, Course? Course, int Departure)> wishes = [];
    private readonly List<Swap> batch = [];
    private readonly Pathfinder pathfinder = new(draft);

    /// <summary>By course and place on the grid. Only the part of a train's own hours may bring it back.</summary>
    private readonly Dictionary<(int Course, int Departure), GivenTrain> given = draft
        .Rules.Given.All.Where(train => !train.IsFixed && draft.Part.Hours.Contains(train.Departure))
        .DistinctBy(train => (train.Course, draft.Rules.Nearest(train.Departure)))
        .ToDictionary(train => (train.Course.Id, draft.Rules.Nearest(train.Departure)));

    private readonly Coupler? coupler = draft.Rules.Scenario.Network.Portions.All.Count > 0 ? new(draft) : null;
    private bool repaths;

    public Draft Draft => draft;

    public DayRules Rules { get; } = draft.Rules;

    /// <summary>Starts a move.</summary>
    public void Begin(RandomStream random)
    {
        wishes.Clear();
        batch.Clear();
        repaths = random.Chance(RepathChance);
    }

    /// <summary>Small shifts succeed most often, so most are of one step.</summary>
    public int RandomShift(RandomStream random)
    {
        var steps = random.Chance(0.65) ? 1 : random.Between(2, random.Chance(0.7) ? 4 : 10);
        var fine = Math.Max(1, UsualStep / Rules.Step);
        return random.Sign() * Rules.Step * (steps * fine - random.Below(fine));
    }

    /// <summary>A train that is not in the draft, to tell when it would be where.</summary>
    public Train Sketch(Course course, int departure)
    {
        var train = draft.Take(course);
        train.LeaveAt(departure);
        return train;
    }

    /// <summary>When a train must leave to be somewhere at a time.</summary>
    public int DepartureFor(Course course, Moment moment, int time) => 2 * time - Sketch(course, time)[moment];

    public void Withdraw(Train train) => wishes.Add((train, null, 0));

    public void Add(Course course, int departure) => wishes.Add((null, course, OnGrid(course, departure)));

    /// <summary>A given train that the draft lacks, just as it was.</summary>
    public void BringBack(GivenTrain train)
    {
        var fresh = draft.Take(train.Course);
        fresh.Become(train);
        batch.Add(new Swap(null, fresh));
    }

    /// <summary>
    /// Runs a train again some seconds later, in place of another if one is named. False if it may not.
    /// </summary>
    public bool Copy(Train model, int later, Train? old)
    {
        var departure = model.Departure + later;
        var unchanged = GivenAt(model.Course, Rules.Nearest(departure));
        var isAsGiven = model.Given is not null && unchanged?.Departure == departure;
        if (!isAsGiven && !MayLeave(model.Course, departure))
            return false;

        var fresh = draft.Take(model.Course);
        if (isAsGiven)
            fresh.Become(unchanged!);
        else
            fresh.Follow(model, later);
        batch.Add(new Swap(old, fresh));
        return true;
    }

    public void Retime(Train train, int departure)
    {
        departure = OnGrid(train.Course, departure);
        if (departure != train.Departure)
            wishes.Add((train, train.Course, departure));
    }

    public void Replace(Train train, Course course, int departure) =>
        wishes.Add((train, course, OnGrid(course, departure)));

    /// <summary>Carries the wishes out as one batch. False if a train would leave outside its hours.</summary>
    public bool Commit()
    {
        foreach (var (_, course, departure) in wishes)
        {
            if (course is not null && !MayLeave(course, departure))
                return false;
        }
        foreach (var (old, _, _) in wishes)
            old?.IsLeaving = true;
        foreach (var (old, course, departure) in wishes)
            batch.Add(new Swap(old, course is null ? null : Lay(old, course, departure)));
        wishes.Clear();
        return Apply();
    }

    /// <summary>For a train that the move has timed itself.</summary>
    public bool Commit(Train old, Train fresh)
    {
        batch.Add(new Swap(old, fresh));
        return Apply();
    }

    private bool Apply()
    {
        var isWhole = coupler?.Complete(batch) ?? true;
        draft.Apply(CollectionsMarshal.AsSpan(batch));
        batch.Clear();
        return isWhole;
    }

    /// <summary>A train stays near its part's hours, or several parts would each fill the same gap.</summary>
    private bool MayLeave(Course course, int departure) =>
        course.Hours.Contains(departure)
        && departure >= draft.Part.Hours.From - Overlap
        && departure <= draft.Part.Hours.To + Overlap;

    private int OnGrid(Course course, int departure) => course.IsEmpty ? departure : Rules.Nearest(departure);

    /// <summary>A train that is laid where one of the baseline's ran is that one, and no change.</summary>
    private GivenTrain? GivenAt(Course course, int departure)
    {
        if (given.Count == 0 || !given.TryGetValue((course.Id, departure), out var train))
            return null;
        foreach (var swap in batch)
        {
            if (swap.Fresh?.Given == train)
                return null;
        }

        return draft.Pricing.Changes.IsFree(train) ? train : null;
    }

    private Train Lay(Train? old, Course course, int departure)
    {
        var train = draft.Take(course);
        var keepsCourse = ReferenceEquals(old?.Course, course);
        if (GivenAt(course, departure) is { } unchanged)
        {
            train.Become(unchanged);
            return train;
        }

        if (course.MostHold > 0 && (repaths || course.IsEmpty))
        {
            pathfinder.Thread(train, departure);
            return train;
        }
        if (keepsCourse && course.MostHold > 0)
            old!.Holds.CopyTo(train.Holds, 0);
        train.LeaveAt(departure);
        return train;
    }
}
