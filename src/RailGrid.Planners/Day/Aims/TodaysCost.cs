using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The plan that loses passengers the least time, and costs no more than today.</summary>
internal sealed class TodaysCost : Aim
{
    public override Goal Goal => new(Cost: 1, Minutes: null);

    public override double Lean(Fitness share) => 1 - share.First;

    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices) =>
        plans.MinBy(plan => (Math.Max(plan.Objectives.First, today!.Value.First), plan.Objectives.Second))!;

    public override Description Reply(Entrant picked, List<Entrant> plans, Fitness today, Prices prices)
    {
        var share = ShareOf(picked.Objectives, today);
        var outcome = $"passengers lose {Against(share.Second)} time, with {picked.Trainsets} trainsets";
        var sentence =
            share.First <= 1
                ? $"At no more than today's cost, {outcome}."
                : $"No plan was found at today's cost. The nearest costs {Against(share.First)}, and {outcome}.";
        return new([sentence], new() { ["met"] = share.First <= 1 });
    }
}
