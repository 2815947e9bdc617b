using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fleet of a draft, kept up to date as it is edited: the sum of what its termini need.</summary>
internal sealed class FleetModel
{
    private readonly Terminus[] termini;

    /// <summary>By pattern, with its stations as places in <see cref="termini"/>.</summary>
    private readonly TrainsetUse[] uses;

    /// <summary>By terminus: what it needs with the edits being tried, if they touch it.</summary>
    private readonly FleetSize?[] tried;
    private readonly double[] weights = new double[Terminus.Levels];
    private double softness;

    public FleetModel(DayRules rules)
    {
        var atStations = Array.ConvertAll(rules.Patterns, pattern => TrainsetUse.Of(pattern, rules.Turnaround));
        var stations = atStations.SelectMany(use => new[] { use.From, use.To }).Distinct().ToList();
        uses = Array.ConvertAll(atStations, use =>
            use with
            {
                From = stations.IndexOf(use.From),
                To = stations.IndexOf(use.To),
            }
        );
        termini = [.. stations.Select(_ => new Terminus())];
        tried = new FleetSize?[termini.Length];
    }

    /// <param name="fleetSoftness">In trainsets. At 0 the soft fleet is the true one.</param>
    public FleetSize Load(TimeList[] departures, double fleetSoftness)
    {
        softness = fleetSoftness;
        for (var level = 0; level < weights.Length && softness > 0; level++)
            weights[level] = Math.Exp((level - Terminus.PeakLevel) / softness);

        foreach (var terminus in termini)
            terminus.Moves.Clear();
        for (var pattern = 0; pattern < departures.Length; pattern++)
        {
            var use = uses[pattern];
            var times = departures[pattern].Items;
            termini[use.From].Moves.Merge(times, TrainsetMove.KeysPerSecond, TrainsetMove.Departure(0).Key);
            termini[use.To].Moves.Merge(times, TrainsetMove.KeysPerSecond, use.ReadyAfter(0).Key);
        }

        var fleet = new FleetSize(0, 0);
        foreach (var terminus in termini)
        {
            // The soft count is taken around the true one, so that comes first.
            terminus.Kept = terminus.Count(weights, 0);
            if (softness > 0)
                terminus.Kept = terminus.Count(weights, softness);
            fleet = new FleetSize(fleet.Trainsets + terminus.Kept.Trainsets, fleet.Soft + terminus.Kept.Soft);
        }
        return fleet;
    }

    /// <summary>Applies the edits, and returns what becomes of a fleet with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FleetSize Try(ReadOnlySpan<Edit> edits, FleetSize fleet)
    {
        Array.Clear(tried);
        foreach (var edit in edits)
        {
            Apply(edit, edit.Added);
            tried[uses[edit.Pattern].From] = default(FleetSize);
            tried[uses[edit.Pattern].To] = default(FleetSize);
        }
        for (var at = 0; at < termini.Length; at++)
        {
            if (tried[at] is null)
                continue;
            var before = termini[at].Kept;
            var after = termini[at].Count(weights, softness);
            tried[at] = after;
            fleet = new FleetSize(
                fleet.Trainsets + after.Trainsets - before.Trainsets,
                fleet.Soft + after.Soft - before.Soft
            );
        }
        return fleet;
    }

    public void Keep()
    {
        for (var at = 0; at < termini.Length; at++)
        {
            if (tried[at] is { } size)
                termini[at].Kept = size;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
            Apply(edit, !edit.Added);
    }

    private void Apply(Edit edit, bool add)
    {
        var use = uses[edit.Pattern];
        termini[use.From].Moves.Change(TrainsetMove.Departure(edit.Time).Key, add);
        termini[use.To].Moves.Change(use.ReadyAfter(edit.Time).Key, add);
    }
}
