using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The plan that saves what is asked, and changes the fewest trips.</summary>
internal sealed class FewestChanges(Settings settings) : Aim
{
    /// <summary>Few changes move the objectives in lumps, which firm steering would swing about.</summary>
    private const double Gentleness = 0.6;

    private readonly Fitness target = new(
        1 - settings.Get(DaySettings.CostToSave) / 100,
        1 - settings.Get(DaySettings.TimeToSave) / 100
    );

    public override Goal Goal => new(target.First, target.Second);

    public override double Lean(Fitness share) =>
        Gentleness * (share.Second - target.Second - (share.First - target.First));

    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices) =>
        plans.MinBy(plan => (Math.Max(0, Shortfall(plan, today!.Value)), plan.Changes))!;

    public override Description Reply(Entrant picked, List<Entrant> plans, Fitness today, Prices prices)
    {
        var share = ShareOf(picked.Objectives, today);
        var time = target.Second < 1 ? $"and {1 - target.Second:0.##%} of the time lost" : "with no more time lost";
        var asked = $"{1 - target.First:0.##%} of the cost {time}";
        var outcome = $"costs {Against(share.First)} than today, and passengers lose {Against(share.Second)} time";
        var isMet = Shortfall(picked, today) <= 0;
        var sentence = isMet
            ? $"To save {asked}, change {picked.Changes:N0} trips: the fewest that the search found. That {outcome}."
            : $"No plan was found that saves {asked}. The nearest changes {picked.Changes:N0} trips, {outcome}.";
        return new([sentence], new() { ["met"] = isMet, [ChangedTrips.Column] = picked.Changes });
    }

    private double Shortfall(Entrant plan, Fitness today)
    {
        var share = ShareOf(plan.Objectives, today);
        return Math.Max(share.First - target.First, share.Second - target.Second);
    }
}
