using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The waiting of passengers who keep to their routes, while one pattern's departure and headway differ by vector lane.
/// One a thread.
/// </summary>
/// <param name="patterns">How many the plan has.</param>
internal sealed class HeldRoutes(int patterns)
{
    private const int MostChangesPerPattern = 40;
    private const int NoPattern = -1;

    /// <summary>When the train that a group is on set out: one row a first train, then one row a change.</summary>
    private readonly VectorRows<float> trains = new(Vector512<float>.Count);

    /// <summary>
    /// For each pattern, the changes whose wait depends on it. Each comes after those that lead to it.
    /// </summary>
    private readonly List<int>[] dependent = [.. Enumerable.Range(0, patterns).Select(_ => new List<int>())];
    private readonly List<int> allChanges = [];
    private HeldChange[] changes = [];

    /// <summary>
    /// Keeps the busiest changes. A change is never busier than the one before it, so they are still a tree.
    /// </summary>
    public void Hold(RouteChange[] routes)
    {
        var busiestFirst = routes.Select(change => change.Passengers).OrderDescending();
        var busiestDropped = busiestFirst.Skip(MostChangesPerPattern * patterns).FirstOrDefault();
        var kept = new List<HeldChange>();
        var rowOf = new int[routes.Length];
        foreach (var (index, change) in routes.Index())
        {
            if (change.Passengers <= busiestDropped)
                continue;
            rowOf[index] = patterns + kept.Count;
            var feederRow = change.Feeder.IsFirstTrain ? change.Feeder.Pattern : rowOf[change.Feeder.Change];
            kept.Add(new HeldChange(feederRow, change.Onto, change.Lead, (float)change.Passengers / 60));
        }
        changes = [.. kept];
        trains.Reserve(patterns + changes.Length);
        ListDependents();
    }

    /// <summary>Puts every group on the train that it catches under a plan.</summary>
    public void Follow(int[] plan)
    {
        for (var pattern = 0; pattern < patterns; pattern++)
            Row(pattern) = Vector512.Create((float)plan[pattern]);
        CatchTrains(plan, allChanges, NoPattern, default);
    }

    /// <summary>The same, where only one pattern has changed since.</summary>
    public void Follow(int[] plan, int pattern)
    {
        var departure = Vector512.Create((float)plan[pattern]);
        var headway = Vector512.Create((float)plan[patterns + pattern]);
        WaitMinutes(plan, pattern, departure, headway);
    }

    /// <summary>
    /// Of all passengers at the changes that depend on a pattern. Until it is followed again, their trains differ by
    /// lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> WaitMinutes(int[] plan, int pattern, Vector512<float> departure, Vector512<float> headway)
    {
        Row(pattern) = departure;
        return CatchTrains(plan, dependent[pattern], pattern, headway);
    }

    private ref Vector512<float> Row(int row) => ref Unsafe.Add(ref trains.First, row);

    /// <summary>A change depends on every pattern along its route, back to the first train.</summary>
    private void ListDependents()
    {
        void Note(int pattern, int change)
        {
            if (dependent[pattern] is not [.., var last] || last != change)
                dependent[pattern].Add(change);
        }

        allChanges.Clear();
        foreach (var list in dependent)
            list.Clear();
        for (var change = 0; change < changes.Length; change++)
        {
            allChanges.Add(change);
            var row = patterns + change;
            while (row >= patterns)
            {
                var earlier = changes[row - patterns];
                Note(earlier.Onto, change);
                row = earlier.FeederRow;
            }
            Note(row, change);
        }
    }

    /// <summary>Fills the rows of some changes, and returns their passengers' minutes of waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<float> CatchTrains(int[] plan, List<int> which, int varied, Vector512<float> variedHeadway)
    {
        var total = Vector512<float>.Zero;
        var perVariedHeadway = Vector512<float>.One / variedHeadway;
        var count = patterns;
        ref var rows = ref trains.First;
        foreach (var change in CollectionsMarshal.AsSpan(which))
        {
            var (feederRow, onto, lead, weight) = changes[change];
            float plannedHeadway = plan[count + onto];
            var headway = onto == varied ? variedHeadway : Vector512.Create(plannedHeadway);
            var perHeadway = onto == varied ? perVariedHeadway : Vector512.Create(1 / plannedHeadway);
            var ready = Unsafe.Add(ref rows, feederRow) + Vector512.Create(lead);
            var first = Unsafe.Add(ref rows, onto);

            // Times are whole seconds, so the half second keeps the reciprocal's error clear of every whole headway.
            var headwaysLate = (ready - first - Vector512.Create(0.5f)) * perHeadway;
            var missed = Vector512.MaxNative(Vector512.Ceiling(headwaysLate), Vector512<float>.Zero);
            var caught = first + missed * headway;
            Unsafe.Add(ref rows, count + change) = caught;
            total += (caught - ready) * weight;
        }
        return total;
    }

    /// <param name="Weight">Minutes of all its passengers for each second of waiting.</param>
    private readonly record struct HeldChange(int FeederRow, int Onto, float Lead, float Weight);
}
