using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A whole front, and the plan on it that gains alike on today in both objectives.</summary>
internal sealed class Balanced : Aim
{
    public static readonly double[] Leans = [0.4, 0.7, 1.45, 2.5];

    public override bool FillsFront => true;

    public override Bent[] Branches => Array.ConvertAll(Leans, lean => new Bent(lean));

    public override double Lean(Fitness share) => share.Second - share.First;

    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices) =>
        plans[Shortlist.Recommend([.. plans.Select(plan => plan.Objectives)], today)];
}
