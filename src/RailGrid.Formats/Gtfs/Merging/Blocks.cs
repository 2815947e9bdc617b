using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Gives a plan's trips their blocks. A trip has one block on all its dates, so one that is kept, and also runs on
/// dates that were not planned, cannot be given another.
/// </summary>
internal sealed class Blocks
{
    private readonly StoredPlan plan;
    private readonly Succession succession;
    private readonly OriginalService original;
    private readonly Dictionary<Trip, string> ofTrips = new(ReferenceEqualityComparer.Instance);

    /// <param name="all">The block and the id of every trip of the feed.</param>
    /// <param name="isReplaced">Whether a run is within the plan's hours.</param>
    public Blocks(
        StoredPlan plan,
        OriginalService original,
        Succession succession,
        List<(string Trip, string Block)> all,
        Func<OriginalRun, bool> isReplaced
    )
    {
        this.plan = plan;
        this.original = original;
        this.succession = succession;
        Kept = succession.Unchanged;
        if (KeepsTheFeeds || plan.Trainsets.Count == 0)
            return;

        // A block with a trip that the plan does not replace is still that trip's.
        var replaced = original.Runs.Where(isReplaced).Select(run => run.Trip.Id).ToHashSet();
        var inherited = Inherited([.. all.Where(own => !replaced.Contains(own.Trip)).Select(own => own.Block)]);
        bool Fits(KeptRun kept) =>
            TrainsetOf(kept.Trip) is not { } trainset
            || kept.Run.Trip.Block is null
            || kept.Run.Trip.Block == inherited.GetValueOrDefault(trainset)
            || IsWhollyPlanned(kept);
        Kept = Kept.FindAll(Fits);
        Name(inherited, new FreshIds(all.Select(own => own.Block)));
    }

    /// <summary>Those unchanged runs that can stay. One that another trainset is to work has changed.</summary>
    public List<KeptRun> Kept { get; }

    /// <summary>By the id of a kept trip: its new block.</summary>
    public Dictionary<string, string> Changed { get; } = [];

    /// <summary>A plan that only retimes today's trains leaves each to its trainset.</summary>
    private bool KeepsTheFeeds => plan.Problem == "energy";

    /// <summary>Of a trip that is written anew. Null if it has none.</summary>
    public string? Of(Trip trip) =>
        KeepsTheFeeds ? succession.PredecessorOf(trip)?.Trip.Block : ofTrips.GetValueOrDefault(trip);

    private string? TrainsetOf(Trip trip) => plan.Trainsets.GetValueOrDefault(trip.Name);

    private bool IsWhollyPlanned(KeptRun kept)
    {
        var always = new DateRange(DateOnly.MinValue, DateOnly.MaxValue);
        var own = original.Calendar.DatesOf(kept.Run.Trip.Service, always);
        return kept.Run.Trip.Starts is null && own.Take(kept.Dates.Length + 1).Count() == kept.Dates.Length;
    }

    /// <summary>
    /// By trainset: the feed's block that has most of its unchanged trips, if no other trainset has more.
    /// </summary>
    private Dictionary<string, string> Inherited(HashSet<string> taken)
    {
        var inherited = new Dictionary<string, string>();
        var shared = Kept.CountBy(kept => (Trainset: TrainsetOf(kept.Trip), kept.Run.Trip.Block));
        foreach (var (pair, _) in shared.OrderByDescending(pair => pair.Value))
        {
            if (pair is ({ } trainset, { } block) && !inherited.ContainsKey(trainset) && taken.Add(block))
                inherited[trainset] = block;
        }
        return inherited;
    }

    /// <summary>A kept trip that must stay without a block ends its trainset's, so that no block has a hole.</summary>
    private void Name(Dictionary<string, string> inherited, FreshIds ids)
    {
        var keptAs = Kept.ToLookup(kept => kept.Trip.Name);
        foreach (var duty in plan.Trips.Where(trip => TrainsetOf(trip) is not null).GroupBy(trip => TrainsetOf(trip)!))
        {
            var block = inherited.GetValueOrDefault(duty.Key);
            foreach (var trip in duty.OrderBy(trip => trip.Origin.Departure))
            {
                var isOutside = keptAs[trip.Name].Any(kept => kept.Run.Trip.Block is null && !IsWhollyPlanned(kept));
                if (isOutside)
                {
                    block = inherited.GetValueOrDefault(duty.Key);
                    continue;
                }
                block ??= ids.Claim(NewTrips.Prefix + duty.Key);
                ofTrips[trip] = block;
                foreach (var kept in keptAs[trip.Name].Where(kept => kept.Run.Trip.Block != block))
                    Changed[kept.Run.Trip.Id] = block;
            }
        }
    }
}
