using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="ChangedTrips"/>, and of its rule.</summary>
/// <param name="most">For the whole day. Null if there is no limit.</param>
internal sealed class ChangeCount(GivenTrains given, int? most)
{
    /// <summary>By given train: the one of the draft that is it.</summary>
    private readonly Train?[] running = new Train[given.All.Count];

    /// <summary>What the present move has written over.</summary>
    private readonly List<(int Given, Train? Train)> overwritten = [];

    private Counts kept;
    private Counts now;
    private int allowed = int.MaxValue;

    /// <summary>The factor on its faults.</summary>
    public double Weight { get; set; } = 1;

    public bool IsOverLimit => Total().Faults > 0;

    /// <summary>It is not in the draft, or the present move takes it away.</summary>
    public bool IsFree(GivenTrain train) => running[train.Id] is null or { IsLeaving: true };

    public void Recount(List<Train> standing, List<Train> movable)
    {
        Array.Clear(running);
        now = default;
        foreach (var train in standing.Concat(movable))
            Notice(train, isAdded: true);
        Keep();

        // Parts are searched side by side, so each has its share of what is left of the limit, or of the excess.
        var share = (double)movable.Count / Math.Max(1, movable.Count + standing.Count - given.Fixed.Count);
        if (most is { } limit)
            allowed = Changed(kept) + (int)Math.Floor(share * (limit - Changed(kept)));
    }

    public void Notice(Train train, bool isAdded)
    {
        if (train.Course.IsEmpty || given.BaselineTrips == 0)
            return;
        var sign = isAdded ? 1 : -1;
        now = new(now.Trips + sign * train.Course.Legs.Length, now.Unchanged + sign * (train.Given?.Unchanged ?? 0));

        // Another train of the batch may have taken its place already.
        if (train.Given is not { Id: var id } || (!isAdded && running[id] != train))
            return;
        overwritten.Add((id, running[id]));
        running[id] = isAdded ? train : null;
    }

    public Tally Total() => TallyOf(kept);

    /// <summary>What the present move changes.</summary>
    public Tally Try() => TallyOf(now) - TallyOf(kept);

    public void Keep()
    {
        kept = now;
        overwritten.Clear();
    }

    public void Undo()
    {
        for (var at = overwritten.Count - 1; at >= 0; at--)
            running[overwritten[at].Given] = overwritten[at].Train;
        now = kept;
        overwritten.Clear();
    }

    private int Changed(Counts counts) => Math.Max(given.BaselineTrips, counts.Trips) - counts.Unchanged;

    private Tally TallyOf(Counts counts) =>
        new() { Changes = Changed(counts), Faults = Weight * Math.Max(0, Changed(counts) - allowed) };

    private readonly record struct Counts(int Trips, int Unchanged);
}
